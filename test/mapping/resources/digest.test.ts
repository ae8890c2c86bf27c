import { expect, test } from '@jest/globals';
import { Checksum } from '../../../src/mapping/resources/checksum.js';
import { digester } from '../../../src/mapping/resources/digest.js';
import { discontinuation, rawDose, rawPrescription } from '../../support/prescriptions.js';

const digestOf = (resource) => digester()(resource);
const leavesOf = (holder) =>
  Object.entries(holder).flatMap(([key, value]) =>
    typeof value === 'object' ? leavesOf(value) : [{ holder, key, value }],
  );

test('no two changes of a leaf, nor swaps of two leaves, give one digest', () => {
  const raw = rawPrescription({ more: [discontinuation('2026-02-01')] });
  const leaves = leavesOf(raw).filter(
    ({ key }) => !['id', 'reference', 'resourceType'].includes(key),
  );
  const digests = [digestOf(raw)];
  for (const [index, one] of leaves.entries()) {
    for (const ending of ['0', '1', ' ']) {
      one.holder[one.key] = one.value + ending;
      digests.push(digestOf(raw));
    }
    // Within one list a swap is only another order.
    for (const other of leaves
      .slice(0, index)
      .filter(({ holder }) => holder === one.holder && !Array.isArray(holder))) {
      [one.holder[one.key], other.holder[other.key]] = [other.value, one.value];
      if (String(one.value) !== String(other.value)) digests.push(digestOf(raw));
      other.holder[other.key] = other.value;
    }
    one.holder[one.key] = one.value;
  }
  expect(digests.length).toBeGreaterThan(250);
  expect(new Set(digests).size).toBe(digests.length);
});

test('doses that exchange their amounts, or are repeated, are a change', () => {
  const dosed = (...doses) =>
    digestOf(
      rawPrescription({
        dosageInstruction: doses.map(([when, value]) =>
          rawDose({
            timing: { repeat: { when: [when] } },
            doseAndRate: [{ doseQuantity: { value } }],
          }),
        ),
      }),
    );
  const digests = [
    dosed(['MORN', 2], ['EVE', 1]),
    dosed(['MORN', 1], ['EVE', 2]),
    dosed(['MORN', 1]),
    dosed(['MORN', 1], ['MORN', 1]),
  ];
  expect(new Set(digests).size).toBe(4);
  expect(dosed(['EVE', 1], ['MORN', 2])).toBe(digests[0]);
});

test('each half of a checksum collides about as seldom as chance has it', () => {
  // Among 300,000 random 32-bit words, ten are expected to repeat.
  const all = Array.from({ length: 300_000 }, (_, index) =>
    new Checksum().absorb(`1.2.246.10.${index} mg`),
  );
  for (const half of ['low', 'high']) {
    expect(all.length - new Set(all.map((each) => each[half])).size).toBeLessThan(30);
  }
  expect(new Set(all.map(({ low, high }) => `${low} ${high}`)).size).toBe(all.length);
});
