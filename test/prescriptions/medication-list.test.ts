import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { AdapterClient } from '../../src/index.js';
import { STRANGER } from '../../src/sandbox/protocol/faults.js';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { SANDBOX_PRESCRIBER_ID } from '../../src/sandbox/register/patients.js';
import {
  asClient,
  keyOf,
  matchesOf,
  PATIENTS,
  prepare,
  serveHere,
  startAdapter,
} from '../support/adapter.js';
import { sleep } from '../support/cleanup.js';
import { listAnswer, listedPrescription, medicineOf } from '../support/medication-list.js';
import { documentOid } from '../support/prescriptions.js';
import { recordsOf } from '../support/records.js';
import { baseR4Errors } from '../support/second-opinions.js';
import { expectNoSecrets } from '../support/secrets.js';

const ON = { kanta: { medicationList: { enabled: true }, circuit: { failures: 1000 } } };
const FRESH = { 'Cache-Control': 'no-cache' };
const ROUTE = '/v1/medication-list/search';
const ANSWERING = Object.entries(PATIENTS).filter(
  ([name]) => !['failing', 'rejected', 'slow'].includes(name),
);
const parametersOf = (value, ...more) => ({
  resourceType: 'Parameters',
  parameter: [{ name: 'patientIdentifier', valueIdentifier: { value } }, ...more],
});
const sourceOf = ({ headers }) => headers['cache-status'].split('; ')[1];
let adapter;
let next = 0;

const list = (patient, more, headers) => adapter.post(ROUTE, { patient, ...more }, headers);
const operation = (name, body) => adapter.post(`/fhir/MedicationRequest/$${name}`, body);
async function wholeList(patient, headers) {
  const answers = [
    await list(patient, {}, headers),
    await list(patient, { select: 'discontinued' }, headers),
  ];
  expect(answers.map(({ body }) => body.complete)).toEqual([true, true]);
  return answers.flatMap(({ body }) => body.medicines);
}

beforeAll(async () => void (adapter = await startAdapter({ settings: ON })));

describe('the list and the search give each medicine the same state', () => {
  async function expectSameStates(patient) {
    const statesOf = (rows) =>
      Object.fromEntries(
        rows.map(({ prescriptions, state, reason, medicine }) => [
          prescriptions.map(({ id }) => id).sort(),
          [medicine.name, state, reason],
        ]),
      );
    const { medications } = (
      await adapter.post('/v1/medications/search', { patients: [patient] }, FRESH)
    ).body;
    expect(statesOf(await wholeList(patient, FRESH))).toEqual(statesOf(medications));
  }

  test.each(ANSWERING)('for %s', (_name, patient) => expectSameStates(patient));

  test.each([
    'correct',
    'cancel',
    'expire',
    'discontinue',
    'dispense',
    'reserve',
    'deny',
    'prescribe',
  ])('after %s', (change) => {
    const patient = generatedIdentityCode(next++);
    adapter.sandbox.change(patient, change);
    return expectSameStates(patient);
  });

  test('after a stop on the day of prescribing', async () => {
    const patient = generatedIdentityCode(next++);
    const { setId } = adapter.sandbox.change(patient, 'prescribe');
    // Within one millisecond, their order could not be told.
    await sleep(5);
    adapter.sandbox.change(patient, 'discontinue', setId);
    await expectSameStates(patient);
  });
});

test('the test patients have dispensations, a renewal request and a reservation', async () => {
  const rows = [...(await wholeList(PATIENTS.everyday)), ...(await wholeList(PATIENTS.statuses))];
  const prescriptions = rows.flatMap((row) => row.prescriptions);
  const [dispensation] = rows.flatMap(({ dispensations }) => dispensations);
  expect(prescriptions.map(({ id }) => id)).toContain(dispensation.prescriptionId);
  expect(dispensation).toMatchObject({
    handedOverAt: expect.any(String),
    dosageText: expect.any(String),
    pharmacy: { name: expect.any(String) },
  });
  expect(prescriptions.flatMap(({ notices }) => notices.map(({ type }) => type.code))).toEqual(
    expect.arrayContaining(['6', '8']),
  );
});

test('a history is of one medicine, named by its id or as a row has it', async () => {
  const rows = await wholeList(PATIENTS.discontinued);
  const parts = rows.filter(({ medicine }) => medicine.atc.code === 'C09AA05');
  const [{ medicineId: named }] = parts;
  expect(new Set(parts.map(({ medicineId }) => medicineId.part)).size).toBe(3);
  for (const medicineId of [named, named.id])
    expect(
      (await list(PATIENTS.discontinued, { select: 'history', medicineId })).body.medicines,
    ).toEqual(parts);
});

test.each([
  [{ select: 'history' }, 'medicineId'],
  [{ select: 'history', medicineId: 'TESTILOL' }, 'medicineId'],
  [{ medicineId: '1.2.3' }, 'medicineId'],
  [{ select: 'all' }, 'select'],
  [{ patient: '010190-900X' }, 'patient'],
])('%j is 400', async (body, field) => {
  expect((await list(PATIENTS.everyday, body)).body).toMatchObject({ status: 400, field });
});

test('an operation needs its patient, just one, and the history its medicine', async () => {
  const { parameter } = parametersOf(PATIENTS.minor);
  for (const [name, body] of [
    ['get-medicationlist', { resourceType: 'Parameters' }],
    ['get-medicationlist', parametersOf(PATIENTS.everyday, ...parameter)],
    ['get-history-medications', parametersOf(PATIENTS.everyday)],
  ])
    expect((await operation(name, body)).status).toBe(400);
});

test.each(['everyday', 'slips', 'discontinued'])(
  'the FHIR of %s is valid, and its audit record names every resource',
  async (name) => {
    const { body } = await operation('get-medicationlist', parametersOf(PATIENTS[name]));
    expect(baseR4Errors(body)).toEqual([]);
    const references = matchesOf(body).map(({ resourceType, id }) => `${resourceType}/${id}`);
    await list(PATIENTS[name]);
    const record = {
      action: 'medication-list',
      patient: PATIENTS[name],
      references,
      outcome: 'success',
    };
    expect((await recordsOf(adapter.storage)).slice(-2)).toMatchObject([
      record,
      { ...record, source: 'cache' },
    ]);
    expect(body.total).toBe(references.length);
  },
);

describe('the cache', () => {
  test("keeps each operation's answer for its own client and user", async () => {
    const prescriber = { 'X-Kanta-User-Id': SANDBOX_PRESCRIBER_ID };
    const seen = async (more, headers) => {
      const answer = await list(PATIENTS.denials, more, headers);
      return [sourceOf(answer), answer.body.medicines.length];
    };
    expect(await seen({}, prescriber)).toEqual(['fwd=miss', 2]);
    expect(await seen({ select: 'discontinued' }, prescriber)).toEqual(['fwd=miss', 0]);
    expect(await seen({}, { 'X-Kanta-User-Id': '2' })).toEqual(['fwd=miss', 1]);
    expect(await seen({}, { ...prescriber, ...asClient('other') })).toEqual(['fwd=miss', 2]);
    expect(await seen({}, prescriber)).toEqual(['hit', 2]);
  });

  const search = (patient, headers) => adapter.summary(patient, headers);
  const listed = (patient, headers) => list(patient, {}, headers);
  const changes = ['cancel', 'expire', 'dispense', 'discontinue'];
  test.each(changes)('drops the list once the search has seen %s', async (change) => {
    const patient = generatedIdentityCode(next++);
    const { setId } = adapter.sandbox.change(patient, 'prescribe');
    await listed(patient);
    await search(patient, FRESH);
    expect(sourceOf(await listed(patient))).toBe('hit');
    adapter.sandbox.change(patient, change, setId);
    await search(patient, { ...FRESH, 'X-Kanta-User-Id': '2' });
    expect(sourceOf(await listed(patient))).toBe('fwd=miss');
  });

  test.each(changes)('drops the search once the list has seen %s', async (change) => {
    const patient = generatedIdentityCode(next++);
    const { setId } = adapter.sandbox.change(patient, 'prescribe');
    await search(patient);
    await wholeList(patient);
    expect(sourceOf(await search(patient))).toBe('hit');
    adapter.sandbox.change(patient, change, setId);
    await wholeList(patient, { 'X-Kanta-User-Id': '2' });
    expect(sourceOf(await search(patient))).toBe('fwd=miss');
  });
});

test('a medicine that has left the current list is not served as in use from any cache', async () => {
  const patient = generatedIdentityCode(next++);
  const [{ medicineId, prescriptions }] = (await list(patient)).body.medicines.filter(
    ({ state }) => state === 'in-use',
  );
  const states = async () => {
    const searched = (await adapter.post('/v1/medications/search', { patients: [patient] })).body
      .medications;
    const history = (await list(patient, { select: 'history', medicineId })).body.medicines;
    return [searched, history].map(
      (rows) => rows.find((row) => row.medicineId.id === medicineId.id).state,
    );
  };
  expect(await states()).toEqual(['in-use', 'in-use']);
  adapter.sandbox.change(patient, 'discontinue', prescriptions[0].setId);
  await list(patient, {}, FRESH);
  expect(await states()).toEqual(['discontinued', 'discontinued']);
});

test('an answer that is not of what was selected says so', async () => {
  const patient = generatedIdentityCode(next++);
  adapter.sandbox.load([
    listAnswer([1, 2].flatMap((medicine) => medicineOf(listedPrescription({ medicine, patient })))),
  ]);
  const history = async (id) =>
    (await list(patient, { select: 'history', medicineId: `${documentOid(id)}.0` })).body;
  expect([await history(1), await history(3)]).toMatchObject([
    { complete: true, issues: [{ message: expect.stringContaining('not asked for') }] },
    { complete: false },
  ]);
  expect((await list(patient, { select: 'discontinued' })).body.medicines[0].state).toBe('unknown');
});

describe('a fault', () => {
  test.each(['short', 'stranger', 'untold-patient'])(
    '%s makes the list incomplete, and is not kept',
    async (fault) => {
      adapter.sandbox.fail(fault);
      const { body, text } = await list(PATIENTS.everyday, {}, FRESH);
      expect([body.complete, ...new Set(body.medicines.map(({ state }) => state))]).toEqual([
        false,
        'unknown',
      ]);
      expect(text).not.toContain(STRANGER);
      expect(sourceOf(await list(PATIENTS.everyday))).toBe('fwd=miss');
    },
  );

  test('of Kanta is never an empty list, and opens the circuit of the search too', async () => {
    const { post, summary, sandbox } = await startAdapter({
      settings: { kanta: { ...ON.kanta, circuit: { failures: 2 } } },
    });
    sandbox.fail('error-500', 2);
    for (const patient of [PATIENTS.everyday, PATIENTS.minor])
      expect((await post(ROUTE, { patient })).status).toBe(502);
    expect((await summary(PATIENTS.dosages)).body.type).toMatch(/circuit-open$/);
  });
});

describe('its settings', () => {
  test('leave it off, and its routes say how to turn it on', async () => {
    const { post, get, sandbox } = await startAdapter();
    const answers = [
      await post(ROUTE, { patient: PATIENTS.everyday }),
      await post('/fhir/MedicationRequest/$get-history-medications', {}),
    ];
    for (const { status, text } of answers)
      expect([status, text]).toEqual([
        501,
        expect.stringContaining('kanta.medicationList.enabled'),
      ]);
    expect([
      sandbox.callCount,
      (await get('/fhir/metadata')).text.includes('medicationlist'),
    ]).toEqual([0, false]);
  });

  test('work beside the released mappings, and may name another server', async () => {
    const { sandbox } = await prepare({ sandbox: { pageSize: 3 } });
    const kanta = { medicationList: { enabled: true, baseUrl: sandbox.baseUrl } };
    const service = await startAdapter({
      settings: { kanta, mappings: { dir: resolve('test/released/mappings') } },
    });
    const client = new AdapterClient({ baseUrl: service.url, token: keyOf('ehr') });
    const user = { userId: '999900', userName: 'Testi Hoitaja', authMethod: '1', reason: '1' };
    const { complete, medicines } = await client.searchMedicationList(user, {
      patient: PATIENTS.everyday,
    });
    expect([complete, medicines.length, service.sandbox.callCount, sandbox.callCount > 1]).toEqual([
      true,
      4,
      0,
      true,
    ]);
  });

  const withFiles = (edit, request = (text) => text) =>
    prepare({
      settings: { ...ON, mappings: { dir: 'own' } },
      files: {
        'own/medication-list.yaml': edit(readFileSync('mappings/medication-list.yaml', 'utf8')),
        'own/request.yaml': request(readFileSync('mappings/request.yaml', 'utf8')),
      },
    });
  const withConsent = (text) =>
    text.replace('  reason: $reason', '  reason: $reason\n  consent: $consent');

  test("give it a header of its own, with a field that the search's lacks", async () => {
    const declare = (text) =>
      text.replace('contextFields: []', 'contextFields: [{ name: consent, header: X-Consent }]');
    const { post, summary, sandbox } = await serveHere(await withFiles(withConsent, declare));
    await post(ROUTE, { patient: PATIENTS.everyday }, { 'X-Consent': 'given' });
    await summary(PATIENTS.everyday, { 'X-Consent': 'given' });
    expect(sandbox.calls.map(({ authorization }) => authorization.consent)).toEqual([
      'given',
      undefined,
    ]);
  });

  test.each([
    [withConsent, 'uses $consent, which is not declared'],
    [
      (text) => text.replace('    role: patient\n', ''),
      'exactly one parameter with the role patient',
    ],
    [(text) => text.replace(/ {2}history:.*\n/, ''), 'operations.history is required'],
  ])('are refused at the start with the cause (%#)', async (edit, cause) => {
    await expect(serveHere(await withFiles(edit))).rejects.toThrow(cause);
  });
});

test('nothing of the lists has reached the log, the metrics or the database', () =>
  expectNoSecrets(adapter, adapter.logs));
