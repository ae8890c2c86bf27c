import { expect, test } from '@jest/globals';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import {
  SANDBOX_ORGANIZATION_ID,
  SANDBOX_PRESCRIBER_ID,
  TEST_PATIENTS,
} from '../../../src/sandbox/register/patients.js';
import {
  ASKER,
  call,
  documentId,
  find,
  messageType,
  patient,
  prescriber,
  prescriptionsIn,
  search,
  setId,
  start,
  unit,
} from '../client.js';

const named = (name) => patient(TEST_PATIENTS[name].identityCode);
const idsOf = (prescriptions) => prescriptions.map(({ id }) => id);

test('no match is a total of 0 without entries', async () => {
  const { json } = await search(await start(), [named('noPrescriptions')]);
  expect(json).toEqual({ resourceType: 'Bundle', type: 'searchset', total: 0 });
});

test('repeats combine with OR and different parameters with AND', async () => {
  const sandbox = await start();
  const count = async (...list) => (await search(sandbox, list)).json.total;
  const [{ id }] = await find(sandbox, [named('everyday')]);
  expect(await count(named('everyday'), named('statuses'), named('everyday'))).toBe(10);
  expect(await count(named('everyday'), named('statuses'), messageType('2'))).toBe(1);
  expect(await count(named('statuses'), messageType('2'), messageType('3'))).toBe(2);
  expect(await count(named('everyday'), documentId(id))).toBe(1);
  expect(await count(named('statuses'), documentId(id))).toBe(0);
  expect(await count(named('everyday'), prescriber(SANDBOX_PRESCRIBER_ID))).toBe(4);
  expect(await count(named('everyday'), prescriber('999002'))).toBe(0);
  expect(await count(named('everyday'), unit(SANDBOX_ORGANIZATION_ID))).toBe(4);
  expect(await count(named('everyday'), unit('1.2.246.10.99999999.20.2'))).toBe(0);
});

test('an id alone finds a generated prescription in a sandbox that never served it', async () => {
  const codes = [generatedIdentityCode(123_456), '010594Y9032'];
  const wanted = await find(await start({ prescriptionsPerPatient: 1 }), codes.map(patient));
  const list = [
    documentId(wanted[0].id),
    setId(wanted[1].id),
    documentId('1.2.246.10.99999999.93.7.1'),
  ];
  expect(await find(await start(), list)).toEqual(wanted);
});

test('a denied prescription is shown only to its prescriber and its organisation', async () => {
  const sandbox = await start();
  const seenBy = (who, list = [named('denials')]) =>
    find(sandbox, list, { asker: { ...ASKER, ...who } });
  const all = await seenBy({ user: { ...ASKER.user, id: SANDBOX_PRESCRIBER_ID } });
  expect(all).toHaveLength(2);
  expect(await seenBy({ serviceRequester: { id: SANDBOX_ORGANIZATION_ID } })).toEqual(all);
  expect(await seenBy({})).toEqual([all[0]]);
  expect(await seenBy({}, [documentId(all[1].id)])).toEqual([]);
});

test('relative next links lead through every prescription once, for the same asker only', async () => {
  const whole = await find(await start(), [named('quantityTypes')]);
  const sandbox = await start({ pageSize: 2 });
  const pages = [(await search(sandbox, [named('quantityTypes')])).json];
  while (pages.at(-1).link)
    pages.push((await call(sandbox, { path: pages.at(-1).link[0].url })).json);
  expect(pages.map(({ total }) => total)).toEqual([5, 5, 5]);
  expect(idsOf(pages.flatMap(prescriptionsIn))).toEqual(idsOf(whole));
  const other = { path: pages[0].link[0].url, asker: { ...ASKER, reason: '2' } };
  expect((await call(sandbox, other)).status).toBe(401);
});

test('the rejected and the failing patient spoil any batch that holds them', async () => {
  const sandbox = await start();
  expect((await search(sandbox, [named('everyday'), named('rejected')])).status).toBe(400);
  expect((await search(sandbox, [named('everyday'), named('failing')])).status).toBe(500);
});

test.each([
  ['the slow patient', 0, 'slow'],
  ['latency', 60_000, 'contained'],
])('%s holds one answer back while others are served', async (_, latency, name) => {
  const sandbox = await start({ recordCalls: true });
  sandbox.setLatency(latency);
  const held = search(sandbox, [named(name)]).catch(() => 'cut off');
  while (!sandbox.calls[0]?.patients.length) await new Promise((done) => setTimeout(done, 5));
  sandbox.setLatency(0);
  expect(await find(sandbox, [named('everyday')])).toHaveLength(4);
  await sandbox.close();
  expect(await held).toBe('cut off');
});
