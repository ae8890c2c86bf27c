import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Failure } from '../../src/failures/failure.js';
import { fetchBatch } from '../../src/sync/split-batch.js';

const PATIENTS = Array.from({ length: 20 }, (_, index) => `patient ${index}`);

async function fetchWith(bad, kind) {
  let calls = 0;
  const results = await fetchBatch(PATIENTS, async (part) => {
    calls += 1;
    return part.some((patient) => bad.includes(patient))
      ? new Failure(kind, kind)
      : new Map(part.map((patient) => [patient, {}]));
  });
  expect([...results.keys()].sort()).toEqual(PATIENTS.toSorted());
  return { calls, failed: PATIENTS.filter((patient) => results.get(patient) instanceof Failure) };
}

test.each([
  ['kanta-rejected', 20],
  ['kanta-refused', 2],
  ['kanta-failed', 2],
])('after %s, only the patients at fault fail, of up to %i', (kind, maxLength) =>
  fc.assert(
    fc.asyncProperty(fc.subarray(PATIENTS, { maxLength }), async (bad) => {
      expect((await fetchWith(bad, kind)).failed).toEqual(bad);
    }),
    { seed: 1 },
  ),
);

test.each([
  ['kanta-failed', 8],
  ['kanta-unreachable', 1],
])('when every call ends in %s, the batch is given up after %i', async (kind, calls) => {
  expect(await fetchWith(PATIENTS, kind)).toEqual({ calls, failed: PATIENTS });
});
