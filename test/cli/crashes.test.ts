import { expect, test } from '@jest/globals';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync } from 'node:fs';
import { packageFile } from '../../src/files/mappings.js';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { callsTo, PATIENTS, prepare } from '../support/adapter.js';
import { cleanUp, until } from '../support/cleanup.js';
import {
  describeOnBothDatabases,
  describeWithPostgres,
  newPostgres,
} from '../support/databases.js';
import { runCommand, serveInProcess } from '../support/processes.js';
import { open, recordsOf } from '../support/records.js';
import { expectNoSecrets } from '../support/secrets.js';
import { freePort } from '../support/servers.js';

const SLOW_TEST_MS = 600_000;
const PATIENT_LIST = Array.from({ length: 60 }, (_, index) => generatedIdentityCode(index));
const SYNC = { batchSize: 5, leaseSeconds: 4 };
const SANDBOX = { latencyMs: 600, prescriptionsPerPatient: 2 };
const changesOf = async (service) =>
  (await service.get('/v1/sync/lists/ward/changes')).body.changes;

describeOnBothDatabases('after kill -9', (newDatabase) => {
  test(
    'under load, every answered request has its record and the log verifies',
    async () => {
      const prepared = await prepare({
        settings: { storage: { url: await newDatabase() }, limits: { requestsPerSecond: 100_000 } },
      });
      const answered = [];
      const logs = [];
      for (const round of [1, 2, 3]) {
        const service = await serveInProcess(prepared.config);
        const askUntilCut = async (patient) => {
          for (;;) {
            const { status, headers } = await service.summary(patient);
            expect(status).toBe(200);
            if (answered.push(headers['x-request-id']) === round * 300)
              service.child.kill('SIGKILL');
          }
        };
        const endings = await Promise.allSettled(
          [PATIENTS.everyday, ...PATIENT_LIST.slice(0, 15)].map(askUntilCut),
        );
        expect(endings.map(({ reason }) => reason.name)).toEqual(Array(16).fill('TypeError'));
        await service.ended;
        logs.push(service.stderr);
      }
      const recorded = new Set(
        (await recordsOf(await open(prepared.config))).map(({ requestId }) => requestId),
      );
      expect(answered.length).toBeGreaterThanOrEqual(900);
      expect(answered.filter((id) => !recorded.has(id))).toEqual([]);
      expect(await runCommand(['audit', 'verify', '--config', prepared.config])).toMatchObject({
        status: 0,
      });
      await expectNoSecrets(
        { ...prepared, ...(await serveInProcess(prepared.config)) },
        logs,
        PATIENT_LIST.slice(0, 15),
      );
    },
    SLOW_TEST_MS,
  );

  test(
    'a run resumes, and tells each change once',
    async () => {
      const { config, sandbox } = await prepare({
        settings: { storage: { url: await newDatabase() }, sync: SYNC },
        sandbox: SANDBOX,
      });
      const first = await serveInProcess(config);
      await first.putList('ward', { patients: PATIENT_LIST });
      const { id } = (await first.post('/v1/sync/lists/ward/runs')).body;
      await until(async () => (await changesOf(first)).length >= 20);
      const finished = new Set((await changesOf(first)).map(({ patient }) => patient));
      await first.stop('SIGKILL');
      const callsBefore = sandbox.calls.length;

      const second = await serveInProcess(config);
      expect(await second.finished(`/v1/sync/lists/ward/runs/${id}`)).toMatchObject({
        state: 'succeeded',
        patients: { total: 60, done: 60 },
      });
      const ids = (await changesOf(second)).map((change) => change.id);
      expect([ids.length, new Set(ids).size]).toEqual([120, 120]);
      const askedAfter = sandbox.calls.slice(callsBefore).flatMap(({ patients }) => patients);
      expect(askedAfter.length).toBeGreaterThan(0);
      expect(askedAfter.filter((patient) => finished.has(patient))).toEqual([]);
    },
    SLOW_TEST_MS,
  );
});

describeWithPostgres('two replicas', () => {
  test(
    'with one killed mid-run, make one run for each tick and tell each change once',
    async () => {
      const { config, sandbox } = await prepare({
        settings: { storage: { url: await newPostgres() }, sync: SYNC },
        sandbox: SANDBOX,
      });
      const [doomed, survivor] = await Promise.all([
        serveInProcess(config),
        serveInProcess(config),
      ]);
      const runsOf = async (name) =>
        (await survivor.get(`/v1/sync/lists/${name}/runs`)).body.runs.toReversed();
      const finishedRuns = async (name) =>
        (await runsOf(name)).filter(({ finishedAt }) => finishedAt);

      // Both replicas race for each tick of this list, whose runs end at once.
      await doomed.putList('empty', { patients: [], schedule: '* * * * * *' });
      await until(async () => (await finishedRuns('empty')).length >= 4);
      const ticks = (await runsOf('empty')).map(({ scheduledFor }) => scheduledFor);
      expect(new Set(ticks).size).toBe(ticks.length);
      expect((doomed.stderr + survivor.stderr).match(/"level":"error".*/g)).toBeNull();

      // A run of this one takes longer than its interval.
      await doomed.putList('ward', { patients: PATIENT_LIST, schedule: '* * * * * *' });
      await until(async () => (await finishedRuns('ward')).length >= 1);
      for (const service of [doomed, survivor])
        expect((await service.get('/metrics')).text).toContain(
          'sync_patients_total{outcome="done"}',
        );
      const shared = await survivor.summary(PATIENT_LIST[0], { 'Cache-Control': 'max-age=600' });
      expect(shared.headers['cache-status']).toContain('hit');

      const added = PATIENT_LIST.map((patient) => sandbox.change(patient, 'prescribe').id);
      const calls = sandbox.callCount;
      await until(() => sandbox.callCount >= calls + 6);
      await doomed.stop('SIGKILL');
      const finished = (await finishedRuns('ward')).length;
      await until(async () => (await finishedRuns('ward')).length >= finished + 2);

      const runs = await finishedRuns('ward');
      expect(runs.map(({ state, patients }) => [state, patients.done])).toEqual(
        runs.map(() => ['succeeded', 60]),
      );
      runs
        .slice(1)
        .forEach((run, index) => expect(run.createdAt >= runs[index].finishedAt).toBe(true));
      const ids = (await changesOf(survivor)).map(({ id }) => id);
      expect([ids.length, new Set(ids).size]).toEqual([180, 180]);
      expect(ids).toEqual(expect.arrayContaining(added));
      expect(await runCommand(['audit', 'verify', '--config', config])).toMatchObject({
        status: 0,
      });
    },
    SLOW_TEST_MS,
  );
});

test('SIGTERM lets a request under way finish, and the process then ends by itself', async () => {
  const { config, sandbox } = await prepare();
  const service = await serveInProcess(config);
  const underWay = service.summary(PATIENTS.slow);
  await until(() => sandbox.callCount === 1);
  expect([await service.stop('SIGTERM'), (await underWay).status]).toEqual([0, 200]);
  expect(
    service.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg)
      .at(-1),
  ).toBe('Stopped');
});

test('after SIGTERM the service reports unready and serves on, so a rolling restart loses nothing', async () => {
  const { config } = await prepare({ settings: { server: { unreadySeconds: 4 } } });
  const service = await serveInProcess(config);
  const statuses = [];
  let isInRotation = true;
  const callers = PATIENT_LIST.slice(0, 8).map(async (patient) => {
    while (isInRotation) statuses.push((await service.summary(patient)).status);
  });
  await until(() => statuses.length > 50);
  service.child.kill('SIGTERM');
  await until(async () => (await service.get('/health/ready')).status === 503);
  expect((await service.get('/health/ready')).body.status).toBe('draining');
  expect(await service.summary(PATIENTS.everyday)).toMatchObject({
    status: 200,
    headers: { connection: 'close' },
  });
  isInRotation = false;
  await Promise.all(callers);
  expect([[...new Set(statuses)], (await service.ended)[0]]).toEqual([[200], 0]);
});

test('SIGHUP leaves the service running', async () => {
  const service = await serveInProcess((await prepare()).config);
  service.child.kill('SIGHUP');
  await service.printed('stderr', /SIGHUP is ignored/);
  expect((await service.summary(PATIENTS.everyday)).status).toBe(200);
});

(existsSync('/dev/full') ? test : test.skip)(
  'a log that cannot be written stops nothing',
  async () => {
    const port = await freePort();
    const { config } = await prepare({ settings: { server: { port } } });
    const child = spawn(
      process.execPath,
      [packageFile('dist/cli/main.js'), 'serve', '--config', config],
      {
        stdio: ['ignore', 'ignore', openSync('/dev/full', 'w')],
      },
    );
    cleanUp(() => child.kill('SIGKILL'));
    const { summary } = callsTo(`http://127.0.0.1:${port}`);
    await until(() => summary(PATIENTS.everyday).catch(() => false));
    // Enough lines to fill the log's buffer several times.
    for (let count = 0; count < 200; count += 1)
      expect((await summary(PATIENTS.everyday)).status).toBe(200);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  },
);
