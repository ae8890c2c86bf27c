import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { PATIENTS, startAdapter } from '../../support/adapter.js';
import { describeWithExamples, examplePath } from '../../support/examples.js';
import { runCommand } from '../../support/processes.js';

const asPublished = () => readFileSync(examplePath('medication-list/answer.json'), 'utf8');
/** Its times are `MM/DD/YYYY HH:mm:ss`, probably by a tool's doing. */
const withFhirTimes = () =>
  asPublished().replace(/"(\d\d)\/(\d\d)\/(\d{4}) ([\d:]{8})"/g, '"$3-$1-$2T$4+02:00"');
const map = async (input, ...options) =>
  JSON.parse((await runCommand(['map', '-', ...options], { input })).stdout);
const outlineOf = ({ medicines }) =>
  medicines.map((row) => [
    row.medicine.name,
    row.state,
    row.prescriptions.length,
    row.dispensations.length,
  ]);

const MEDICINES = [
  ['CARDACE', 'discontinued', 1, 1],
  ['BURANA', 'discontinued', 1, 1],
  ['ORBEOS', 'no-valid-prescription', 1, 0],
];

describeWithExamples('the one public sample of a medication list', () => {
  test('gives three named medicines and two dispensations through map', async () => {
    const body = await map(withFhirTimes(), '--format', 'summary');
    expect([body.complete, body.issues, outlineOf(body)]).toEqual([true, [], MEDICINES]);
  });

  test('is valid FHIR once it is mapped', async () => {
    const bundle = await map(withFhirTimes());
    const { status } = await runCommand(['validate', '-'], { input: JSON.stringify(bundle) });
    expect([bundle.total, status]).toEqual([17, 0]);
  });

  test('gives the same through the service', async () => {
    const { post, sandbox } = await startAdapter({
      settings: { kanta: { medicationList: { enabled: true } } },
    });
    // Its identity code has a wrong check character, so no request could name it.
    const patient = PATIENTS.everyday;
    const answer = withFhirTimes().replace(/"\d{6}-9\d\d\w"/g, `"${patient}"`);
    const { medicines } = await map(answer, '--format', 'summary');
    sandbox.load([JSON.parse(answer)]);
    const { body } = await post('/v1/medication-list/search', { patient });
    expect([body.complete, outlineOf(body), body.medicines]).toEqual([true, MEDICINES, medicines]);
  });

  test('with its times as they are, warns and guesses no stop date', async () => {
    const { medicines, issues } = await map(asPublished(), '--format', 'summary');
    expect(medicines.map(({ reason }) => reason)).toEqual([
      'unreadable-date',
      'unreadable-date',
      'cancelled-or-expired',
    ]);
    expect(issues.map(({ path }) => path)).toContain('MedicationDispense.whenHandedOver');
  });
});
