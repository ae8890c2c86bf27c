import { expect, test } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../src/failures/command.js';
import { parseJson } from '../../../src/fhir/json.js';
import { TEST_PATIENTS } from '../../../src/sandbox/register/patients.js';
import { describeWithExamples, examplePath } from '../../support/examples.js';
import { temporaryFolder } from '../../support/folders.js';
import { find, messageType, patient, prescriber, search, setId, start, unit } from '../client.js';

const [FIRST, SECOND] = ['010594Y9032', '010594-9032'];
const person = (value) => ({
  resourceType: 'Patient',
  id: 'p',
  identifier: [{ system: 'urn:oid:1.2.246.21', value }],
});
const order = (id, reference = 'Patient/p') => ({
  resourceType: 'MedicationRequest',
  id,
  subject: { reference },
});
const bundle = (...resources) => ({
  resourceType: 'Bundle',
  entry: resources.map((resource) => ({ resource })),
});

test.each(['everyday', 'slips', 'separateEntries'])(
  'a saved answer comes back byte for byte: %s',
  async (name) => {
    const code = TEST_PATIENTS[name].identityCode;
    const saved = (await search(await start(), [patient(code)])).text.replaceAll(code, FIRST);
    const folder = temporaryFolder({ 'answer.json': Buffer.from(`\ufeff${saved}`, 'utf16le') });
    const sandbox = await start({ files: [join(folder, 'answer.json')] });
    const list = [
      patient(FIRST),
      messageType('1'),
      prescriber('999001'),
      unit('1.2.246.10.99999999.20.1'),
    ];
    expect((await search(sandbox, list)).text).toBe(saved);
  },
);

test('Bundles that reuse an id keep their own patients', async () => {
  const sandbox = await start();
  sandbox.load([bundle(order('a'), person(FIRST)), bundle(order('b'), person(SECOND))]);
  expect((await search(sandbox, [patient(SECOND)])).json.entry).toEqual(
    bundle(order('b'), person(SECOND)).entry,
  );
});

test.each([
  ['urn:uuid:1f0c', 'urn:uuid:1f0c'],
  ['https://example.org/fhir/Patient/p/_history/2', undefined],
])('the reference %s is followed', async (reference, fullUrl) => {
  const sandbox = await start();
  const entry = [{ resource: order('a', reference) }, { fullUrl, resource: person(FIRST) }];
  sandbox.load([{ resourceType: 'Bundle', entry }]);
  expect((await search(sandbox, [patient(FIRST)])).json.entry).toEqual(entry);
});

test.each([
  [[{ name: 'x' }], 'Resource 1 is not a FHIR resource'],
  [[{ resourceType: 'Bundle', entry: [{}] }], 'entry[0] holds no resource'],
  [[person(FIRST)], 'no MedicationRequest'],
  [[person(FIRST), order('a'), order('b', 'Patient/q')], 'Resource 3 holds a prescription whose'],
  [[person(FIRST), person(SECOND), order('a')], 'different resources share'],
])('what cannot be served is refused whole (%#)', async (resources, cause) => {
  const sandbox = await start();
  expect(() => sandbox.load(resources)).toThrow(InputError);
  expect(() => sandbox.load(resources)).toThrow(cause);
  expect(sandbox.loadedPatients).toEqual([]);
});

test('loaded prescriptions cannot be changed', async () => {
  const sandbox = await start();
  sandbox.load([order('a'), person(FIRST)]);
  expect(() => sandbox.change(FIRST, 'cancel')).toThrow('cannot be changed');
});

describeWithExamples("Kela's examples", () => {
  test('all ten are served unaltered, with what they refer to', async () => {
    const folder = examplePath('kela-prescriptions');
    const resources = readdirSync(folder).map((name) =>
      parseJson(readFileSync(join(folder, name), 'utf8')),
    );
    resources.find(({ resourceType }) => resourceType === 'Patient').identifier[0].value = FIRST;
    const orders = resources.filter(({ resourceType }) => resourceType === 'MedicationRequest');
    const sandbox = await start();
    sandbox.load(resources);
    const { json } = await search(sandbox, [patient(FIRST), messageType('1')]);
    expect([json.total, json.entry.length]).toEqual([10, 16]);
    const sharedId = orders[0].identifier[1].value.replace('urn:oid:', '');
    expect(await find(sandbox, [setId(sharedId)])).toEqual(JSON.parse(JSON.stringify(orders)));
  });
});
