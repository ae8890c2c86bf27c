import { beforeAll, describe, expect, test } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import { parseJson } from '../../src/fhir/json.js';
import { packageFile } from '../../src/files/mappings.js';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { SANDBOX_PRESCRIBER_ID } from '../../src/sandbox/register/patients.js';
import {
  asClient,
  client,
  matchesOf,
  ORGANIZATION,
  PATIENTS,
  SECOND_ORGANIZATION,
  startAdapter,
  warningsOf,
} from '../support/adapter.js';
import { describeWithExamples, examplePath } from '../support/examples.js';
import { baseR4Errors } from '../support/second-opinions.js';

const OPERATION = '/fhir/MedicationRequest/$get-prescriptions-metadata';
const patient = (value) => ({
  name: 'patientIdentifier',
  valueIdentifier: { system: 'urn:oid:1.2.246.21', value },
});
const parameters = (...parameter) => ({ resourceType: 'Parameters', parameter });
const FRESH = { 'Cache-Control': 'no-cache' };

let adapter;
let sandbox;
let next = 0;
const newPatient = () => generatedIdentityCode(next++);
const lastCall = () => sandbox.calls.at(-1);

beforeAll(async () => {
  const clients = [
    client('ehr'),
    client('twin'),
    client('host', undefined, [ORGANIZATION, SECOND_ORGANIZATION]),
  ];
  adapter = await startAdapter({ settings: { clients } });
  ({ sandbox } = adapter);
});

describe("Kanta's operation", () => {
  test('answers with self-contained prescriptions, and asks for message types 1, 2 and 3', async () => {
    const { status, headers, body } = await adapter.post(
      OPERATION,
      parameters(patient(PATIENTS.everyday)),
    );
    expect([status, body.type, body.total]).toEqual([200, 'searchset', 4]);
    expect(headers['content-type']).toContain('application/fhir+json');
    expect(matchesOf(body).map(({ subject }) => subject.reference[0])).toEqual([...'####']);
    expect(warningsOf(body)).toEqual([]);
    expect(JSON.stringify(lastCall().parameters).match(/(?<="code":")\d/g)).toEqual([
      '1',
      '2',
      '3',
    ]);
  });

  test('passes every known parameter on', async () => {
    const [{ id, prescriber }] = (await adapter.summary(PATIENTS.everyday)).body.prescriptions;
    const identifier = (name, system, value) => ({ name, valueIdentifier: { system, value } });
    const given = [
      patient(PATIENTS.everyday),
      identifier('assignedAuthorId', 'urn:oid:1.2.246.537.25', prescriber.id),
      identifier(
        'representedOrganizationId',
        'urn:ietf:rfc:3986',
        `urn:oid:${prescriber.organization.id}`,
      ),
      identifier('identifier', 'http://resepti.kanta.fi/fhir/id/id', `urn:oid:${id}`),
      {
        name: 'statusReason',
        valueCoding: { system: 'urn:oid:1.2.246.537.5.40105.2006', code: '1' },
      },
    ];
    const { body } = await adapter.post(OPERATION.replace('$', '%24'), parameters(...given));
    expect(matchesOf(body).map((each) => each.id)).toEqual([id]);
    expect(lastCall().parameters).toEqual(given);
  });

  test('no prescriptions is a total of 0 without entries', async () => {
    const { status, body } = await adapter.post(
      OPERATION,
      parameters(patient(PATIENTS.noPrescriptions)),
    );
    expect([status, body]).toEqual([200, { resourceType: 'Bundle', type: 'searchset', total: 0 }]);
  });

  test.each([
    ['no patient or document', parameters(), 'needs a patient'],
    ['a date that does not exist', parameters(patient('290200-900B')), 'date of birth'],
    ['a wrong century sign', parameters(patient('010594/9032')), 'century sign'],
    ['a wrong check character', parameters(patient('010594-9033')), 'check character'],
    [
      'an unknown parameter',
      parameters(patient(PATIENTS.everyday), { name: 'since' }),
      'unknown parameter since',
    ],
    [
      'a value of another type',
      parameters({ name: 'patientIdentifier', valueString: PATIENTS.everyday }),
      'valueIdentifier.value',
    ],
    [
      '21 patients',
      parameters(...Array.from({ length: 21 }, () => patient(newPatient()))),
      'at most 20',
    ],
  ])('%s is refused without a call to Kanta', async (_, request, cause) => {
    const before = sandbox.callCount;
    const { status, text, body, headers } = await adapter.post(OPERATION, request);
    expect([status, body.resourceType, sandbox.callCount]).toEqual([
      400,
      'OperationOutcome',
      before,
    ]);
    expect(text).toContain(cause);
    expect(text).toContain(headers['x-request-id']);
    expect(text).not.toMatch(/290200|010594|010190/);
  });
});

describe('the access context', () => {
  test.each([
    ['percent-encoded', encodeURIComponent('Åsa Määttä')],
    ['in raw UTF-8', Buffer.from('Åsa Määttä').toString('latin1')],
    ['in Latin-1', 'Åsa Määttä'],
  ])('a name %s reaches Kanta and the log intact', async (_, name) => {
    const code = newPatient();
    await adapter.summary(code, { 'X-Kanta-User-Name': name, 'X-Kanta-Unit-Id': '1.2.3' });
    expect(lastCall().authorization).toEqual({
      system: { id: '1.2.246.10.99999999.1', name: 'Testi EHR' },
      user: { id: '999900', name: 'Åsa Määttä', authenticationMethod: '1' },
      serviceSubscriber: ORGANIZATION,
      serviceRequester: { ...ORGANIZATION, unitId: '1.2.3' },
      reason: '1',
    });
    expect((await adapter.post('/v1/audit/search', { patient: code })).text).toContain(
      'Åsa Määttä',
    );
  });

  test.each(['X-Kanta-User-Id', 'X-Kanta-User-Name', 'X-Kanta-Auth-Method', 'X-Kanta-Reason'])(
    '%s is required',
    async (field) => {
      const { status, body } = await adapter.summary(PATIENTS.everyday, { [field]: undefined });
      expect([status, body.field]).toEqual([400, field]);
    },
  );

  test("the organisation is one of the client's own", async () => {
    const statusWith = async (id, organization) =>
      (
        await adapter.summary(PATIENTS.everyday, {
          ...asClient(id),
          'X-Kanta-Organization': organization,
        })
      ).status;
    expect(await statusWith('ehr', SECOND_ORGANIZATION.id)).toBe(403);
    expect(await statusWith('host', undefined)).toBe(400);
    expect(await statusWith('host', SECOND_ORGANIZATION.id)).toBe(200);
  });

  test('a prescription that its prescriber has just seen stays denied to others', async () => {
    const own = await adapter.summary(PATIENTS.denials, {
      'X-Kanta-User-Id': SANDBOX_PRESCRIBER_ID,
    });
    const other = await adapter.summary(PATIENTS.denials);
    expect([own.body.prescriptions.length, other.body.prescriptions.length]).toEqual([2, 1]);
    const denied = own.body.prescriptions.find(({ id }) => id !== other.body.prescriptions[0].id);
    expect((await adapter.get(`/fhir/MedicationRequest/${denied.id}`)).status).toBe(404);
  });
});

describe('the cache', () => {
  test('a second request is a hit, in any view, and decimals keep their digits', async () => {
    const fresh = await adapter.summary(PATIENTS.everyday, FRESH);
    const before = sandbox.callCount;
    const hits = [
      await adapter.summary(PATIENTS.everyday),
      await adapter.search(`patient.identifier=${PATIENTS.everyday}`),
    ];
    expect(fresh.headers).toMatchObject({
      'cache-status': 'kanta-adapter; fwd=miss',
      'cache-control': 'no-store',
      age: expect.stringMatching(/^\d$/),
    });
    expect(hits.map(({ headers }) => headers['cache-status'])).toEqual(
      Array(2).fill('kanta-adapter; hit'),
    );
    expect(sandbox.callCount).toBe(before);
    for (const { text } of [fresh, ...hits]) expect(text).toContain('"value":0.50');
  });

  test('nothing is shared between clients, users, reasons, organisations or units', async () => {
    const code = newPatient();
    const host = (id) => ({ ...asClient('host'), 'X-Kanta-Organization': id });
    const contexts = [
      {},
      asClient('twin'),
      host(ORGANIZATION.id),
      host(SECOND_ORGANIZATION.id),
      ...['User-Id', 'User-Name', 'Auth-Method', 'Reason', 'Unit-Id', 'Unit-Name'].map((name) => ({
        [`X-Kanta-${name}`]: '2',
      })),
    ];
    const before = sandbox.callCount;
    await Promise.all(contexts.map((headers) => adapter.summary(code, headers)));
    expect(sandbox.callCount - before).toBe(contexts.length);
  });

  test('codes that differ in the century sign are two people, and letter case makes no third', async () => {
    const before = sandbox.callCount;
    const people = [];
    for (const code of ['010594Y9032', '010594-9032', ' 010594y9032 ']) {
      people.push((await adapter.summary(code)).body.prescriptions[0].patient.identityCode);
    }
    expect(people).toEqual(['010594Y9032', '010594-9032', '010594Y9032']);
    expect(sandbox.callCount - before).toBe(2);
  });

  test('simultaneous equal requests make one call', async () => {
    const [code, before] = [newPatient(), sandbox.callCount];
    sandbox.setLatency(500);
    const answers = await Promise.all(Array.from({ length: 10 }, () => adapter.summary(code)));
    sandbox.setLatency(0);

    expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
    expect(sandbox.callCount - before).toBe(1);
  });

  test('each language has its own body', async () => {
    const routeIn = async (language) =>
      (await adapter.summary(PATIENTS.everyday, { 'Accept-Language': language })).body
        .prescriptions[0].dosage.doses[0].route.display;
    expect(await routeIn('fi')).toBe('suun kautta');
    expect(await routeIn('en-GB')).not.toBe('suun kautta');
  });

  test('with more patients than it holds, every request succeeds within the budget', async () => {
    const small = await startAdapter({
      settings: { cache: { maxMegabytes: 1 } },
      sandbox: { prescriptionsPerPatient: 10 },
    });
    for (let index = 0; index < 40; index += 1)
      expect((await small.summary(generatedIdentityCode(index))).status).toBe(200);
    const bytes = Number(
      /^kanta_adapter_cache_bytes (\d+)/m.exec((await small.get('/metrics')).text)[1],
    );
    expect(bytes).toBeGreaterThan(2 ** 19);
    expect(bytes).toBeLessThanOrEqual(2 ** 20);
    expect((await small.summary(generatedIdentityCode(0))).headers['cache-status']).toContain(
      'miss',
    );
    expect(small.sandbox.connectionCount).toBe(1);
  });
});

describe('an answer that is not what was asked for', () => {
  test.each(['stranger', 'short'])(
    '%s: it is marked incomplete, and outdates what was cached',
    async (fault) => {
      const code = newPatient();
      await adapter.summary(code);
      sandbox.fail(fault);
      const { body } = await adapter.summary(code, FRESH);
      expect(body).toMatchObject({ complete: false, issues: [{ code: 'incomplete' }] });
      expect(body.prescriptions.filter((each) => each.patient.identityCode !== code)).toEqual([]);
      expect((await adapter.summary(code)).headers['cache-status']).toContain('miss');
    },
  );

  test("a stranger's prescription is withheld from a search by document too", async () => {
    const [{ id }] = (await adapter.summary(newPatient())).body.prescriptions;
    sandbox.fail('stranger');
    const { body } = await adapter.search(`identifier=${id}`);
    expect(warningsOf(body).map(({ code }) => code)).toEqual(['incomplete']);
    sandbox.fail('stranger');
    const operation = await adapter.post(
      OPERATION,
      parameters({ name: 'identifier', valueIdentifier: { value: id } }),
    );
    expect(matchesOf(operation.body).map((each) => each.id)).toEqual([id]);
  });

  test("when a prescription's patient can't be told, the patients are asked for singly", async () => {
    const codes = [newPatient(), newPatient()];
    sandbox.fail('untold-patient');
    const { body } = await adapter.summary(codes);
    expect(sandbox.calls.slice(-3).map(({ patients }) => patients.length)).toEqual([2, 1, 1]);
    expect(body.complete).toBe(true);
    expect(new Set(body.prescriptions.map((each) => each.patient.identityCode))).toEqual(
      new Set(codes),
    );
  });

  test("Kanta's own OperationOutcome is a warning, and is not counted", async () => {
    sandbox.fail('outcome-entry');
    const { body } = await adapter.search(`patient.identifier=${PATIENTS.everyday}`, FRESH);
    expect([body.total, matchesOf(body).length, warningsOf(body).length]).toEqual([4, 4, 1]);
  });
});

describe('the summary and the medicines view', () => {
  test('filter by validity here, and by message type in Kanta', async () => {
    const ask = async (filter) =>
      (await adapter.post('/v1/prescriptions/search', { patients: [PATIENTS.statuses], ...filter }))
        .body.prescriptions;
    expect((await ask({ validity: ['expired'] })).map(({ status }) => status)).toEqual(['stopped']);
    expect((await ask({ messageTypes: ['2'] })).map(({ validity }) => validity)).toEqual([
      'cancelled',
    ]);
  });

  test('a filter that leaves out a prescription of unknown validity says so', async () => {
    const { body } = await adapter.post('/v1/prescriptions/search', {
      patients: [PATIENTS.unknowns],
      validity: ['valid'],
    });
    expect(body.issues.at(-1).message).toContain('validity is not known');
  });

  test('medicines have their states, unless the query could hide the deciding prescription', async () => {
    const states = async (filter) =>
      new Set(
        (
          await adapter.post('/v1/medications/search', {
            patients: [PATIENTS.discontinued],
            ...filter,
          })
        ).body.medications.map(({ state }) => state),
      );
    expect(await states({})).toEqual(
      new Set(['in-use', 'paused', 'discontinued', 'no-valid-prescription']),
    );
    expect(await states({ messageTypes: ['1'] })).toEqual(new Set(['unknown']));
  });
});

test('a declared context field and parameter are sent, logged and part of the cache key', async () => {
  const layout = readFileSync(packageFile('mappings/request.yaml'), 'utf8')
    .replace('contextFields: []', 'contextFields: [{ name: consent, header: X-Kanta-Consent }]')
    .replace('  reason: $reason', () => '  reason: $reason\n  consentType: $consent');
  const custom = await startAdapter({
    settings: { mappings: { dir: 'own' } },
    files: { 'own/request.yaml': `${layout}  - { name: since, type: Date }\n` },
    sandbox: { furtherParameters: ['since'] },
  });
  for (const [consent, since] of [
    ['a', '2025'],
    ['a', '2025'],
    ['b', '2025'],
    ['b', '2026'],
  ]) {
    await custom.post(
      OPERATION,
      parameters(patient(PATIENTS.everyday), { name: 'since', valueDate: since }),
      { 'X-Kanta-Consent': consent },
    );
  }
  expect(
    custom.sandbox.calls.map((call) => [
      call.authorization.consentType,
      call.parameters.at(-1).valueDate,
    ]),
  ).toEqual([
    ['a', '2025'],
    ['b', '2025'],
    ['b', '2026'],
  ]);
  const { text } = await custom.post('/v1/audit/export', { format: 'csv' });
  expect(text).toMatch(/""since"":\[\{""value"":""2026"".*""consent"":""b""/);
});

describeWithExamples("Kela's ten prescriptions", () => {
  test('pass through the service whole and valid', async () => {
    const code = newPatient();
    const folder = examplePath('kela-prescriptions');
    const read = (name) => readFileSync(`${folder}/${name}`, 'utf8').replace(/\d{6}A999\w/, code);
    const resources = readdirSync(folder).map((name) => parseJson(read(name)));
    sandbox.load(resources);
    const { body } = await adapter.post(OPERATION, parameters(patient(code)));
    expect(body.total).toBe(10);
    expect(await baseR4Errors(body)).toEqual([]);

    const leaves = (value) =>
      typeof value === 'object'
        ? Object.entries(value).flatMap(([key, child]) =>
            ['id', 'reference'].includes(key) ? [] : leaves(child),
          )
        : [String(value)];
    const sent = JSON.parse(JSON.stringify(resources)).filter(
      ({ resourceType }) => resourceType === 'MedicationRequest',
    );
    matchesOf(body).forEach((served, index) =>
      expect(leaves(served)).toEqual(expect.arrayContaining(leaves(sent[index]))),
    );
  });
});
