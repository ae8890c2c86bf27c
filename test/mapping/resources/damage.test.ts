import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseJson, stringifyJson } from '../../../src/fhir/json.js';
import { groupMedicines } from '../../../src/mapping/medicines/medicines.js';
import {
  discontinuation,
  OTHER_PATIENT,
  PATIENT,
  rawAnswer,
  rawPrescription,
  separated,
} from '../../support/prescriptions.js';
import { damage, damages } from '../edits.js';
import { mapBundle, mapOne, mapper, served } from '../support.js';

const damaged = (options, changes) =>
  damage(
    { resource: rawPrescription({ more: [discontinuation('2026-02-01')], ...options }) },
    changes,
  );

const check = (predicate) =>
  fc.assert(fc.property(damages, predicate), { seed: 2026, numRuns: 150 });

test('no damage to one entry crashes the mapping, loses another, or goes unsaid', () => {
  const neighbours = [mapOne({ number: 1 }), mapOne({ number: 3 })];
  check((changes) => {
    const bundle = rawAnswer([rawPrescription(), ...separated(rawPrescription({ number: 3 }))]);
    bundle.entry.splice(1, 0, damaged({ number: 2 }, changes));
    const answer = mapBundle({ ...bundle, total: 3 });
    const { prescriptions, isComplete } = answer;
    expect([prescriptions[0], prescriptions.at(-1)]).toEqual(neighbours);
    expect(isComplete).toBe(prescriptions.length === 3);
    prescriptions.forEach((each) => mapper.factsOf(each));
    const summaries = prescriptions.map((each) => mapper.summarize(each, 'en'));
    const rows = groupMedicines(summaries, { now: Date.UTC(2026, 5), isComplete });
    expect(rows.flatMap((row) => row.prescriptions)).toHaveLength(prescriptions.length);
  });
});

test('mapping again changes nothing, whatever the damage', () => {
  check((changes) => {
    const text = served(mapBundle(rawAnswer([], { total: 1, entry: [damaged({}, changes)] })));
    expect(served(mapBundle(parseJson(text)))).toBe(text);
  });
});

test("no damage lets a stranger's identity code through", () => {
  check((changes) => {
    const entry = [damaged({ patient: OTHER_PATIENT }, changes)];
    const answer = mapBundle(rawAnswer([], { total: 1, entry }), [PATIENT]);
    expect(stringifyJson(answer)).not.toContain(OTHER_PATIENT);
  });
});
