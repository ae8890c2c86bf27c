import { expect, test } from '@jest/globals';
import { loadValidator } from '../../../src/fhir/validation/load.js';
import { TEST_PATIENTS } from '../../../src/sandbox/register/patients.js';
import { call, extension, find, parameters, patient, search, start } from '../client.js';

const EVERYDAY = '010190-900P';
const DISCONTINUED = '010190-904U';
const ask = (sandbox, code, name = 'medicationlist', ...more) =>
  call(sandbox, {
    path: `/baseR4/MedicationRequest/$get-${name}`,
    body: parameters([patient(code), ...more]),
  });
const all = ({ json }, profile) =>
  json.entry
    .map(({ resource }) => resource)
    .filter(({ meta }) => meta.profile[0].endsWith(`/MedicationList${profile}`));

test('each operation selects its own continua, and only the history takes a medicine id', async () => {
  const sandbox = await start();
  const current = await ask(sandbox, DISCONTINUED);
  expect(all(current, 'List')).toHaveLength(5);
  expect(current.json.total).toBe(current.json.entry.length);
  expect(all(await ask(sandbox, DISCONTINUED, 'discontinued-medications'), 'List')).toHaveLength(1);
  const { valueIdentifier } = extension(
    extension(all(current, 'List')[1], 'continuum'),
    'medicineId',
  );
  const id = { name: 'medicineId', valueIdentifier };
  expect(all(await ask(sandbox, DISCONTINUED, 'history-medications', id), 'List')).toHaveLength(3);
  expect((await ask(sandbox, DISCONTINUED, 'history-medications')).status).toBe(400);
  expect((await ask(sandbox, DISCONTINUED, 'medicationlist', id)).status).toBe(400);
});

test('changes show in the list, and earlier dispensations stay as they were', async () => {
  const sandbox = await start();
  const [first] = all(await ask(sandbox, EVERYDAY), 'MedicationDispense');
  const setId = first.authorizingPrescription[0].identifier.value.replace('urn:oid:', '');
  sandbox.change(EVERYDAY, 'dispense', setId);
  sandbox.change(EVERYDAY, 'discontinue', setId);
  const stopped = await ask(sandbox, EVERYDAY, 'discontinued-medications');
  expect(all(stopped, 'MedicationDispense')).toEqual([first, expect.anything()]);
  expect(all(stopped, 'DiscontinuationMedicationRequest')).toHaveLength(1);
});

test('a loaded list is served as it is, and loaded prescriptions alone are refused', async () => {
  const sandbox = await start();
  const { json } = await ask(sandbox, EVERYDAY);
  sandbox.load([json, (await search(sandbox, [patient(DISCONTINUED)])).json]);
  expect((await ask(sandbox, EVERYDAY, 'discontinued-medications')).json).toEqual(json);
  expect(await find(sandbox, [patient(EVERYDAY)])).toHaveLength(4);
  expect((await ask(sandbox, DISCONTINUED)).text).toContain('no medication list');
});

test('faults add a whole continuum, or take the patient from one', async () => {
  const sandbox = await start();
  const { total } = (await ask(sandbox, EVERYDAY)).json;
  sandbox.fail('stranger');
  expect((await ask(sandbox, EVERYDAY)).json.entry).toHaveLength(total + 5);
  sandbox.fail('untold-patient');
  const requests = all(await ask(sandbox, EVERYDAY), 'MedicationRequest');
  expect(requests.filter(({ subject }) => !subject.reference)).toHaveLength(1);
});

test('the resources are valid R4, but for those that are wrong on purpose', async () => {
  const sandbox = await start();
  const validator = loadValidator([]);
  const errorsOf = async (name, operation) =>
    ((await ask(sandbox, TEST_PATIENTS[name].identityCode, operation)).json.entry ?? [])
      .flatMap(({ resource }) => validator.validate(resource))
      .filter(({ severity }) => severity === 'error');
  for (const name of [
    'everyday',
    'statuses',
    'quantityTypes',
    'discontinued',
    'minor',
    'dosages',
  ]) {
    expect(await errorsOf(name)).toEqual([]);
  }
  expect(await errorsOf('discontinued', 'discontinued-medications')).toEqual([]);
  expect(await errorsOf('slips')).not.toEqual([]);
});
