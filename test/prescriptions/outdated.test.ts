import { expect, test } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import {
  SANDBOX_ORGANIZATION_ID,
  SANDBOX_PRESCRIBER_ID,
} from '../../src/sandbox/register/patients.js';
import { Housekeeping } from '../../src/sync/housekeeping.js';
import { PATIENTS, prepare, serveHere, startAdapter } from '../support/adapter.js';
import { sleep, until } from '../support/cleanup.js';
import { passSeconds } from '../support/clock.js';
import {
  describeOnBothDatabases,
  describeWithPostgres,
  newPostgres,
} from '../support/databases.js';
import { serveInProcess } from '../support/processes.js';
import { startRelay } from '../support/servers.js';

const patient = PATIENTS.contained;
const NO_CACHE = { 'Cache-Control': 'no-cache' };
const OLDER = { 'Cache-Control': 'max-age=900' };
const COLLEAGUE = { 'X-Kanta-User-Id': '2' };
const validityIn = ({ body }) => body.prescriptions[0].validity;
const isHit = ({ headers }) => headers['cache-status'].includes('hit');
const exported = async (service) =>
  (await service.get('/v1/sync/lists/ward/export')).text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))
    .map(({ status, issue }) => status ?? issue[0].code);

describeOnBothDatabases('older data', (newDatabase) => {
  const start = async (settings = {}) =>
    startAdapter({ settings: { storage: { url: await newDatabase() }, ...settings } });
  async function synced(patients = [patient], settings) {
    const service = await start(settings);
    await service.putList('ward', { patients });
    await service.runList('ward');
    return service;
  }

  test.each([
    ['the same user', NO_CACHE],
    ['a colleague', COLLEAGUE],
    ['a request that keeps nothing', { 'Cache-Control': 'no-store' }],
  ])(
    'that %s has seen cancelled comes from no snapshot, also after a restart and a day',
    async (_, headers) => {
      const first = await synced();
      first.sandbox.change(patient, 'cancel');
      expect(validityIn(await first.summary(patient, headers))).toBe('cancelled');
      await first.close();

      const service = await serveHere(first);
      service.sandbox.fail('error-500');
      expect((await service.summary(patient, OLDER)).status).toBe(502);
      passSeconds(23 * 3600);
      await service.server.app.get(Housekeeping).run();
      expect(await exported(service)).toEqual(['incomplete']);
      await service.runList('ward');
      expect(await exported(service)).toEqual(['cancelled']);
    },
  );

  test('stands while newer answers agree, or differ only by what another user may see', async () => {
    const service = await synced([PATIENTS.denials]);
    const { sandbox } = service;
    sandbox.change(PATIENTS.denials, 'reorder');
    const prescriber = await service.summary(PATIENTS.denials, {
      'X-Kanta-User-Id': SANDBOX_PRESCRIBER_ID,
    });
    const { id } = prescriber.body.prescriptions[1];
    expect((await service.get(`/fhir/MedicationRequest/${id}`)).status).toBe(404);
    await service.post('/v1/prescriptions/search', {
      patients: [PATIENTS.denials],
      messageTypes: ['2'],
    });
    sandbox.fail('html-403');
    await service.summary(PATIENTS.denials, COLLEAGUE);
    sandbox.fail('reject-400');
    await service.summary([PATIENTS.denials, patient]);
    await service.summary(PATIENTS.denials, NO_CACHE);
    expect(await exported(service)).toEqual(['active']);
  });

  test('goes when a read by id finds the prescription denied, whatever the login', async () => {
    const service = await synced();
    const { id } = service.sandbox.change(patient, 'deny');
    const read = await service.get(`/fhir/MedicationRequest/${id}`, { 'X-Kanta-Auth-Method': '2' });
    expect([read.status, await exported(service)]).toEqual([404, ['incomplete']]);
    expect((await service.summary(patient, OLDER)).body.prescriptions).toEqual([]);
  });

  test.each([
    [{ messageTypes: ['1', '3'] }, 'cancel'],
    [{ prescriberId: SANDBOX_PRESCRIBER_ID }, 'deny'],
    [{ prescribingUnitId: SANDBOX_ORGANIZATION_ID }, 'deny'],
  ])('goes when the filter %j should have found it, after a %s', async (filter, change) => {
    const service = await synced();
    service.sandbox.change(patient, change);
    const { body } = await service.post('/v1/prescriptions/search', {
      patients: [patient],
      ...filter,
    });
    expect([body.prescriptions, await exported(service)]).toEqual([[], ['incomplete']]);
    expect(isHit(await service.summary(patient, OLDER))).toBe(false);
  });

  test('that says "no prescriptions" goes when a colleague sees a new one', async () => {
    const service = await synced([PATIENTS.noPrescriptions]);
    service.sandbox.change(PATIENTS.noPrescriptions, 'prescribe');
    await service.summary(PATIENTS.noPrescriptions, COLLEAGUE);
    expect(await exported(service)).toEqual(['incomplete']);
    expect((await service.summary(PATIENTS.noPrescriptions)).body.prescriptions).toHaveLength(1);
  });

  test('of a filtered query goes when the whole answer holds something that it may lack', async () => {
    const service = await start();
    const cancellations = async () =>
      (await service.post('/v1/prescriptions/search', { patients: [patient], messageTypes: ['2'] }))
        .body.prescriptions;
    expect(await cancellations()).toEqual([]);
    service.sandbox.change(patient, 'cancel');
    await service.summary(patient);
    expect(await cancellations()).toHaveLength(1);
  });

  test('is gone from another process within two seconds of a newer answer, a refusal or a purge', async () => {
    const patients = [0, 1, 2, 3].map(generatedIdentityCode);
    const [changed, refused, purged] = patients;
    const one = await start();
    const other = await serveInProcess(one.config);
    await one.putList('ward', { patients: [purged] });
    for (const each of patients) await other.summary(each);

    one.sandbox.change(changed, 'cancel');
    await one.summary(changed);
    one.sandbox.fail('html-403');
    await one.summary(refused);
    await one.call('DELETE', '/v1/sync/lists/ward');
    await sleep(2000);
    const hits = [];
    for (const each of patients) hits.push(isHit(await other.summary(each, OLDER)));
    expect(hits).toEqual([false, false, false, true]);
  });

  test('is not served by a process that was frozen while it became outdated', async () => {
    const one = await start();
    const other = await serveInProcess(one.config);
    await other.summary(patient);
    other.child.kill('SIGSTOP');
    one.sandbox.change(patient, 'cancel');
    await one.summary(patient);
    const waiting = other.summary(patient, OLDER);
    await sleep(2000);
    other.child.kill('SIGCONT');
    expect(validityIn(await waiting)).toBe('cancelled');
  });

  /** Starts a call whose first answers each arrive only after a colleague has seen a change. */
  async function overtake(service, startSlowCall, changes = ['cancel']) {
    const { sandbox } = service;
    sandbox.setLatency(4000);
    const slow = startSlowCall();
    for (const [index, change] of changes.entries()) {
      await until(() => sandbox.calls[2 * index]?.patients.length);
      sandbox.setLatency(0);
      sandbox.change(patient, change);
      await service.summary(patient, { ...COLLEAGUE, ...NO_CACHE });
      sandbox.setLatency(index < changes.length - 1 ? 4000 : 0);
    }
    return slow;
  }

  test('that arrives late is asked for again', async () => {
    const service = await start();
    expect(validityIn(await overtake(service, () => service.summary(patient)))).toBe('cancelled');
    expect(validityIn(await service.summary(patient))).toBe('cancelled');
  });

  test('that arrives late twice is not served', async () => {
    const service = await start();
    const late = await overtake(service, () => service.summary(patient), ['dispense', 'cancel']);
    expect(late).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
  });

  test('that arrives late in a run is neither cached nor exported', async () => {
    const service = await start();
    await service.putList('ward', { patients: [patient] });
    await overtake(service, () => service.runList('ward'));
    expect(await exported(service)).toEqual(['incomplete']);
    expect(validityIn(await service.summary(patient, OLDER))).toBe('cancelled');
  });

  test('leaves no observations behind when nothing is left for them to supersede', async () => {
    const service = await synced([patient, PATIENTS.everyday]);
    await service.summary(PATIENTS.minor);
    await service.get('/fhir/MedicationRequest/1.2.3');
    await service.call('DELETE', '/v1/sync/lists/ward');
    const count = async () =>
      (await service.storage.db.selectFrom('observations').selectAll().execute()).length;
    expect(await count()).toBe(6);
    passSeconds(301);
    await service.server.app.get(Housekeeping).run();
    expect(await count()).toBe(0);
  });
});

describeWithPostgres('a replica that has lost the database', () => {
  test('serves nothing from its cache, then or afterwards', async () => {
    const url = await newPostgres();
    const relay = await startRelay(url);
    const one = await startAdapter({ settings: { storage: { url } } });
    const other = await serveHere(one, { KANTA_ADAPTER__STORAGE__URL: relay.url });
    await other.summary(patient);
    relay.cut();
    one.sandbox.change(patient, 'cancel');
    await one.summary(patient);
    expect((await other.summary(patient, OLDER)).status).toBe(503);
    passSeconds(2);
    relay.mend();
    await until(async () => (await other.get('/health/ready')).status === 200);
    expect(validityIn(await other.summary(patient, OLDER))).toBe('cancelled');
  });
});

test('with every retention at 0, no identity code of a purged list stays in memory', async () => {
  const settings = { cache: { ttlSeconds: 0, maxStaleSeconds: 0 }, sync: { snapshotHours: 0 } };
  const { config, dir, sandbox } = await prepare({ settings });
  const env = { NODE_OPTIONS: '--heapsnapshot-signal=SIGUSR2' };
  const service = await serveInProcess(config, { env, cwd: dir });
  const patients = Array.from({ length: 20 }, (_, index) => generatedIdentityCode(index));
  await service.putList('ward', { patients });
  await service.runList('ward');
  sandbox.fail('error-500', 2);
  for (const each of patients) await service.summary(each);
  await service.call('DELETE', '/v1/sync/lists/ward');
  // The runtime holds on to each connection's last message, and to the last text that it matched.
  await service.summary(PATIENTS.minor);

  service.child.kill('SIGUSR2');
  const name = await until(() => readdirSync(dir).find((file) => file.endsWith('.heapsnapshot')));
  // The snapshot is written on the main thread, so the next answer comes after its end.
  await service.get('/health/live');
  const heap = readFileSync(join(dir, name), 'latin1');
  expect(heap).toContain('Testi EHR');
  expect(patients.filter((each) => heap.includes(each))).toEqual([]);
});
