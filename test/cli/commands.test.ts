import { describe, expect, test } from '@jest/globals';
import { sql } from 'kysely';
import { execSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  createCertificates,
  issueCertificate,
  writeCertificates,
} from '../../src/sandbox/certificates.js';
import { generatedAnswer } from '../../src/sandbox/register/generate.js';
import { client, PATIENTS, prepare, serveHere } from '../support/adapter.js';
import { until } from '../support/cleanup.js';
import { temporaryFolder } from '../support/folders.js';
import { runCommand, serveInProcess, startCommand } from '../support/processes.js';
import { open } from '../support/records.js';

test('demo prints a curl that returns prescriptions, shows a change, and stops cleanly', async () => {
  const demo = startCommand(['demo', '--port', '0']);
  await demo.printed('stderr', /Ctrl-C/);
  await demo.printed('stdout', /-d '.*'\n/);
  const { prescriptions } = JSON.parse(execSync(demo.stdout).toString());
  expect(prescriptions.map(({ patient }) => patient.identityCode)).toEqual(
    Array(4).fill(PATIENTS.everyday),
  );
  expect(demo.stderr).toContain('"type": "cancelled"');
  expect(await demo.stop('SIGINT')).toBe(0);
});

test('init, sandbox, check and serve lead to a first answer', async () => {
  const cwd = temporaryFolder();
  const key = (await runCommand(['init'], { cwd })).stdout.trim();
  expect(statSync(join(cwd, 'storage.key')).mode & 0o777).toBe(0o600);
  expect(readFileSync(join(cwd, 'adapter.yaml'), 'utf8')).not.toContain(key);
  expect(await runCommand(['init'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });

  const [baseUrl] = await startCommand(['sandbox', '--port', '0'], { cwd }).printed(
    'stdout',
    /https:\S+(?=\n)/,
  );
  const env = { KANTA_ADAPTER__KANTA__BASE_URL: baseUrl, KANTA_ADAPTER__SERVER__PORT: '0' };
  expect(await runCommand(['check', '--config', 'adapter.yaml'], { cwd, env })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ok +TLS handshake/),
  });
  const service = await serveInProcess('adapter.yaml', { cwd, env });
  expect(
    (await service.summary(PATIENTS.everyday, { Authorization: `Bearer ${key}` })).body
      .prescriptions,
  ).toHaveLength(4);
});

test('check names an expired or refused certificate, and sends no query', async () => {
  const { config, dir, certificates, sandbox } = await prepare();
  const check = (keyPair) => {
    writeCertificates({ ...certificates, client: keyPair }, dir);
    return runCommand(['check', '--config', config]);
  };
  const expired = await issueCertificate(certificates.ca, {
    purpose: 'client',
    notBefore: new Date('2020-01-01'),
    notAfter: new Date('2021-01-01'),
  });
  expect(await check(expired)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('it expired on 2021-01-01'),
  });
  expect(await check((await createCertificates()).client)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('FAILED  TLS handshake'),
  });
  expect(sandbox.callCount).toBe(0);
});

test.each([
  [[], 'Usage'],
  [['serv'], 'Did you mean serve?'],
  [['demo', '--port', 'x'], 'whole number'],
  [['map', '-', '--format', 'xml'], 'fhir, summary'],
  [['serve', '--config', 'lost.yaml'], 'lost.yaml cannot be read'],
])('wrong usage exits with 2: %j', async (args, message) => {
  expect(await runCommand(args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('map and validate work in a pipe, and broken input exits with 1', async () => {
  const mapped = await runCommand(['map', '-'], {
    input: generatedAnswer(PATIENTS.everyday, 2, 1),
  });
  expect([mapped.status, JSON.parse(mapped.stdout).total]).toEqual([0, 2]);
  expect((await runCommand(['validate', '-'], { input: mapped.stdout })).status).toBe(0);
  expect(await runCommand(['map', '-'], { input: '{' })).toMatchObject({ status: 1, stdout: '' });
});

describe('sync and audit from a shell', () => {
  const USER = '--user-id 999900 --user-name Testi --auth-method 1 --reason 1'.split(' ');
  const prepared = async () => {
    const all = await prepare({ settings: { clients: [client('ehr')] } });
    return {
      ...all,
      run: (args, input) => runCommand([...args, '--config', all.config], { input }),
    };
  };

  test('a list is imported, run with a progress bar, and shared with the service', async () => {
    const { run, ...rest } = await prepared();
    expect(await run(['sync', 'import', 'ward', '-'], PATIENTS.everyday)).toMatchObject({
      status: 2,
      stderr: '--user-id is required.\n',
    });
    expect((await run(['sync', 'import', 'ward', '-', ...USER], PATIENTS.everyday)).status).toBe(0);
    expect(await run(['sync', 'run', 'ward'])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/\[#+\] 1\/1 patients/),
    });

    const service = await serveHere(rest);
    expect((await service.get('/v1/sync/lists/ward/changes')).body.changes).toHaveLength(4);
    await run(['sync', 'import', 'ward', '-'], `${PATIENTS.everyday}\n${PATIENTS.rejected}`);
    expect(await run(['sync', 'run', 'ward'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('1 of 2 patients failed'),
    });
    expect(JSON.parse((await run(['sync', 'status'])).stdout).lists).toMatchObject([
      { name: 'ward', lastRun: { state: 'partial' } },
    ]);
  });

  test.each([
    ['--schedule', 'schedule'],
    ['--time-zone', 'timeZone'],
    ['--expires-at', 'expiresAt'],
    ['--webhook', 'webhook'],
  ])('an import bounds %s as a request does', async (option, field) => {
    const { run } = await prepared();
    const args = ['sync', 'import', 'ward', '-', ...USER, option, '0 6 * * *'.padEnd(2001)];
    expect(await run(args, PATIENTS.everyday)).toMatchObject({
      status: 1,
      stderr: `${field} must be text.\n`,
    });
  });

  test('a run is followed to its end, though its list expires meanwhile', async () => {
    const { run, config, sandbox } = await prepared();
    await run(['sync', 'import', 'ward', '-', ...USER], PATIENTS.slow);
    const running = run(['sync', 'run', 'ward']);
    await until(() => sandbox.callCount > 0);
    await (await open(config)).db.updateTable('sync_lists').set({ expires_at: 1 }).execute();
    expect(JSON.parse((await running).stdout).patients.total).toBe(1);
  });

  test('a log that takes no writes still verifies, without a new head', async () => {
    const { run, ...rest } = await prepared();
    const { storage, summary } = await serveHere(rest);
    await summary(PATIENTS.everyday);
    await sql`create trigger full before insert on audit_entries begin select raise(abort, ''); end`.execute(
      storage.db,
    );
    expect(await run(['audit', 'verify'])).toEqual({
      status: 0,
      stdout: 'The audit log is intact: 1 records.\n',
      stderr: expect.stringContaining('no new head'),
    });
  });

  test('the log is verified against a head, and exported by patient or user', async () => {
    const { run, ...rest } = await prepared();
    expect(await run(['audit', 'verify'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no database'),
    });
    const service = await serveHere(rest);
    for (const name of ['everyday', 'minor']) await service.summary(PATIENTS[name]);
    const verified = (await run(['audit', 'verify'])).stdout;
    const [, seq, mac] = /^The audit log is intact: 2 records.\nHead: (\d+):(\w{64})\n$/.exec(
      verified,
    );
    expect((await run(['audit', 'verify', '--expect', `${seq}:${mac}`])).status).toBe(0);
    expect(await run(['audit', 'verify', '--expect', `${Number(seq) + 1}:${mac}`])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`Record ${Number(seq) + 1} is missing`),
    });
    await service.summary(PATIENTS.contained, { 'X-Kanta-User-Id': '999901' });
    expect((await run(['audit', 'verify', '--from', `${seq}:${mac}`])).stdout).toContain(
      `intact since record ${seq}: 1 records`,
    );
    const ofUser = await run(['audit', 'export', '--user', '999901']);
    expect(JSON.parse(ofUser.stdout).entity[0].what.identifier.value).toBe(PATIENTS.contained);

    const { stdout } = await run(
      ['audit', 'export', '--format', 'csv', '--patient', '-'],
      `${PATIENTS.minor}\n`,
    );
    expect(
      stdout
        .trim()
        .split('\r\n')
        .map((line) => line.split(';'))
        .map((cells) => [cells[3], cells.at(-1)]),
    ).toEqual([
      ['Patient', 'Reason name'],
      [PATIENTS.minor, 'Hoito'],
    ]);
  });
});
