import { beforeAll, describe, expect, test } from '@jest/globals';
import Fastify from 'fastify';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { get } from 'node:https';
import { json } from 'node:stream/consumers';
import { installHooks } from '../../src/api/http/fastify.js';
import { verifyDisclosureProvenance } from '../../src/index.js';
import { createCertificates } from '../../src/sandbox/certificates.js';
import { INPUTS } from '../profiles/inputs.js';
import { asClient, client, matchesOf, PATIENTS, startAdapter, USER } from '../support/adapter.js';

const SUMMARY = '/v1/prescriptions/search';
const BODY = JSON.stringify({ patients: [PATIENTS.everyday] });
const signing = generateKeyPairSync('ec', { namedCurve: 'P-256' });

let adapter;
beforeAll(async () => {
  const only = ['prescriptions', 'sync', 'audit', 'operations'].map((scope) =>
    client(scope, [scope]),
  );
  adapter = await startAdapter({
    settings: {
      clients: [client('ehr'), { ...client('slow'), requestsPerSecond: 2 }, ...only],
      operations: { statusOpenTo: 'nobody', metricsOpenTo: 'nobody' },
      profiles: { signingKeyFile: 'signing.key' },
    },
    files: { 'signing.key': signing.privateKey.export({ type: 'pkcs8', format: 'pem' }) },
  });
});

describe('access', () => {
  test('a route that declares no access cannot be added', () => {
    const fastify = Fastify();
    installHooks(fastify, { settings: { server: { trustedProxies: [] } } });
    expect(() => fastify.get('/forgotten', () => 'data')).toThrow('declares no access rule');
  });

  test('only routes without patient data are open to anyone', () => {
    const open = adapter.server.routes
      .filter(({ access }) => access.allow === 'anyone')
      .map(({ url }) => url);
    expect(open).toContain('/health/live');
    expect(
      open.filter(
        (url) =>
          !/^\/(health\/|docs|viewer|$|openapi\.json|fhir\/(metadata|\.well-known\/|(Structure|Operation)Definition\/))/.test(
            url,
          ),
      ),
    ).toEqual([]);
  });

  test('every other route refuses no key, a wrong key and every scope but its own', async () => {
    for (const { method, url, access } of adapter.server.routes.filter(
      (route) => route.access.allow !== 'anyone',
    )) {
      const statusAs = async (headers) =>
        (await adapter.call(method, url.replace(/:\w+/g, 'x'), undefined, headers)).status;
      expect([
        url,
        await statusAs({ Authorization: undefined }),
        await statusAs(asClient('nobody')),
      ]).toEqual([url, 401, 401]);
      const needed = access.allow === 'operator' ? 'operations' : access.allow;
      for (const scope of ['prescriptions', 'sync', 'audit', 'operations']) {
        const isForbidden = (await statusAs(asClient(scope))) === 403;
        expect([url, scope, isForbidden]).toEqual([
          url,
          scope,
          needed !== 'any-client' && scope !== needed,
        ]);
      }
    }
  });

  test('a client past its rate gets 429, and others are served', async () => {
    const answers = await Promise.all(
      Array.from({ length: 20 }, () => adapter.summary(PATIENTS.everyday, asClient('slow'))),
    );
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 429]));
    expect(answers.find(({ status }) => status === 429).headers['retry-after']).toBe('1');
    expect((await adapter.summary(PATIENTS.everyday)).status).toBe(200);
  });

  test('a caller is refused before its body is read', async () => {
    const headers = { ...USER, 'Content-Type': 'application/json', 'Content-Length': 100 };
    const unfinished = request(adapter.url + SUMMARY, { method: 'POST', headers });
    unfinished.on('error', () => undefined).flushHeaders();
    expect((await once(unfinished, 'response'))[0].statusCode).toBe(401);
    unfinished.destroy();
  });

  test('a context header that is given twice is refused', async () => {
    const headers = {
      ...asClient('ehr'),
      ...USER,
      'X-Kanta-User-Id': ['1', '2'],
      'Content-Type': 'application/json',
    };
    const [response] = await once(
      request(adapter.url + SUMMARY, { method: 'POST', headers }).end(BODY),
      'response',
    );
    expect(response.resume().statusCode).toBe(400);
  });

  test('our own port can speak TLS', async () => {
    const { ca, server } = await createCertificates();
    const secure = await startAdapter({
      settings: { server: { tls: { cert: 'own.pem', key: 'own.key' } } },
      files: { 'own.pem': server.cert, 'own.key': server.key },
    });
    const [response] = await once(get(`${secure.url}/health/ready`, { ca: ca.cert }), 'response');
    expect(response.resume().statusCode).toBe(200);
  });
});

describe('bodies and errors', () => {
  test.each(['', '\ufeff'])(
    'FHIR JSON with a charset is parsed, with or without a byte-order mark',
    async (mark) => {
      const { status } = await adapter.post(SUMMARY, mark + BODY, {
        'Content-Type': 'application/fhir+json; charset=UTF-8',
      });
      expect(status).toBe(200);
    },
  );

  test.each([
    [400, 'not valid JSON', BODY.slice(0, -2), 'application/json'],
    [400, 'it is empty', '', 'application/json'],
    [400, 'nested more than', '['.repeat(500) + ']'.repeat(500), 'application/json'],
    [400, 'not UTF-8', Buffer.from([0x22, 0xe4, 0x22]), 'application/json'],
    [413, 'at most 1048576 bytes', ' '.repeat(2 ** 20 + 1), 'application/json'],
    [415, 'Content-Type', BODY, 'text/xml'],
    [415, 'Content-Type', BODY, 'nonsense'],
  ])('%i for "%s", in the format of the route', async (status, cause, body, type) => {
    const problem = await adapter.post(SUMMARY, body, { 'Content-Type': type });
    expect(problem.headers['content-type']).toContain('application/problem+json');
    expect(problem.body).toMatchObject({
      status,
      detail: expect.stringContaining(cause),
      requestId: problem.headers['x-request-id'],
    });
    const outcome = await adapter.post(
      '/fhir/MedicationRequest/$get-prescriptions-metadata',
      body,
      { 'Content-Type': type },
    );
    expect([outcome.status, outcome.body.issue[0].diagnostics]).toEqual([
      status,
      problem.body.detail,
    ]);
  });

  test('a route that has no use for a body limits it too', async () => {
    const { status } = await adapter.post('/v1/sync/lists/none/runs', ' '.repeat(2 ** 20 + 1));
    expect(status).toBe(413);
  });

  test('a body without a stated length is cut off at the limit too', async () => {
    const headers = { ...asClient('ehr'), ...USER, 'Content-Type': 'application/json' };
    const sending = request(adapter.url + SUMMARY, { method: 'POST', headers }).on(
      'error',
      () => undefined,
    );
    sending.write(' '.repeat(2 ** 20 + 1));
    expect((await once(sending, 'response'))[0].resume().statusCode).toBe(413);
  });

  test('a body without a stated length is read whole from its pieces', async () => {
    const headers = { ...asClient('ehr'), ...USER, 'Content-Type': 'application/json' };
    const sending = request(adapter.url + SUMMARY, { method: 'POST', headers });
    for (const character of BODY) sending.write(character);
    const [response] = await once(sending.end(), 'response');
    expect((await json(response)).prescriptions).toEqual(
      (await adapter.post(SUMMARY, BODY)).body.prescriptions,
    );
    expect(response.statusCode).toBe(200);
  });

  test('a request that was understood before is refused with another type or a wrong key', async () => {
    expect((await adapter.post(SUMMARY, BODY)).status).toBe(200);
    expect((await adapter.post(SUMMARY, BODY, { 'Content-Type': 'text/xml' })).status).toBe(415);
    expect((await adapter.post(SUMMARY, BODY, asClient('nobody'))).status).toBe(401);
  });

  test('each wrong field is named', async () => {
    const { body } = await adapter.post(SUMMARY, { patient: PATIENTS.everyday, validity: 'valid' });
    expect(body.errors.map(({ field }) => field)).toEqual(['patient', 'patients', 'validity']);
  });

  test.each([
    [404, `/fhir/Patient/${PATIENTS.everyday}`],
    [404, `/fhir/MedicationRequest/${PATIENTS.everyday}`],
    [404, `/${PATIENTS.everyday}?a=1`],
    [400, `/fhir/MedicationRequest/${PATIENTS.everyday}%ff`],
    [400, `/v1/sync/lists/${PATIENTS.everyday}`],
  ])('%i for %s repeats no part of the URL', async (status, path) => {
    const answer = await adapter.get(path, { 'X-Request-Id': PATIENTS.everyday });
    expect([answer.status, answer.text]).toEqual([
      status,
      expect.stringContaining(answer.headers['x-request-id']),
    ]);
    expect(answer.text + adapter.logs.join()).not.toContain(PATIENTS.everyday);
  });

  test("the caller's request id is kept, and logged with the route's pattern", async () => {
    const { headers } = await adapter.search(`patient.identifier=${PATIENTS.everyday}`, {
      'X-Request-Id': 'ehr-42',
    });
    await adapter.get('/health/live');
    expect(headers['x-request-id']).toBe('ehr-42');
    expect(adapter.logs.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({
        requestId: 'ehr-42',
        route: '/fhir/MedicationRequest',
        status: 200,
        client: 'ehr',
      }),
    );
  });
});

test('metrics tell of latency, the cache, Kanta, repairs, unknowns and the certificate', async () => {
  for (const name of ['slips', 'slips', 'unknowns']) await adapter.summary(PATIENTS[name]);
  const { text } = await adapter.get('/metrics', asClient('operations'));
  for (const sample of [
    'request_seconds_count{route="/v1/prescriptions/search",status="200"',
    'answers_total{source="cache"',
    'kanta_call_seconds_count{outcome="success"',
    'repairs_total{kind="',
    'unknowns_total{kind="code",name="urn:oid:',
    'unknowns_total{kind="extension",name="http',
    'certificate_expiry_timestamp_seconds ',
  ]) {
    expect(text).toContain(`\nkanta_adapter_${sample}`);
  }
});

describe('$validate and building', () => {
  const VALIDATE = '/fhir/MedicationRequest/$validate';
  const errorsIn = ({ body }) =>
    body.issue
      .filter(({ severity }) => severity === 'error')
      .map(({ expression }) => expression[0]);

  test('a resource is validated bare or in Parameters, and is not repaired', async () => {
    const [served] = matchesOf(
      (await adapter.search(`patient.identifier=${PATIENTS.everyday}`)).body,
    );
    const resource = { ...served, meta: undefined, intent: 'plan' };
    const parameter = [
      { name: 'resource', resource },
      { name: 'profile', valueUri: served.meta.profile[0] },
    ];
    expect(errorsIn(await adapter.post(VALIDATE, served))).toEqual([]);
    expect(
      errorsIn(await adapter.post(`${VALIDATE}?profile=MetaDataMedicationRequest`, resource)),
    ).toEqual(['MedicationRequest.intent']);
    expect(
      errorsIn(await adapter.post(VALIDATE, { resourceType: 'Parameters', parameter })),
    ).toEqual(['MedicationRequest.intent']);
    expect(
      errorsIn(await adapter.post(VALIDATE, { ...served, category: served.category[0] })),
    ).toContain('MedicationRequest.category');
  });

  test('an unknown profile or another type is refused, and never passes', async () => {
    expect(
      (await adapter.post(`${VALIDATE}?profile=lost`, { resourceType: 'MedicationRequest' }))
        .status,
    ).toBe(400);
    expect((await adapter.post(VALIDATE, { resourceType: 'Patient' })).status).toBe(400);
  });

  test.each(Object.keys(INPUTS))('%s is built, and then validates', async (profile) => {
    const { status, body } = await adapter.post(`/v1/build/${profile}`, INPUTS[profile]);
    expect(status).toBe(200);
    expect(
      errorsIn(await adapter.post(`/fhir/${body.resourceType}/$validate?profile=${profile}`, body)),
    ).toEqual([]);
    expect((await adapter.post(`/v1/build/${profile}`, { wrong: 1 })).body).toMatchObject({
      status: 400,
      field: 'wrong',
    });
  });

  test('a disclosure is signed with the configured key, and refused without one', async () => {
    const build = (service) =>
      service.post('/v1/build/disclosure-provenance', INPUTS['disclosure-provenance']);
    expect(await verifyDisclosureProvenance((await build(adapter)).body, signing.publicKey)).toBe(
      true,
    );
    expect((await build(await startAdapter())).body).toMatchObject({
      status: 501,
      detail: expect.stringContaining('signingKeyFile'),
    });
  });
});
