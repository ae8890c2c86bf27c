import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createHook } from 'node:async_hooks';
import { brotliCompressSync, deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { generatedAnswer, generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { asClient, matchesOf, PATIENTS, startAdapter, USER } from '../support/adapter.js';
import { exportOf } from '../support/bulk.js';
import { recordsOf } from '../support/records.js';

const MANY = generatedIdentityCode(0);
const SEARCH = `/fhir/MedicationRequest?patient.identifier=${PATIENTS.everyday}`;
const SUMMARY = '/v1/prescriptions/search';
const patients = [PATIENTS.everyday];
let adapter;

/** Unlike fetch, it adds no headers and unpacks nothing. */
const raw = (path, headers) =>
  new Promise((resolve, reject) => {
    const options = { headers: { ...asClient('ehr'), ...USER, ...headers } };
    request(adapter.url + path, options, async (response) =>
      resolve({ headers: response.headers, bytes: await buffer(response) }),
    )
      .on('error', reject)
      .end();
  });

beforeAll(async () => {
  adapter = await startAdapter();
  adapter.sandbox.load([JSON.parse(generatedAnswer(MANY, 30, 1))]);
  await adapter.putList('ward', { patients });
  await adapter.runList('ward');
});

describe('formats', () => {
  test.each([
    ['application/fhir+xml', 406],
    ['application/xml, text/turtle', 406],
    ['application/fhir+xml, application/fhir+json;q=0', 406],
    ['application/fhir+json; fhirVersion=3.0', 406],
    ['application/fhir+json; fhirVersion=4.0', 200],
    ['application/fhir+xml, application/json+fhir;q=0.9', 200],
    ['text/html, image/gif, *; q=.2, */*; q=.2', 200],
    ['application/json; charset=UTF-8', 200],
    ['application/*', 200],
    ['', 200],
  ])('Accept: %s gets %i', async (Accept, status) => {
    for (const path of [SEARCH, '/fhir/metadata', '/fhir/Group'])
      expect([path, (await adapter.get(path, { Accept })).status]).toEqual([path, status]);
  });

  test('_format overrides Accept, both ways', async () => {
    const statusOf = async (format, Accept) =>
      (await adapter.get(`${SEARCH}&_format=${format}`, { Accept })).status;
    expect([
      await statusOf('application/fhir+json', 'application/xml'),
      await statusOf('xml', '*/*'),
    ]).toEqual([200, 406]);
    const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
    expect((await adapter.post(SEARCH.replace('?', '/_search?'), '_format=xml', form)).status).toBe(
      406,
    );
  });

  test('no route refuses _pretty or _format=json', async () => {
    for (const { method, url } of adapter.server.routes) {
      const path = url.replace(/:\w+/g, 'x');
      const statusOf = async (query) =>
        (await adapter.call(method, path + query, method === 'POST' ? { patients } : undefined))
          .status;
      expect([method, url, await statusOf('?_pretty=true&_format=json')]).toEqual([
        method,
        url,
        await statusOf(''),
      ]);
    }
  });

  test('_pretty indents, keeps the digits of decimals, and leaves NDJSON and the cached body alone', async () => {
    const compact = await adapter.post(SUMMARY, { patients: [PATIENTS.dosages] });
    const pretty = await adapter.post(`${SUMMARY}?_pretty=true`, { patients: [PATIENTS.dosages] });
    expect([pretty.text.slice(0, 5), pretty.body]).toEqual(['{\n  "', compact.body]);
    const path = `/fhir/MedicationRequest?patient.identifier=${PATIENTS.everyday}`;
    const decimals = ({ text }) => text.match(/(?<="value": ?)\d+\.\d*0\b/g);
    expect(decimals(await adapter.get(`${path}&_pretty=true`))).toEqual(
      decimals(await adapter.get(path)),
    );
    expect(decimals(await adapter.get(path))).not.toBeNull();
    expect((await adapter.get(`${path}&_pretty=false`)).text).not.toContain('\n');
    const lines = async (query) => (await adapter.get(`/v1/sync/lists/ward/export${query}`)).text;
    expect(await lines('?_pretty=true')).toBe(await lines(''));
  });
});

describe('compression', () => {
  const path = `/fhir/MedicationRequest?patient.identifier=${MANY}`;

  test('shrinks a search tenfold, only on request', async () => {
    const plain = await raw(path);
    const packed = await raw(path, { 'Accept-Encoding': 'br, gzip;q=0.5' });
    expect([plain.headers['content-encoding'], packed.headers['content-encoding']]).toEqual([
      undefined,
      'gzip',
    ]);
    expect([packed.headers.vary, packed.headers.etag]).toEqual([
      'accept-encoding',
      plain.headers.etag,
    ]);
    expect(gunzipSync(packed.bytes)).toEqual(plain.bytes);
    expect(packed.bytes.length * 10).toBeLessThan(plain.bytes.length);
    for (const refusal of ['gzip;q=0', 'identity', 'br'])
      expect((await raw(path, { 'Accept-Encoding': refusal })).bytes).toEqual(plain.bytes);
  });

  test('packs a cached body once', async () => {
    const headers = { 'Accept-Encoding': 'gzip', 'X-Kanta-User-Id': '999901' };
    await raw(path, { ...headers, 'Accept-Encoding': 'identity' });
    let packers = 0;
    // The audit log packs too, so its share is counted beside.
    const packersFor = async (encoding) => {
      packers = 0;
      await raw(path, { ...headers, 'Accept-Encoding': encoding });
      return packers;
    };
    const hook = createHook({
      init: (_id, type) => void (type === 'ZLIB' && (packers += 1)),
    }).enable();
    const counts = [
      await packersFor('identity'),
      await packersFor('gzip'),
      await packersFor('gzip'),
    ];
    hook.disable();
    expect(counts.map((count) => count - counts[0])).toEqual([0, 1, 0]);
  });

  test('packs a stream', async () => {
    const { manifest } = await exportOf(adapter, 'ward');
    const file = new URL(manifest.output[0].url).pathname;
    const packed = await raw(file, { 'Accept-Encoding': 'gzip' });
    expect(gunzipSync(packed.bytes)).toEqual((await raw(file)).bytes);
  });

  const body = JSON.stringify({ patients });
  test.each([
    ['gzip', gzipSync(body), 200],
    ['deflate', deflateSync(body), 200],
    ['br', brotliCompressSync(body), 200],
    ['UTF-8', body, 200],
    ['gzip', body, 400],
    ['gzip', gzipSync(body).subarray(0, 20), 400],
    ['gzip', gzipSync(body + ' '.repeat(2 ** 20)), 413],
    ['zstd', body, 415],
  ])('a body with Content-Encoding: %s (%#)', async (encoding, sent, status) => {
    expect((await adapter.post(SUMMARY, sent, { 'Content-Encoding': encoding })).status).toBe(
      status,
    );
  });

  test("a list's file may be packed too, within its own limit", async () => {
    const file = gzipSync(`${PATIENTS.everyday}${' '.repeat(2 ** 20)}\n`);
    const { body } = await adapter.putList('packed', file, {
      'Content-Type': 'text/plain',
      'Content-Encoding': 'gzip',
    });
    expect(body.patientCount).toBe(1);
  });
});

test('null and an empty list are as if not given, but only in a field that is optional', async () => {
  const { prescriptions } = (await adapter.summary(patients)).body;
  const blanks = {
    setIds: [],
    validity: null,
    documentIds: null,
    prescriberId: null,
    parameters: { identifier: [], statusReason: null },
  };
  expect((await adapter.post(SUMMARY, { patients, ...blanks })).body.prescriptions).toEqual(
    prescriptions,
  );
  const states = async (more) =>
    (await adapter.post('/v1/medications/search', { patients, ...more })).body.medications;
  expect(await states(blanks)).toEqual(await states({}));
  expect((await adapter.post('/v1/audit/search', { from: null, count: null })).status).toBe(200);
  for (const body of [{ patients: [] }, { patients: null }, { patients, setId: null }])
    expect((await adapter.post(SUMMARY, body)).status).toBe(400);
});

test("the audit log's next link takes what clients add to it", async () => {
  const { link } = (await adapter.post('/v1/audit/search', { count: 2 })).body;
  const page = async (added) => (await adapter.get(link[1].url + added)).body.entry;
  expect(await page('&_count=1000&_format=json')).toEqual(await page(''));
  expect(await page('&_count=1')).toEqual((await page('')).slice(0, 1));
});

describe('HEAD', () => {
  const head = async (path) => {
    const id = crypto.randomUUID();
    const answer = await adapter.call('HEAD', path, undefined, { 'X-Request-Id': id });
    const records = (await recordsOf(adapter.storage)).filter(({ requestId }) => requestId === id);
    return { ...answer, records };
  };

  test('tells nothing of the data, and is recorded as a look-up that showed none', async () => {
    const [{ id }] = matchesOf(
      (await adapter.search(`patient.identifier=${PATIENTS.unknowns}&status=unknown`)).body,
    );
    const { manifest } = await exportOf(adapter, 'ward');
    const lists = ['', '/changes', '/export'].map((path) => `/v1/sync/lists/ward${path}`);
    for (const path of [
      SEARCH,
      `/fhir/MedicationRequest/${id}`,
      '/fhir/Group/ward',
      manifest.output[0].url,
      ...lists,
    ]) {
      const { status, headers, records } = await head(path);
      expect([path, status, headers['content-length'], headers.warning]).toEqual([
        path,
        200,
        undefined,
        undefined,
      ]);
      expect(records.map(({ outcome, references }) => [outcome, references])).toEqual([
        ['headers-only', undefined],
      ]);
    }
  });

  test("has the GET's ETag, and leaves the GET's record whole", async () => {
    const { headers } = await head(SEARCH);
    expect((await adapter.get(SEARCH)).headers.etag).toBe(headers.etag);
    expect((await recordsOf(adapter.storage)).at(-1)).toMatchObject({
      outcome: 'success',
      references: { length: 4 },
    });
  });

  test('is refused like a GET, and starts no export', async () => {
    const failed = await head(`/fhir/MedicationRequest?patient.identifier=${PATIENTS.failing}`);
    expect([failed.status, failed.records[0].outcome]).toEqual([502, 'kanta-failed']);
    const { status, headers } = await head('/fhir/Group/ward/$export');
    expect([status, headers.allow, headers['content-location']]).toEqual([
      405,
      'GET, POST',
      undefined,
    ]);
  });
});
