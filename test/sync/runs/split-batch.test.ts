import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Failure } from '../../../src/failures/failure.js';
import { fetchWithWitness } from '../../../src/sync/runs/split-batch.js';

const PATIENTS = Array.from({ length: 20 }, (_, index) => `patient ${index}`);

async function fetchWith(bad, kind) {
  let calls = 0;
  const { results } = await fetchWithWitness({ patients: PATIENTS, failures: 0 }, async (part) => {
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
])('after %s, only the patients at fault fail, of up to %i', (kind, maxLength) =>
  fc.assert(
    fc.asyncProperty(fc.subarray(PATIENTS, { maxLength }), async (bad) => {
      expect((await fetchWith(bad, kind)).failed).toEqual(bad);
    }),
    { seed: 1 },
  ),
);

test('when Kanta refuses every call, the batch is given up after 8', async () => {
  expect(await fetchWith(PATIENTS, 'kanta-refused')).toEqual({ calls: 8, failed: PATIENTS });
});

test.each([
  ['kanta-failed', {}, 20, 0, true, [20]],
  ['kanta-failed', {}, 20, 1, false, [10, 10]],
  ['kanta-timeout', {}, 20, 1, false, [10, 10]],
  ['kanta-failed', { isThrottled: true }, 20, 1, true, [20]],
  ['kanta-unreachable', {}, 20, 1, true, [20]],
  ['kanta-failed', {}, 1, 0, true, [1]],
  ['kanta-failed', {}, 1, 1, false, [1]],
  ['kanta-failed', {}, 1, 1, true, []],
])(
  '%s %j for %i patients who have failed %i times (Kanta answering: %s) postpones %j',
  async (kind, details, count, failures, isAnswering, sizes) => {
    const ask = async () => new Failure(kind, kind, details);
    const { postponed } = await fetchWithWitness(
      { patients: PATIENTS.slice(0, count), failures },
      ask,
      isAnswering ? 'answered' : undefined,
    );
    expect(postponed.map(({ patients }) => patients.length)).toEqual(sizes);
  },
);

test('whatever the calls bring, each patient has a result or is postponed, and never both', () => {
  const failures = ['kanta-rejected', 'kanta-refused', 'kanta-failed', 'busy'].map(
    (kind) => new Failure(kind, kind),
  );
  const attempt = fc.constantFrom(
    'answer',
    'incomplete',
    'needs-single-queries',
    'paused',
    ...failures,
  );
  return fc.assert(
    fc.asyncProperty(fc.infiniteStream(attempt), fc.nat(1), async (attempts, earlier) => {
      const ask = async (part) => {
        const { value } = attempts.next();
        return value === 'answer' ? new Map(part.map((patient) => [patient, {}])) : value;
      };
      const { results, postponed } = await fetchWithWitness(
        { patients: PATIENTS, failures: earlier },
        ask,
        { patient: 'witness' },
      );
      const later = postponed.flatMap(({ patients }) => patients);
      expect([...results.keys(), ...later].sort()).toEqual(PATIENTS.toSorted());
    }),
    { seed: 1 },
  );
});
