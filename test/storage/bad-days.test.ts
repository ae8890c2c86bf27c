import { expect, jest, test } from '@jest/globals';
import { sql } from 'kysely';
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '../../src/files/mappings.js';
import { PrescriptionsService } from '../../src/prescriptions/prescriptions.service.js';
import { generatedIdentityCode as patient } from '../../src/sandbox/register/generate.js';
import { PATIENTS, prepare, serveHere, startAdapter } from '../support/adapter.js';
import { cleanUp, until } from '../support/cleanup.js';
import { describeWithPostgres, newPostgres, queryPostgres } from '../support/databases.js';
import { temporaryFolder } from '../support/folders.js';
import { serveInProcess } from '../support/processes.js';
import { open, recordsOf, verifyLog, writerOn } from '../support/records.js';
import { freePort, startRelay } from '../support/servers.js';

const testWith = (command) => (spawnSync(command, ['--version']).error ? test.skip : test);
const start = (url) => startAdapter({ settings: { storage: { url } } });
const nameOf = (url) => new URL(url).pathname.slice(1);

/** The statuses of ten uncached answers at once, and then of ten hits. */
async function statusesOf(adapter, first = 0) {
  const ask = () =>
    Promise.all(Array.from({ length: 10 }, (_, index) => adapter.summary(patient(first + index))));
  return [...new Set([...(await ask()), ...(await ask())].map(({ status }) => status))];
}

async function begin({ db }) {
  const transaction = await db.startTransaction().execute();
  cleanUp(() => transaction.rollback().execute());
  return transaction;
}

test("on SQLite, a search of the audit log does not take the writer's connection", async () => {
  const adapter = await startAdapter();
  await adapter.summary(PATIENTS.everyday);
  const { storage } = adapter;
  const records = await storage.transaction(() =>
    recordsOf(storage, { patient: PATIENTS.everyday }),
  );
  expect(records).toHaveLength(1);
});

describeWithPostgres('on PostgreSQL, answers go on', () => {
  test('under the lock that VACUUM holds', async () => {
    const adapter = await start(await newPostgres());
    const vacuum = await begin(await open(adapter.config));
    await sql`lock table audit_log, audit_entries in share update exclusive mode`.execute(vacuum);
    await serveHere(adapter).then((other) => other.summary(PATIENTS.everyday));
    expect(await statusesOf(adapter)).toEqual([200]);
  });

  test('while another replica is frozen in the middle of writing records and a purge', async () => {
    const adapter = await start(await newPostgres());
    await adapter.summary(PATIENTS.everyday);
    const other = await open(adapter.config);
    const db = await begin(other);
    await sql`set local idle_in_transaction_session_timeout = 0`.execute(db);
    const log = writerOn(other);
    await log.record([{ action: 'search' }], { requestId: 'first' }, 'none', 'success');
    jest.replaceProperty(other, 'urgent', db);
    await log.record([{ action: 'search' }], { requestId: 'frozen' }, 'none', 'success');
    jest.restoreAllMocks();
    await adapter.server.app.get(PrescriptionsService).forget('ehr', ['someone'], db);
    expect(await statusesOf(adapter)).toEqual([200]);
  });

  test('while other work holds every ordinary connection', async () => {
    const adapter = await start(await newPostgres());
    for (let count = 0; count < 8; count += 1) await begin(adapter.storage);
    expect(await statusesOf(adapter)).toEqual([200]);
  });

  test('at once after a failover that led through a read-only node', async () => {
    const url = await newPostgres();
    const relay = await startRelay(url);
    const adapter = await start(relay.url);
    await statusesOf(adapter);
    const alter = (change) =>
      queryPostgres(process.env.TEST_DATABASE_URL, `alter database ${nameOf(url)} ${change}`);
    await alter('set default_transaction_read_only = on');
    relay.cut();
    relay.mend();
    await statusesOf(adapter, 10);
    expect([await statusesOf(adapter, 20), (await adapter.get('/health/ready')).status]).toEqual([
      [503],
      503,
    ]);
    await alter('reset all');
    await until(async () => (await adapter.get('/health/ready')).status === 200);
    expect(await statusesOf(adapter, 30)).toEqual([200]);
    expect((await adapter.putList('ward', { patients: [] })).status).toBe(201);
    expect(await verifyLog(adapter.storage)).toHaveProperty('records');
  });

  test('after one failed write, when the open connections have turned read-only', async () => {
    const url = await newPostgres();
    const { db } = await open((await prepare({ settings: { storage: { url } } })).config);
    const turn = sql`select set_config('default_transaction_read_only', 'on', false), pg_sleep(0.2)`;
    await Promise.all([1, 2, 3, 4].map(() => turn.execute(db)));
    const write = () => sql`update write_probe set filler = null`.execute(db);
    await expect(write()).rejects.toThrow('25006');
    await expect(Promise.all([1, 2, 3, 4].map(write))).resolves.toHaveLength(4);
  });

  testWith('pgbouncer')("behind PgBouncer's transaction mode, durably", async () => {
    const url = await newPostgres();
    await queryPostgres(
      url,
      `alter database ${nameOf(url)} set synchronous_commit = off; create table seen (name text, value text)`,
    );
    const adapter = await start(await startPgBouncer(url));
    const watch = (table) => `create trigger see after insert on ${table} execute function see();`;
    await queryPostgres(
      url,
      `create function see() returns trigger language plpgsql as $$ begin
        insert into seen values (tg_table_name, current_setting('synchronous_commit')); return null;
      end $$; ${watch('audit_entries')} ${watch('sync_changes')}`,
    );
    await adapter.putList('ward', { patients: [patient(100)] });
    const [run, statuses] = await Promise.all([adapter.runList('ward'), statusesOf(adapter)]);
    expect([run.state, statuses]).toEqual(['succeeded', [200]]);
    expect(await queryPostgres(url, 'select distinct * from seen order by 1')).toEqual([
      { name: 'audit_entries', value: 'on' },
      { name: 'sync_changes', value: 'on' },
    ]);
    expect(await verifyLog(adapter.storage)).toHaveProperty('records');
  });
});

/** It resets each session after each transaction, so that nothing can work by luck. Gives its URL. */
async function startPgBouncer(databaseUrl) {
  const url = new URL(databaseUrl);
  const port = await freePort();
  const password = url.password && `password=${url.password}`;
  const dir = temporaryFolder({
    'pgbouncer.ini': [
      '[databases]',
      `${nameOf(url)} = host=${url.hostname} port=${url.port || 5432} user=${url.username} ${password}`,
      '[pgbouncer]',
      `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any`,
      'pool_mode = transaction\ndefault_pool_size = 3\nserver_reset_query_always = 1',
    ].join('\n'),
  });
  // It refuses to run as root.
  const asUser = process.getuid() === 0 ? ['--user', 'nobody'] : [];
  chmodSync(dir, 0o755);
  const child = spawn('pgbouncer', [...asUser, join(dir, 'pgbouncer.ini')], { stdio: 'ignore' });
  cleanUp(() => child.kill('SIGKILL'));
  url.host = `127.0.0.1:${port}`;
  await until(() => queryPostgres(url.href, 'select 1').catch(() => false));
  return url.href;
}

testWith('prlimit')(
  'a disk that is full shows in readiness, the status page and check',
  async () => {
    const { config, dir } = await prepare();
    const service = await serveInProcess(config);
    await service.summary(PATIENTS.everyday);
    // A limit on the size of files gives the same failed writes, and needs no mount.
    const limit = `--fsize=${statSync(join(dir, 'adapter.db-wal')).size + 40_000}:`;
    execFileSync('prlimit', ['--pid', String(service.child.pid), limit]);
    await until(async () => (await service.summary(PATIENTS.everyday)).status === 503);
    expect(await service.get('/health/ready')).toMatchObject({
      status: 503,
      body: { auditLog: 'unwritable' },
    });
    expect((await service.get('/status')).text).toContain('Not writable');
    const check = [process.execPath, packageFile('dist/cli/main.js'), 'check', '--config', config];
    const { stdout } = await promisify(execFile)('prlimit', [limit, ...check]).catch(
      (error) => error,
    );
    expect(stdout).toContain('FAILED  Database');

    execFileSync('prlimit', ['--pid', String(service.child.pid), '--fsize=unlimited:']);
    await until(async () => (await service.get('/health/ready')).status === 200);
    expect((await service.summary(PATIENTS.everyday)).status).toBe(200);
    expect(await verifyLog(await open(config))).toHaveProperty('records');
  },
);
