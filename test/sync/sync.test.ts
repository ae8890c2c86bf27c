import { afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { Housekeeping } from '../../src/sync/housekeeping.js';
import { acceptImport } from '../../src/sync/lists/imports.repository.js';
import { Lists } from '../../src/sync/lists/lists.js';
import { Runs } from '../../src/sync/runs/runs.js';
import {
  asClient,
  client,
  NO_USER,
  PATIENTS,
  SECOND_ORGANIZATION,
  serveHere,
  startAdapter,
} from '../support/adapter.js';
import { until } from '../support/cleanup.js';
import { describeOnBothDatabases } from '../support/databases.js';
import { recordsOf } from '../support/records.js';
import { expectNoSecrets } from '../support/secrets.js';
import { startHttpServer } from '../support/servers.js';

const SECRET = `whsec_${Buffer.alloc(32, 7).toString('base64')}`;
/** A webhook is queued as its run ends, and leaves the outbox once it has been received. */
const untilDelivered = ({ storage }) =>
  until(
    async () => !(await storage.db.selectFrom('webhook_outbox').selectAll().executeTakeFirst()),
  );

const realNow = Date.now;
const passHours = (hours) =>
  jest.spyOn(Date, 'now').mockImplementation(() => realNow() + hours * 3_600_000);
afterEach(() => jest.restoreAllMocks());

let next = 0;
const newPatients = (count) => Array.from({ length: count }, () => generatedIdentityCode(next++));

/** A new list, with a reader that follows its feed. */
async function newList(service, patients, options = {}) {
  const name = `list-${next++}`;
  const path = `/v1/sync/lists/${name}`;
  expect((await service.putList(name, { patients, ...options })).status).toBe(201);
  const list = { name, path, cursor: '', run: () => service.runList(name) };
  list.news = async () => {
    const { body } = await service.get(`${path}/changes?after=${list.cursor}`);
    list.cursor = body.next;
    return body.changes;
  };
  list.exported = async () =>
    (await service.get(`${path}/export`)).text
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  list.catchUp = async () => (await list.run(), list.news());
  return list;
}

describeOnBothDatabases('sync', (newDatabase) => {
  const start = async (settings = {}, sandbox = {}) =>
    startAdapter({ settings: { storage: { url: await newDatabase() }, ...settings }, sandbox });
  const rowsOf = (service, table, patient) =>
    service.storage.db
      .selectFrom(table)
      .selectAll()
      .where('patient_hash', '=', service.storage.keys.hash(patient))
      .execute();
  let adapter;
  let sandbox;
  const callsDuring = async (work) => {
    const before = sandbox.calls.length;
    await work();
    return sandbox.calls.slice(before).map(({ patients }) => patients.length);
  };

  beforeAll(async () => {
    adapter = await start();
    ({ sandbox } = adapter);
  });

  describe('a list', () => {
    test('has defaults, and shows its patients only to its own user', async () => {
      const { path } = await newList(adapter, [' 010594y9032', '010594Y9032'], {
        schedule: '30 3 * * *',
      });
      const { body } = await adapter.get(path);
      expect(body).toMatchObject({
        patients: ['010594Y9032'],
        patientCount: 1,
        pendingCount: 1,
        timeZone: 'Europe/Helsinki',
        nextRunAt: expect.stringMatching(/:30:00/),
      });
      expect(Math.round((Date.parse(body.expiresAt) - Date.now()) / 86_400_000)).toBe(30);
      for (const headers of [NO_USER, { 'X-Kanta-User-Id': '2' }])
        expect((await adapter.get(path, headers)).text).not.toContain('010594');
    });

    test('does not exist for another client, and gives no results to another user or reason', async () => {
      const { path, run } = await newList(adapter, newPatients(1));
      const { id } = await run();
      for (const route of [
        'GET ',
        'DELETE ',
        'POST /runs',
        `GET /runs/${id}`,
        'GET /changes',
        'GET /export',
      ]) {
        const [method, tail] = route.split(' ');
        expect([
          route,
          (await adapter.call(method, path + tail, undefined, asClient('other'))).status,
        ]).toEqual([route, 404]);
      }
      for (const tail of ['/changes', '/export']) {
        for (const header of ['X-Kanta-User-Id', 'X-Kanta-Reason', 'X-Kanta-Unit-Id'])
          expect((await adapter.get(path + tail, { [header]: '2' })).status).toBe(403);
      }
    });

    test("starts anew under another user, with nothing of the last one's", async () => {
      const patients = newPatients(1);
      const list = await newList(adapter, patients);
      await list.catchUp();
      const successor = { 'X-Kanta-User-Id': '2' };
      expect((await adapter.putList(list.name, { patients }, successor)).body.isRestarted).toBe(
        true,
      );
      expect((await adapter.get(`${list.path}/changes`, successor)).body).toMatchObject({
        changes: [],
        pendingCount: 1,
      });
      expect(
        (await adapter.get(`${list.path}/changes?after=${list.cursor}`, successor)).status,
      ).toBe(410);
      expect((await adapter.get(`${list.path}/export`, successor)).status).toBe(409);
    });

    test('takes a file, keeps its schedule, and is untouched by a bad one', async () => {
      const { name, path } = await newList(adapter, newPatients(1), { schedule: '30 3 * * *' });
      const upload = (text) =>
        adapter.putList(name, Buffer.from(text, 'latin1'), { 'Content-Type': 'text/csv' });
      expect((await upload(`Nimi;Henkilötunnus\r\nÅsa;${PATIENTS.minor}\r\n`)).body.schedule).toBe(
        '30 3 * * *',
      );
      expect((await upload(`${PATIENTS.everyday}\n010594-9033`)).body).toMatchObject({
        status: 400,
        detail: expect.stringContaining('line 2'),
      });
      expect((await adapter.get(path)).body.patients).toEqual([PATIENTS.minor]);
    });

    test.each([
      [{ patients: [PATIENTS.minor, '010594-9033'] }, 'patients[1]'],
      [{ schedule: 'nightly' }, 'schedule'],
      [{ timeZone: 'Finland' }, 'timeZone'],
      [{ expiresAt: '2020-01-01' }, 'expiresAt'],
      [{ webhook: 'https://unnamed.example/hook' }, 'webhook'],
    ])('with %j is refused', async (body, field) => {
      expect((await adapter.putList('refused', { patients: [], ...body })).body).toMatchObject({
        status: 400,
        field,
      });
    });

    test('purges a dropped patient, and when deleted all of them, but not the audit log', async () => {
      const [dropped, kept] = newPatients(2);
      const list = await newList(adapter, [dropped, kept]);
      await list.run();
      const traces = async (patient) => {
        const tables = ['sync_patients', 'sync_snapshots', 'sync_changes'];
        const stored = await Promise.all(
          tables.map(async (table) => (await rowsOf(adapter, table, patient)).length > 0),
        );
        return [
          ...stored,
          (await recordsOf(adapter.storage, { patient })).length > 0,
          (await adapter.summary(patient)).headers['cache-status'].includes('hit'),
        ];
      };
      await adapter.putList(list.name, { patients: [kept] });
      expect([await traces(dropped), await traces(kept)]).toEqual([
        [false, false, false, true, false],
        Array(5).fill(true),
      ]);
      expect((await adapter.call('DELETE', list.path)).status).toBe(204);
      expect(await traces(kept)).toEqual([false, false, false, true, false]);
    });
  });

  describe('a long list', () => {
    test('that a crash left half written is whole before it runs', async () => {
      const list = await newList(adapter, newPatients(2));
      const { id } = await adapter.server.app.get(Lists).get('ehr', list.name);
      const wanted = newPatients(3);
      await acceptImport(adapter.storage.db, adapter.storage.keys, id, wanted);
      expect((await list.run()).patients.total).toBe(3);
      expect((await adapter.get(list.path)).body.patients).toEqual(wanted.toSorted());
    });

    test('that is put twice at once ends as one of the two, while clinicians are served', async () => {
      const versions = [newPatients(1500), newPatients(1500)];
      const { name, path } = await newList(adapter, []);
      const answers = await Promise.all([
        ...versions.map((patients) => adapter.putList(name, { patients })),
        adapter.summary(PATIENTS.minor),
      ]);
      expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
      expect(versions.map((patients) => patients.toSorted())).toContainEqual(
        (await adapter.get(path)).body.patients,
      );
      expect((await adapter.call('DELETE', path)).status).toBe(204);
    });
  });

  describe('a run', () => {
    test('does not bring back a list that was deleted during its call', async () => {
      const { path } = await newList(adapter, [PATIENTS.slow]);
      const before = sandbox.callCount;
      const { id } = (await adapter.post(`${path}/runs`)).body;
      await until(() => sandbox.callCount > before);
      await adapter.call('DELETE', path);
      await until(async () =>
        (await recordsOf(adapter.storage)).some(({ requestId }) => requestId === id),
      );
      await until(async () =>
        (await adapter.summary(PATIENTS.slow)).headers['cache-status'].includes('miss'),
      );
      expect(await rowsOf(adapter, 'sync_snapshots', PATIENTS.slow)).toEqual([]);
    });

    test('asks for 20 patients a call, audits each, and warms the cache for its own user alone', async () => {
      const patients = newPatients(45);
      const list = await newList(adapter, patients);
      let run;
      expect((await callsDuring(async () => (run = await list.run()))).sort()).toEqual([20, 20, 5]);
      expect(run).toMatchObject({
        state: 'succeeded',
        patients: { total: 45, done: 45, failed: 0 },
      });
      const records = (await recordsOf(adapter.storage)).filter(
        ({ requestId }) => requestId === run.id,
      );
      expect(records.map(({ patient }) => patient).sort()).toEqual(patients.toSorted());

      const warm = await adapter.summary(patients[7]);
      const direct = await adapter.summary(patients[7], { 'X-Kanta-User-Id': '2' });
      expect([warm, direct].map(({ headers }) => headers['cache-status'])).toEqual([
        'kanta-adapter; hit',
        'kanta-adapter; fwd=miss',
      ]);
      expect(warm.body.prescriptions).toEqual(direct.body.prescriptions);
    });

    test.each(['rejected', 'failing'])(
      'splits a batch until the %s patient stands alone',
      async (name) => {
        const list = await newList(adapter, [...newPatients(19), PATIENTS[name]]);
        let run;
        // A 500 is tried twice at each of six sizes, and a witness may come before each try.
        expect(
          (await callsDuring(async () => (run = await list.run()))).length,
        ).toBeLessThanOrEqual(name === 'rejected' ? 11 : 30);
        expect(run).toMatchObject({
          state: 'partial',
          patients: { total: 20, done: 19, failed: 1 },
        });
        expect((await adapter.get(list.path)).body.failures).toEqual([
          { patient: PATIENTS[name], cause: run.error },
        ]);
        expect((await list.exported()).at(-1).issue[0]).toMatchObject({
          code: 'incomplete',
          diagnostics: expect.stringContaining('answer: 1.'),
        });
      },
    );

    test.each(['error-500', 'short', 'stranger', 'empty-body'])(
      'makes no change of a failed or incomplete answer: %s',
      async (fault) => {
        const service = await start({ sync: { outageSeconds: 1 } });
        const list = await newList(service, newPatients(3));
        await list.catchUp();
        service.sandbox.fail(fault, Infinity);
        const run = await list.run().finally(() => service.sandbox.recover());
        expect(run).toMatchObject({ state: 'failed', patients: { done: 0, failed: 3 } });
        expect((await service.get(`${list.path}/changes?after=${list.cursor}`)).body).toMatchObject(
          { changes: [], failingCount: 3 },
        );
        expect(await list.catchUp()).toEqual([]);
      },
    );

    test("asks singly when a prescription's patient can't be told", async () => {
      const list = await newList(adapter, newPatients(3));
      sandbox.fail('untold-patient');
      expect(await callsDuring(list.run)).toEqual([3, 1, 1, 1]);
    });

    test('never overlaps itself', async () => {
      const { path } = await newList(adapter, [PATIENTS.slow]);
      const started = await Promise.all([1, 2, 3].map(() => adapter.post(`${path}/runs`)));
      expect(
        new Set(started.map(({ status, headers }) => `${status} ${headers.location}`)).size,
      ).toBe(1);
      await adapter.finished(started[0].headers.location);
    });

    test('of an empty list succeeds', async () => {
      expect((await (await newList(adapter, [])).run()).state).toBe('succeeded');
    });
  });

  describe('the feed', () => {
    test('tells each kind of change once, by set id', async () => {
      const [patient] = newPatients(1);
      const list = await newList(adapter, [patient]);
      expect(new Set((await list.catchUp()).map(({ type }) => type))).toEqual(new Set(['new']));
      let setId;
      for (const [change, type] of [
        ['prescribe', 'new'],
        ['reorder'],
        ['correct', 'corrected'],
        ['dispense', 'dispensed'],
        ['reserve', 'updated'],
        ['deny', 'no-longer-visible'],
        ['allow', 'new'],
        ['discontinue', 'discontinued'],
        ['expire', 'expired'],
        ['prescribe', 'new'],
        ['cancel', 'cancelled'],
      ]) {
        const changed = sandbox.change(patient, change, change === 'prescribe' ? undefined : setId);
        ({ setId } = changed);
        expect([change, await list.catchUp()]).toEqual([
          change,
          type ? [{ type, patient, ...changed, at: expect.any(String) }] : [],
        ]);
      }
    });

    test('neither skips nor repeats while workers write', async () => {
      const list = await newList(adapter, newPatients(120));
      let isRunning = true;
      const running = list.run().finally(() => (isRunning = false));
      const followed = [];
      for (let cursor = '', isDone = false; !isDone;) {
        const wasRunning = isRunning;
        const { body } = await adapter.get(`${list.path}/changes?limit=17&after=${cursor}`);
        followed.push(...body.changes);
        [cursor, isDone] = [body.next, !wasRunning && !body.hasMore];
      }
      await running;
      expect(followed).toEqual(await list.news());
      expect(followed.map(({ id }) => id).sort()).toEqual(
        (await list.exported()).map(({ id }) => id).sort(),
      );
    });
  });

  test('the export keeps decimals, tells warnings, and is audited for each patient', async () => {
    const list = await newList(adapter, [PATIENTS.everyday, PATIENTS.quantityTypes]);
    await list.run();
    const { text, headers } = await adapter.get(`${list.path}/export`);
    expect([text.includes('"value":0.50'), text.includes('OperationOutcome')]).toEqual([
      true,
      true,
    ]);
    expect((await adapter.get(`${list.path}/export?warnings=false`)).text).not.toContain(
      'OperationOutcome',
    );
    const records = (await recordsOf(adapter.storage)).filter(
      ({ requestId, patient }) => patient && requestId === headers['x-request-id'],
    );
    expect(records.map(({ prescriptions }) => prescriptions.length).sort()).toEqual([4, 5]);
  });

  test('nothing of all that is readable', () =>
    expectNoSecrets(
      adapter,
      adapter.logs,
      Array.from({ length: 30 }, (_, back) => generatedIdentityCode(next - 1 - back)),
    ));

  describe('what is kept', () => {
    test("a snapshot serves its own context's requests for older data, until Kanta refuses", async () => {
      const service = await start({ cache: { ttlSeconds: 0 } });
      await (await newList(service, [PATIENTS.everyday])).run();
      const ask = (directives, headers) =>
        service.summary(PATIENTS.everyday, { 'Cache-Control': directives, ...headers });
      service.sandbox.fail('error-500', Infinity);
      expect((await ask('max-age=600')).body).toMatchObject({
        complete: true,
        issues: [{ message: expect.stringContaining('seconds old') }],
      });
      expect((await ask('stale-if-error=600')).text).toContain('"value":0.50');
      expect([
        (await ask()).status,
        (await ask('max-age=600', { 'X-Kanta-Reason': '2' })).status,
      ]).toEqual([502, 502]);
      service.sandbox.fail('html-403', Infinity);
      await ask();
      expect((await ask('max-age=600')).status).toBe(502);
    });

    test("of older data, the newest is served, be it another process's snapshot", async () => {
      const runner = await start();
      const reader = await serveHere(runner, { KANTA_ADAPTER__SYNC__WORKERS: '0' });
      const list = await newList(runner, [PATIENTS.contained]);
      await reader.summary(PATIENTS.contained);
      passHours(0.05);
      runner.sandbox.change(PATIENTS.contained, 'cancel');
      await list.run();
      const { body } = await reader.summary(PATIENTS.contained, { 'Cache-Control': 'max-age=600' });
      expect([body.prescriptions[0].validity, runner.sandbox.callCount]).toEqual(['cancelled', 2]);
    });

    test('snapshots, changes and lists go when their time is up, and an expired cursor says so', async () => {
      const service = await start({ sync: { changeDays: 2 } });
      const [patient] = newPatients(1);
      const list = await newList(service, [patient]);
      await list.news();
      await list.run();
      const after = async (hours, table) => {
        passHours(hours);
        await service.server.app.get(Housekeeping).run();
        return (await rowsOf(service, table, patient)).length;
      };
      expect([await after(23, 'sync_snapshots'), await after(25, 'sync_snapshots')]).toEqual([
        1, 0,
      ]);
      expect((await service.get(`${list.path}/export`)).status).toBe(409);
      expect(await after(49, 'sync_changes')).toBe(0);
      expect((await service.get(`${list.path}/changes?after=${list.cursor}`)).body).toMatchObject({
        status: 410,
        detail: expect.stringContaining('expired'),
      });
      expect([
        await after(29 * 24, 'sync_patients'),
        await after(31 * 24, 'sync_patients'),
      ]).toEqual([1, 0]);
    });

    test('with retention 0 there are no snapshots, and changes are still found', async () => {
      const service = await start({ sync: { snapshotHours: 0 } });
      const list = await newList(service, [PATIENTS.everyday]);
      await list.catchUp();
      service.sandbox.change(PATIENTS.everyday, 'cancel');
      expect(await list.catchUp()).toMatchObject([{ type: 'cancelled' }]);
      expect([
        await rowsOf(service, 'sync_snapshots', PATIENTS.everyday),
        (await service.get(`${list.path}/export`)).status,
      ]).toEqual([[], 409]);
    });
  });

  test('runs that were missed while down happen once', async () => {
    const first = await start();
    const { path } = await newList(first, newPatients(1), { schedule: '30 3 * * *' });
    await first.close();
    passHours(5 * 24);
    const service = await serveHere(first);
    const runs = async () => (await service.get(`${path}/runs`)).body.runs;
    await until(async () => (await runs())[0]?.state === 'succeeded');
    await service.server.app.get(Runs).startDue();
    expect(await runs()).toHaveLength(1);
  });

  test('a list stops asking when the settings withdraw its organisation', async () => {
    const first = await start();
    const { name } = await newList(first, newPatients(1));
    await first.close();
    const service = await serveHere(first, {
      KANTA_ADAPTER__CLIENTS: JSON.stringify([client('ehr', undefined, [SECOND_ORGANIZATION])]),
    });
    expect([(await service.runList(name)).state, service.sandbox.callCount]).toEqual(['failed', 0]);
  });

  test('a webhook is signed, holds no patient data, and is retried across a restart', async () => {
    const received = [];
    let status = 500;
    const url = await startHttpServer((request, response) =>
      response.writeHead(status).end(String(received.push(request))),
    );
    const first = await start({
      webhooks: [{ name: 'ehr-hook', url, secret: SECRET, clients: ['ehr'] }],
    });
    expect(
      (await first.putList('theirs', { patients: [], webhook: 'ehr-hook' }, asClient('other')))
        .status,
    ).toBe(400);
    const list = await newList(first, [PATIENTS.everyday], { webhook: 'ehr-hook' });
    await list.run();
    await until(() => received.length > 0);
    await first.close();
    status = 204;
    const service = await serveHere(first);
    await untilDelivered(service);

    const { body, headers } = received.at(-1);
    const message = new Webhook(SECRET).verify(body, headers);
    expect(message).toEqual({
      type: 'sync.changes',
      timestamp: expect.any(String),
      data: { list: list.name, cursor: expect.any(String) },
    });
    expect([received.length > 1, headers['webhook-id']]).toEqual([
      true,
      received[0].headers['webhook-id'],
    ]);
    expect(
      (await service.get(`${list.path}/changes?after=${message.data.cursor}`)).body.changes,
    ).toHaveLength(4);

    const count = received.length;
    await service.runList(list.name);
    await untilDelivered(service);
    expect(received).toHaveLength(count);
  });
});

test('a run keeps to its rate', async () => {
  const service = await startAdapter({ settings: { sync: { callsPerSecond: 2, batchSize: 1 } } });
  const list = await newList(service, newPatients(50));
  const startedAt = performance.now();
  await service.post(`${list.path}/runs`);
  await until(() => service.sandbox.callCount >= 3);
  expect(service.sandbox.callCount).toBeLessThanOrEqual(1 + (performance.now() - startedAt) / 500);
});

test('a run waits while people need the calls to Kanta', async () => {
  const service = await startAdapter({ settings: { kanta: { maxConcurrent: 2 } } });
  const list = await newList(service, newPatients(1));
  const person = service.summary(PATIENTS.slow);
  await until(() => service.sandbox.callCount === 1);
  await Promise.all([list.run(), person]);
  const actions = (await recordsOf(service.storage)).map(({ action }) => action);
  expect(actions.indexOf('sync-fetch')).toBeGreaterThan(actions.indexOf('summary'));
});
