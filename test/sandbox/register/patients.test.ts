import { indexStructureDefinitionBundle, validateResource } from '@medplum/core';
import { readJson } from '@medplum/definitions';
import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { identityCodeFault } from '../../../src/finland/identity-code.js';
import { CHANGES } from '../../../src/sandbox/register/changes.js';
import { FAULTS } from '../../../src/sandbox/protocol/faults.js';
import { generatedAnswer } from '../../../src/sandbox/register/generate.js';
import { TEST_PATIENTS } from '../../../src/sandbox/register/patients.js';
import { extension, find, patient, prescriptionsIn, search, start } from '../client.js';

const answerOf = async (name) => search(await start(), [patient(TEST_PATIENTS[name].identityCode)]);
const prescriptionsOf = async (name) => prescriptionsIn((await answerOf(name)).json);
const docs = readFileSync(new URL('../../../docs/sandbox.md', import.meta.url), 'utf8');

test('the docs list the test patients as they are, and every change and fault', () => {
  const rows = [...docs.matchAll(/^\| `(\w+)` +\| `(\d{6}.{5})` +\| (.+?) +\|$/gm)];
  const listed = rows.map(([, name, identityCode, description]) => [
    name,
    { identityCode, description },
  ]);
  expect(listed).toEqual(Object.entries(TEST_PATIENTS));
  for (const name of [...CHANGES, ...FAULTS]) expect(docs).toContain(`\`${name}\``);
});

test('test patients have distinct, valid codes of the test series', () => {
  const codes = Object.values(TEST_PATIENTS).map(({ identityCode }) => identityCode);
  expect(codes.filter((code) => identityCodeFault(code) || code[7] !== '9')).toEqual([]);
  expect(new Set(codes).size).toBe(codes.length);
});

test('an independent validator accepts all but the prescriptions that are wrong on purpose', async () => {
  for (const part of ['types', 'resources']) {
    indexStructureDefinitionBundle(readJson(`fhir/r4/profiles-${part}.json`));
  }
  const sandbox = await start();
  for (const change of CHANGES.filter((name) => name !== 'deny'))
    sandbox.change('010190-900P', change);
  const { slips, slow, failing, rejected } = TEST_PATIENTS;
  const clean = Object.values(TEST_PATIENTS).filter(
    (one) => ![slips, slow, failing, rejected].includes(one),
  );
  const named = (
    await search(
      sandbox,
      clean.map(({ identityCode }) => patient(identityCode)),
    )
  ).json;
  const generated = JSON.parse(generatedAnswer('010594Y9032', 40, 1));
  for (const { resource } of [...named.entry, ...generated.entry]) {
    expect(() => validateResource(resource)).not.toThrow();
  }
  const [slipped] = await find(sandbox, [patient(slips.identityCode)]);
  expect(() => validateResource(slipped)).toThrow();
});

test('the everyday patient has ramipril, insulin and a dose with its trailing zero', async () => {
  expect((await answerOf('everyday')).text).toMatch(/C09AA05.*"value":0\.50,.*A10AE04/);
});

test('a prescription is expired exactly when its last valid day has passed', async () => {
  const generated = prescriptionsIn(JSON.parse(generatedAnswer('010594Y9032', 200, 1)));
  const all = [
    ...(await prescriptionsOf('statuses')),
    ...(await prescriptionsOf('discontinued')),
    ...generated,
  ];
  expect(new Set(all.map(({ status }) => status))).toEqual(
    new Set(['active', 'cancelled', 'stopped']),
  );
  for (const { status, authoredOn, dispenseRequest } of all) {
    expect(Date.parse(authoredOn)).toBeLessThan(Date.now());
    expect(Date.parse(dispenseRequest.validityPeriod.end) < Date.now()).toBe(status === 'stopped');
  }
});

test("each quantity type has its own data, and the last has the others' too", async () => {
  const quantities = (await prescriptionsOf('quantityTypes')).map(({ dispenseRequest }) => [
    extension(dispenseRequest, 'prescriptionType').valueCoding.code,
    ...['package', 'totalAmount', 'validityTime'].filter((name) =>
      extension(dispenseRequest, name),
    ),
  ]);
  expect(quantities).toEqual([
    ['1', 'package'],
    ['2', 'totalAmount'],
    ['3', 'validityTime'],
    ['9'],
    ['9', 'package', 'totalAmount', 'validityTime'],
  ]);
});

test('one stop is past and one is to come, and three prescriptions share a continuum', async () => {
  const all = await prescriptionsOf('discontinued');
  const isPast = (one) =>
    Date.parse(extension(one, 'medicineDiscontinuation').extension[0].valueDate) < Date.now();
  expect(all.slice(0, 2).map(isPast)).toEqual([true, false]);
  const ids = all.map((one) => extension(one, 'medicineId').extension[0].valueIdentifier.value);
  expect(ids.filter((id) => id === ids[2])).toHaveLength(3);
});

test("the slips are those of Kela's examples", async () => {
  const [, slipped] = await prescriptionsOf('slips');
  expect(slipped).toMatchObject({
    statusReason: { coding: { code: '1' } },
    category: { coding: [{ code: '1' }] },
    dosageInstruction: [{}, { additionalInstruction: { text: 'Aterian kanssa.' } }],
  });
  expect(extension(slipped, 'versionNumber').valuePositiveInt).toBe('1');
  expect(slipped.contained[3]).toMatchObject({
    identifier: { value: '999001' },
    qualification: { code: {} },
  });
});

test('every reference of the separate layout is an entry, and only the prescription is counted', async () => {
  const { json, text } = await answerOf('separateEntries');
  const references = [...text.matchAll(/"reference":"([^"]+)"/g)].map(([, target]) => target);
  const entries = json.entry
    .slice(1)
    .map(({ resource }) => `${resource.resourceType}/${resource.id}`);
  expect(references.toSorted()).toEqual(entries.toSorted());
  expect([json.total, entries.length]).toEqual([1, 6]);
});
