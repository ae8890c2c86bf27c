import { describe, expect, test } from '@jest/globals';
import { generatedIdentityCode as patient } from '../../src/sandbox/register/generate.js';
import { asClient, PATIENTS, prepare, serveHere, startAdapter } from '../support/adapter.js';
import { sleep, until } from '../support/cleanup.js';
import { passSeconds } from '../support/clock.js';
import { describeOnBothDatabases } from '../support/databases.js';
import { NO_PRESCRIPTIONS, startPlainKanta } from '../support/plain-kanta.js';
import { startRelay } from '../support/servers.js';

const FRESH = { 'Cache-Control': 'no-cache' };
const numbers = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);
const statusesOf = async (answers) => (await Promise.all(answers)).map(({ status }) => status);

async function start(limits = {}, settings = {}) {
  const kanta = await startPlainKanta();
  const adapter = await startAdapter({
    settings: { kanta: { ...kanta.settings, ...limits }, ...settings },
  });
  return { kanta, adapter };
}

/** Makes Kanta keep its answers until the test lets them go. */
function holdAnswers(kanta) {
  const held = [];
  kanta.answer = (response) => held.push(response);
  return {
    held,
    release: (count) => held.splice(0, count).map((one) => one.end(NO_PRESCRIPTIONS)),
  };
}

describe('Retry-After', () => {
  const date = (seconds) => new Date(Date.UTC(2001, 0, 1, 0, 0, seconds)).toUTCString();

  test.each([
    ['in seconds', 429, { 'Retry-After': '120' }, 120],
    ['with a 503', 503, { 'Retry-After': '120' }, 120],
    ["as a date by Kanta's own clock", 429, { 'Retry-After': date(120), Date: date(0) }, 120],
    ['past the cap', 429, { 'Retry-After': '86400' }, 300],
  ])('%s is passed on, and no call is made before it', async (_, status, headers, seconds) => {
    const { kanta, adapter } = await start({ retries: 2 });
    kanta.fail(status, headers);
    expect(await adapter.summary(patient(0))).toMatchObject({
      status: 502,
      headers: { 'retry-after': String(seconds) },
    });
    kanta.recover();
    passSeconds(60);
    const refused = await adapter.summary(patient(1));
    expect([refused.status, kanta.calls.length]).toEqual([503, 1]);
    expect(Number(refused.headers['retry-after'])).toBeLessThanOrEqual(seconds - 60);
    passSeconds(seconds - 60);
    expect((await adapter.summary(patient(1))).status).toBe(200);
  });

  test.each(['soon', '-5', '1.5', '0', date(0)])('of "%s" holds nothing back', async (value) => {
    const { kanta, adapter } = await start();
    kanta.fail(429, { 'Retry-After': value });
    await adapter.summary(patient(0));
    kanta.recover();
    expect((await adapter.summary(patient(0))).status).toBe(200);
  });

  test('holds back the calls that were already waiting', async () => {
    const { kanta, adapter } = await start({ maxConcurrent: 1, maxQueued: 3 });
    const { held } = holdAnswers(kanta);
    const answers = numbers(5).map((index) => adapter.summary(patient(index)));
    await Promise.race(answers);
    await until(() => held.length === 1);
    held[0].writeHead(429, { 'Retry-After': '60' }).end();
    expect((await statusesOf(answers)).sort()).toEqual([502, 503, 503, 503, 503]);
    expect(kanta.calls).toHaveLength(1);
  });

  test('leaves stale-if-error serving', async () => {
    const { kanta, adapter } = await start();
    await adapter.summary(patient(0));
    kanta.fail(429, { 'Retry-After': '200' });
    passSeconds(100);
    const ask = () => adapter.summary(patient(0), { 'Cache-Control': 'stale-if-error=600' });
    for (const { body } of [await ask(), await ask()])
      expect(body.issues[0].message).toContain('seconds old');
    expect(kanta.calls).toHaveLength(2);
  });

  describeOnBothDatabases('that one replica was told', (newDatabase) => {
    test("binds the others' people and runs", async () => {
      const { kanta, adapter } = await start({}, { storage: { url: await newDatabase() } });
      kanta.fail(429, { 'Retry-After': '200' });
      await adapter.summary(patient(0));
      kanta.recover();
      const other = await serveHere(adapter);
      await other.putList('ward', { patients: [patient(1)] });
      const { location } = (await other.post('/v1/sync/lists/ward/runs')).headers;
      expect((await other.summary(patient(0))).status).toBe(503);
      await until(async () => (await other.get(location)).body.pause);
      expect(kanta.calls).toHaveLength(1);
      passSeconds(200);
      expect((await other.finished(location)).state).toBe('succeeded');
    });
  });
});

test.each([400, 401, 404, 500])(
  'a trial call that gets %i leaves the circuit open',
  async (status) => {
    const { kanta, adapter } = await start({ circuit: { failures: 2, openSeconds: 600 } });
    kanta.fail(500);
    for (const index of [0, 1]) await adapter.summary(patient(index));
    passSeconds(600);
    kanta.fail(status);
    await adapter.summary(patient(2));
    expect([kanta.calls.length, (await adapter.get('/health/ready')).body.kanta]).toEqual([
      3,
      'circuit-open',
    ]);
  },
);

test('a trial call that Kanta rejects costs the next caller nothing', async () => {
  const { kanta, adapter } = await start({ circuit: { failures: 2, openSeconds: 600 } });
  kanta.fail(500);
  for (const index of [0, 1]) await adapter.summary(patient(index));
  passSeconds(600);
  kanta.fail(400);
  await adapter.summary(patient(2));
  kanta.recover();
  expect((await adapter.summary(patient(3))).status).toBe(200);
});

describe('a firewall that has forgotten 20 idle connections', () => {
  async function behindFirewall() {
    const prepared = await prepare({ sandbox: { latencyMs: 500 } });
    const firewall = await startRelay(prepared.sandbox.baseUrl);
    const adapter = await serveHere(prepared, { KANTA_ADAPTER__KANTA__BASE_URL: firewall.url });
    await until(async () => {
      await Promise.all(numbers(20).map((index) => adapter.summary(patient(index), FRESH)));
      return prepared.sandbox.connectionCount >= 20;
    });
    prepared.sandbox.setLatency(0);
    firewall.forget();
    return adapter;
  }

  test('goes unnoticed by callers one after another', async () => {
    const adapter = await behindFirewall();
    const statuses = [];
    for (const index of numbers(8, 100))
      statuses.push((await adapter.summary(patient(index))).status);
    expect(statuses).toEqual(Array(8).fill(200));
  });

  test('goes unnoticed by callers at once', async () => {
    const adapter = await behindFirewall();
    const answers = numbers(20, 100).map((index) => adapter.summary(patient(index)));
    expect(await statusesOf(answers)).toEqual(Array(20).fill(200));
  });
});

test('a Kanta that cuts every connection gets one further call, however many were idle', async () => {
  const { kanta, adapter } = await start();
  const { held, release } = holdAnswers(kanta);
  const warming = numbers(10).map((index) => adapter.summary(patient(index)));
  await until(() => held.length === 10);
  release(10);
  await Promise.all(warming);
  kanta.answer = (response) => response.socket.resetAndDestroy();
  expect([(await adapter.summary(PATIENTS.everyday)).status, kanta.calls.length]).toEqual([
    502, 12,
  ]);
});

describe('the queue', () => {
  test('moves on after calls have timed out in it', async () => {
    const limits = { maxConcurrent: 1, timeoutMs: 4000, circuit: { failures: 100 } };
    const { kanta, adapter } = await start(limits);
    const { held } = holdAnswers(kanta);
    const doomed = numbers(60).map((index) => adapter.summary(patient(index)));
    await until(() => held.length === 1);
    await sleep(3000);
    const later = adapter.summary(PATIENTS.everyday);
    kanta.answer = (response, { patients }) =>
      patients.includes(PATIENTS.everyday) && response.end(NO_PRESCRIPTIONS);
    await Promise.all(doomed);
    expect((await later).status).toBe(200);
  });

  test("keeps room for a quiet client beside another's burst", async () => {
    const { kanta, adapter } = await start({ maxQueued: 20, timeoutMs: 200_000 });
    const { held, release } = holdAnswers(kanta);
    const burst = numbers(60).map((index) => adapter.summary(patient(index)));
    expect((await Promise.race(burst)).status).toBe(503);
    await until(() => held.length >= 26);
    kanta.recover();
    expect((await adapter.summary(PATIENTS.everyday, asClient('other'))).status).toBe(200);
    release(60);
    await Promise.all(burst);
  });

  test('lets clients take turns, and turns the greedy one away first', async () => {
    const { kanta, adapter } = await start({ maxConcurrent: 1, maxQueued: 4, timeoutMs: 200_000 });
    const { release } = holdAnswers(kanta);
    let refused = 0;
    const burst = numbers(6).map(async (index) => {
      if ((await adapter.summary(patient(index))).status === 503) refused += 1;
    });
    await until(() => refused === 1);
    const quiet = adapter.summary(PATIENTS.everyday, asClient('other'));
    await Promise.race([quiet, until(() => refused === 2)]);
    kanta.recover();
    release(1);
    expect((await quiet).status).toBe(200);
    await Promise.all(burst);
    expect(kanta.calls.slice(0, 3).flatMap(({ patients }) => patients)).toContain(
      PATIENTS.everyday,
    );
  });
});
