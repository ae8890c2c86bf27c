import { beforeAll, expect, test } from '@jest/globals';
import { AdapterClient, AdapterError, stringifyJson } from '../../src/index.js';
import { INPUTS } from '../profiles/inputs.js';
import { keyOf, PATIENTS, startAdapter } from '../support/adapter.js';
import { until } from '../support/cleanup.js';
import { startHttpServer } from '../support/servers.js';

const user = { userId: '999900', userName: 'Åsa Määttä', authMethod: '1', reason: '1' };
const query = { patients: [PATIENTS.everyday] };

let adapter;
let client;
beforeAll(async () => {
  adapter = await startAdapter();
  client = new AdapterClient({ baseUrl: `${adapter.url}/`, token: async () => keyOf('ehr') });
});

test('searches as the user, and keeps decimals', async () => {
  expect(
    stringifyJson(await client.searchPrescriptions(user, query, { language: 'en' })),
  ).toContain('"value":0.50');
  expect(
    (await client.searchMedications(user, query, { cacheControl: 'no-cache' })).medications,
  ).toHaveLength(4);
  expect(adapter.sandbox.calls.map(({ authorization }) => authorization.user.name)).toEqual([
    'Åsa Määttä',
    'Åsa Määttä',
  ]);
});

test('follows a list from its creation to its deletion', async () => {
  await client.putList(user, 'osasto-ä', query);
  const { id } = await client.startRun('osasto-ä');
  await until(async () => (await client.getRun('osasto-ä', id)).state === 'succeeded');
  const { changes, next } = await client.getChanges(user, 'osasto-ä');
  expect([changes.length, (await client.getChanges(user, 'osasto-ä', next)).changes]).toEqual([
    4,
    [],
  ]);
  await client.deleteList('osasto-ä');
  await expect(client.getList('osasto-ä')).rejects.toMatchObject({ status: 404 });
});

test('builds a profile', async () => {
  expect((await client.build('self-care-plan', INPUTS['self-care-plan'])).resourceType).toBe(
    'CarePlan',
  );
});

test("throws the service's problem, and never takes another page for an answer", async () => {
  await expect(
    client.searchPrescriptions(user, { patients: [PATIENTS.rejected] }),
  ).rejects.toMatchObject({
    status: 422,
    requestId: expect.any(String),
    problem: { kantaCodes: [{ code: '4Y00007' }] },
  });
  const portal = new AdapterClient({
    baseUrl: await startHttpServer((_, response) => response.end('<html>')),
    token: 'x',
  });
  await expect(portal.searchPrescriptions(user, query)).rejects.toThrow(AdapterError);
});
