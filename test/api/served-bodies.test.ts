import { generateKeyPairSync } from 'node:crypto';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { parseJson } from '../../src/fhir/json.js';
import { isError } from '../../src/fhir/outcome.js';
import { loadValidator } from '../../src/fhir/validation/index.js';
import { BUILDABLE } from '../../src/profiles/build.js';
import { INPUTS } from '../profiles/inputs.js';
import {
  asClient,
  matchesOf,
  NO_USER,
  PATIENTS,
  startAdapter,
  warningsOf,
} from '../support/adapter.js';
import { exportOf } from '../support/bulk.js';
import { baseR4Errors } from '../support/second-opinions.js';

const CONFORMING = Object.entries(PATIENTS).filter(
  ([name]) => !['failing', 'rejected', 'slow', 'unknowns'].includes(name),
);
const OPERATION = '/fhir/MedicationRequest/$get-prescriptions-metadata';
const EVERYDAY = `patient.identifier=${PATIENTS.everyday}`;
const validator = loadValidator(['profiles', 'neighbours']);
let adapter;

beforeAll(async () => {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  adapter = await startAdapter({
    files: { 'signing.key': privateKey.export({ type: 'pkcs8', format: 'pem' }) },
    settings: {
      profiles: { signingKeyFile: 'signing.key' },
      kanta: { circuit: { failures: 1000 } },
    },
  });
});

const parametersFor = (value) => ({
  resourceType: 'Parameters',
  parameter: [{ name: 'patientIdentifier', valueIdentifier: { value } }],
});
const linesOf = ({ text }) => text.trimEnd().split('\n');
const linkOf = (bundle, relation) => bundle.link.find((link) => link.relation === relation)?.url;

function errorsIn(text) {
  const own = validator.validate(parseJson(text)).filter(isError);
  return [
    ...baseR4Errors(JSON.parse(text)),
    ...own.map(({ path, message }) => `${path}: ${message}`),
  ];
}

function expectValid({ status, headers, text, body }, expectedStatus = 200) {
  expect([status, headers['content-type']]).toEqual([
    expectedStatus,
    'application/fhir+json; charset=utf-8',
  ]);
  expect(errorsIn(text)).toEqual([]);
  return body;
}

describe('three validators accept', () => {
  test.each(CONFORMING)("the operation's Bundle and each read for %s", async (_name, patient) => {
    const bundle = expectValid(await adapter.post(OPERATION, parametersFor(patient)));
    for (const { id } of matchesOf(bundle))
      expectValid(await adapter.get(`/fhir/MedicationRequest/${id}`));
  });

  test('each page of a search, and an empty one', async () => {
    const first = expectValid(await adapter.search(`${EVERYDAY}&_count=3`));
    const second = expectValid(await adapter.get(linkOf(first, 'next')));
    const none = expectValid(await adapter.search(`${EVERYDAY}&code=none`));
    expect([first, second, none].map((page) => matchesOf(page).length)).toEqual([3, 1, 0]);
  });

  test.each([
    '_summary=true',
    '_summary=text',
    '_summary=data',
    '_elements=identifier',
    '_elements=requester,dosageInstruction,dispenseRequest,extension',
  ])('the subset %s, searched and read', async (subset) => {
    const patients = [PATIENTS.everyday, PATIENTS.separateEntries, PATIENTS.inlineMedicine];
    const bundle = expectValid(await adapter.search(`patient.identifier=${patients}&${subset}`));
    expectValid(await adapter.get(`/fhir/MedicationRequest/${matchesOf(bundle)[0].id}?${subset}`));
  });

  test('a count alone', async () => {
    expect(expectValid(await adapter.search(`${EVERYDAY}&_summary=count`)).total).toBe(4);
  });

  test.each(['short', 'stranger', 'untold-patient', 'outcome-entry', 'error-500'])(
    'a Bundle that warns of the fault %s',
    async (fault) => {
      await adapter.search(EVERYDAY);
      adapter.sandbox.fail(fault, 1);
      const headers = { 'Cache-Control': 'max-age=0, stale-if-error=600' };
      expect(warningsOf(expectValid(await adapter.search(EVERYDAY, headers)))).not.toEqual([]);
    },
  );

  test('errors', async () => {
    expectValid(await adapter.search('colour=red'), 400);
    expectValid(await adapter.search(EVERYDAY, NO_USER), 400);
    expectValid(await adapter.search(EVERYDAY, { Authorization: undefined }), 401);
    expectValid(await adapter.search(EVERYDAY, asClient('operator')), 403);
    expectValid(await adapter.get('/fhir/Patient'), 404);
    expectValid(await adapter.post(OPERATION, '<x/>', { 'Content-Type': 'text/xml' }), 415);
    expectValid(await adapter.post(OPERATION, parametersFor(PATIENTS.rejected)), 422);
    expectValid(await adapter.post(OPERATION, parametersFor(PATIENTS.failing)), 502);
  });

  test('the CapabilityStatement', async () => {
    expect(expectValid(await adapter.get('/fhir/metadata')).fhirVersion).toBe('4.0.1');
  });

  const profiles = validator.definitions.filter(
    (each) => each.resourceType === 'StructureDefinition',
  );
  test.each(profiles.map(({ id }) => id))('the StructureDefinition %s', async (id) => {
    expect(expectValid(await adapter.get(`/fhir/StructureDefinition/${id}`)).id).toBe(id);
  });

  test("$validate's outcome for a valid resource and for a faulty one", async () => {
    const [valid] = matchesOf((await adapter.search(EVERYDAY)).body);
    const outcomes = [];
    for (const resource of [valid, { ...valid, status: 7, '': 1, authoredOn: '2026-02-30' }])
      outcomes.push(expectValid(await adapter.post('/fhir/MedicationRequest/$validate', resource)));
    expect(outcomes.map(({ issue }) => issue.some(isError))).toEqual([false, true]);
  });

  test.each(BUILDABLE)('a built %s', async (profile) => {
    expectValid(await adapter.post(`/v1/build/${profile}`, INPUTS[profile]));
  });

  test("each line of a list's export", async () => {
    await adapter.putList('all', {
      patients: [PATIENTS.everyday, PATIENTS.slips, PATIENTS.failing],
    });
    await adapter.runList('all');
    const lines = linesOf(await adapter.get('/v1/sync/lists/all/export'));
    const types = lines.map((line) => JSON.parse(line).resourceType);
    expect(new Set(types)).toEqual(new Set(['MedicationRequest', 'OperationOutcome']));
    expect(lines.flatMap(errorsIn)).toEqual([]);
  });

  test('Groups, an OperationDefinition and each line of a bulk export', async () => {
    const patients = [PATIENTS.contained, PATIENTS.dosages, PATIENTS.slips, PATIENTS.rejected];
    await adapter.putList('päivä_1', { patients });
    await adapter.runList('päivä_1');
    adapter.sandbox.change(PATIENTS.dosages, 'cancel');
    await adapter.runList('päivä_1');
    const [{ fullUrl }] = expectValid(await adapter.get('/fhir/Group?identifier=päivä_1')).entry;
    expect(expectValid(await adapter.get(fullUrl)).member).toHaveLength(4);
    expectValid(await adapter.get('/fhir/OperationDefinition/get-prescriptions-metadata'));
    const { output, bundles, errors } = await exportOf(adapter, 'päivä_1', '2000');
    for (const resources of [output, bundles, errors])
      expect([
        resources.length > 0,
        resources.flatMap((each) => errorsIn(JSON.stringify(each))),
      ]).toEqual([true, []]);
  });

  test('audit Bundles and exported AuditEvents, refusals and failures among them', async () => {
    const own = await startAdapter();
    const unit = { 'X-Kanta-Unit-Id': '1.2.246.10.99999999.10.1' };
    await own.summary(PATIENTS.everyday, unit);
    await own.summary(PATIENTS.everyday, NO_USER);
    await own.summary(PATIENTS.everyday, { 'X-Kanta-Organization': '1.2.246.10.99999999.77' });
    await own.summary(PATIENTS.failing);
    await own.putList('ward', { patients: [PATIENTS.minor] });
    await own.runList('ward');
    await own.call('DELETE', '/v1/sync/lists/ward', undefined, NO_USER);

    const page = expectValid(await own.post('/v1/audit/search', { count: 4 }));
    expectValid(await own.get(linkOf(page, 'next')));
    expect(expectValid(await own.post('/v1/audit/search', { to: '2001' })).total).toBe(0);
    const lines = linesOf(await own.post('/v1/audit/export', {}));
    const events = lines.map((line) => JSON.parse(line));
    expect(new Set(events.map(({ outcome }) => outcome))).toEqual(new Set(['0', '4', '8']));
    expect(new Set(events.map(({ action }) => action))).toEqual(new Set(['C', 'U', 'D', 'E']));
    expect(lines.flatMap(errorsIn)).toEqual([]);
  });
});

test('a status outside the profile is served as valid R4, and each breach is warned of', async () => {
  const { body, text } = await adapter.post(OPERATION, parametersFor(PATIENTS.unknowns));
  expect(baseR4Errors(body)).toEqual([]);
  const breaches = errorsIn(text);
  expect(breaches).toEqual(Array(2).fill(expect.stringContaining('(kanta-status)')));
  for (const breach of breaches) {
    const { id } = body.entry[/entry\[(\d+)/.exec(breach)[1]].resource;
    expect(warningsOf(body)).toContainEqual(
      expect.objectContaining({
        diagnostics: expect.stringContaining(`${id}:`),
        expression: ['MedicationRequest.status'],
      }),
    );
  }
});
