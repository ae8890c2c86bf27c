import { beforeAll, describe, expect, test } from '@jest/globals';
import { asClient, matchesOf, NO_USER, PATIENTS, startAdapter } from '../../support/adapter.js';
import { download, settled } from '../../support/bulk.js';
import { recordsOf } from '../../support/records.js';

const EXPORT = '/fhir/Group/ward/$export';
const parameters = (...parameter) => ({ resourceType: 'Parameters', parameter });
let adapter;

beforeAll(async () => {
  adapter = await startAdapter();
  for (const name of ['ward', 'yö_vuoro'])
    await adapter.putList(name, { patients: [PATIENTS.everyday] });
  await adapter.runList('ward');
});

describe('Groups', () => {
  const namesOf = async (query, headers) =>
    matchesOf((await adapter.get(`/fhir/Group?${query}`, headers)).body).map(({ name }) => name);

  test("are the client's own lists, by id or by name", async () => {
    expect(await namesOf('')).toEqual(['ward', 'yö_vuoro']);
    expect(await namesOf('_id=ward,none')).toEqual(['ward']);
    expect(await namesOf('identifier=|yö_vuoro')).toEqual(['yö_vuoro']);
    expect(await namesOf('', asClient('other'))).toEqual([]);
    expect((await adapter.get('/fhir/Group/ward', asClient('other'))).status).toBe(404);
    expect((await adapter.get('/fhir/Group?member=1')).status).toBe(400);
  });

  test('are counted, and paged by links that take a _count', async () => {
    const { total, entry } = (await adapter.get('/fhir/Group?_summary=count')).body;
    const { link } = (await adapter.get('/fhir/Group?_count=1')).body;
    expect([total, entry, await namesOf(`${link[1].url.split('?')[1]}&_count=1000`)]).toEqual([
      2,
      undefined,
      ['yö_vuoro'],
    ]);
  });

  test('have a valid id where the name is none, and answer to both', async () => {
    const { body } = await adapter.get('/fhir/Group/yö_vuoro');
    expect(body.id).toMatch(/^[A-Za-z\d.-]{1,64}$/);
    expect((await adapter.get(`/fhir/Group/${body.id}`)).body).toEqual(body);
  });

  test("show their members only to the list's own user, and record that", async () => {
    for (const headers of [NO_USER, { 'X-Kanta-User-Id': '2' }]) {
      const { body } = await adapter.get('/fhir/Group/ward', headers);
      expect([body.quantity, body.member, body.meta.tag[0].code]).toEqual([
        1,
        undefined,
        'SUBSETTED',
      ]);
    }
    expect((await adapter.get('/fhir/Group')).text).not.toContain(PATIENTS.everyday);
    const { member } = (await adapter.get('/fhir/Group/ward')).body;
    expect(member[0].entity.identifier.value).toBe(PATIENTS.everyday);
    expect((await recordsOf(adapter.storage)).at(-1)).toMatchObject({
      action: 'group-read',
      query: { list: 'ward' },
    });
  });
});

describe('a kick-off', () => {
  const manifestOf = async (answer) =>
    (await settled(adapter, (await answer).headers['content-location'])).body;

  test('by POST takes its parameters from the body, the URL or neither', async () => {
    const later = new Date(Date.now() + 1000).toISOString();
    const body = parameters(
      { name: '_since', valueInstant: later },
      { name: '_type', valueString: 'MedicationRequest' },
    );
    const manifests = [
      adapter.post(EXPORT, body),
      adapter.post(`${EXPORT}?_since=${later}`),
      adapter.post(EXPORT.replace('$', '%24')),
    ];
    const counts = (await Promise.all(manifests.map(manifestOf))).map(
      ({ output }) => output.length,
    );
    expect(counts).toEqual([0, 0, 1]);
  });

  test.each([
    ['_type=Patient', 'must name MedicationRequest'],
    ['_type=MedicationRequest&_type=Patient', 'names other types'],
    ['_typeFilter=MedicationRequest?status=active', '_typeFilter is not supported'],
    ['_outputFormat=text/csv', '_outputFormat must be'],
    ['_since=yesterday', '_since must be a time'],
    ['_since=2026&_since=2027', 'only once'],
  ])('with %s is 400', async (query, cause) => {
    const { status, text } = await adapter.get(`${EXPORT}?${query}`);
    expect([status, text]).toEqual([400, expect.stringContaining(cause)]);
  });

  test.each([
    [{ resourceType: 'Bundle' }],
    [{ resourceType: 'Parameters', parameter: {} }],
    [parameters(null)],
    [parameters({ name: '_since' })],
    [parameters({ name: 'patient', valueReference: { identifier: { value: PATIENTS.everyday } } })],
  ])('with the body %j is 400', async (body) => {
    const { status, text } = await adapter.post(EXPORT, body);
    expect([status, text.includes(PATIENTS.everyday)]).toEqual([400, false]);
  });

  test('that is lenient ignores what is not supported, says so, and keeps no identity code', async () => {
    const query = `_type=Patient,MedicationRequest&patient=${PATIENTS.everyday}`;
    const manifest = await manifestOf(
      adapter.get(`${EXPORT}?${query}`, { Prefer: 'respond-async, handling=lenient' }),
    );
    const [{ issue }] = await download(adapter, manifest.error);
    expect([manifest.output.length, issue.map(({ code }) => code)]).toEqual([
      1,
      ['not-supported', 'not-supported'],
    ]);
    expect(manifest.request).not.toContain(PATIENTS.everyday);
  });

  test('is 409 when no snapshots are kept', async () => {
    const service = await startAdapter({ settings: { sync: { snapshotHours: 0 } } });
    await service.putList('ward', { patients: [] });
    expect((await service.get(EXPORT)).status).toBe(409);
  });
});
