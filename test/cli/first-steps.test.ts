import { expect, test } from '@jest/globals';
import { execFile, execSync, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { packageFile } from '../../src/files/mappings.js';
import { finnishClock, fromFinnishDate } from '../../src/finland/time.js';
import { generatedAnswer } from '../../src/sandbox/register/generate.js';
import { client, PATIENTS, prepare, serveHere, startAdapter } from '../support/adapter.js';
import { temporaryFolder } from '../support/folders.js';
import { rawPrescription, separated } from '../support/prescriptions.js';
import { runCommand } from '../support/processes.js';
import { hasCommand } from '../support/tools.js';

const MAIN = packageFile('dist/cli/main.js');

test('keys new prints a key, and a settings line that lets it in', async () => {
  const [key, ...lines] = (await runCommand(['keys', 'new'])).stdout.split('\n');
  const { summary } = await startAdapter({
    settings: { clients: [{ ...client('ehr'), ...parse(lines.join('\n')) }] },
  });
  expect((await summary(PATIENTS.everyday, { Authorization: `Bearer ${key}` })).status).toBe(200);
  expect((await runCommand(['keys', 'new'])).stdout).not.toContain(key);
});

test.each([['check'], ['serve'], ['audit', 'verify']])(
  '%s without --config names the file beside it',
  async (...args) => {
    const { dir } = await prepare();
    expect(await runCommand(args, { cwd: dir })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Add --config adapter.yaml'),
    });
  },
);

test("init's folder may be the mappings folder too", async () => {
  const cwd = temporaryFolder({ 'answer.json': generatedAnswer(PATIENTS.everyday, 1, 1) });
  await runCommand(['init', 'settings'], { cwd });
  const { stderr } = await runCommand(['map', 'answer.json', '--mappings', 'settings'], { cwd });
  expect(stderr).not.toContain('adapter.schema.json');
});

const asUser1000 = (args) =>
  spawnSync(process.execPath, [MAIN, ...args], { uid: 1000, gid: 1000, encoding: 'utf8' });
const canChangeUser = process.getuid?.() === 0 && asUser1000(['--version']).status === 0;

(canChangeUser ? test : test.skip)(
  "the docs' Docker steps let user 1000 use what root's init wrote",
  async () => {
    const parent = temporaryFolder();
    chmodSync(parent, 0o755);
    const dir = join(parent, 'kanta-adapter');
    const [init, chown] = readFileSync(packageFile('docs/operations.md'), 'utf8')
      .match(/^(kanta-adapter init|chown) .*/gm)
      .map((step) =>
        step
          .replace(/^kanta-adapter/, `'${process.execPath}' '${MAIN}'`)
          .replace('/etc/kanta-adapter', dir),
      );
    const check = () => asUser1000(['check', '--config', join(dir, 'adapter.yaml')]);
    execSync(init, { stdio: 'ignore' });
    expect(check().stderr).toContain(
      'storage.key cannot be read: permission is denied to user 1000',
    );
    execSync(chown);
    expect(check().stdout).toMatch(/ok +Database/);
  },
);

test.each([
  ['1.12.2026', '2026-12-01'],
  ['01.2.2026 8.30', '2026-02-01T08:30'],
  [' 31.1.2026 klo 23:05:09', '2026-01-31T23:05:09'],
  ['1.12.26', '1.12.26'],
  ['2026-12-01', '2026-12-01'],
])('the date %j is read as %j', (given, read) => {
  expect(fromFinnishDate(given)).toBe(read);
});

test('audit export takes Finnish dates, and refuses one that does not exist', async () => {
  const { config, summary } = await startAdapter();
  await summary(PATIENTS.everyday);
  const dayIn = (days) =>
    finnishClock(Date.now() + days * 86_400_000)
      .slice(0, 10)
      .split('-')
      .reverse()
      .map(Number)
      .join('.');
  const exported = (...args) => runCommand(['audit', 'export', '--config', config, ...args]);
  expect((await exported('--from', dayIn(-1), '--to', dayIn(1))).stdout).toContain(
    PATIENTS.everyday,
  );
  expect(await exported('--from', dayIn(2))).toMatchObject({ status: 0, stdout: '' });
  expect(await exported('--from', '31.2.2026')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('must be a date'),
  });
});

test("map takes a folder's JSON files as one answer", async () => {
  const files = separated(rawPrescription()).map((each, index) => [
    `saved/${index}.JSON`,
    JSON.stringify(each),
  ]);
  const cwd = temporaryFolder({
    ...Object.fromEntries(files),
    'saved/notes.txt': 'x',
    'saved/._0.json': '\0',
    'empty/notes.txt': 'x',
  });
  const mapped = await runCommand(['map', 'saved'], { cwd });
  expect(mapped).toEqual(await runCommand(['map', ...files.map(([name]) => name)], { cwd }));
  expect(JSON.parse(mapped.stdout).total).toBe(1);
  expect(await runCommand(['map', 'empty'], { cwd })).toEqual({
    status: 1,
    stdout: '',
    stderr: 'empty holds no .json files.\n',
  });
});

test('validate gives several files an outcome each, and an unreadable one stops no other', async () => {
  const cwd = temporaryFolder({
    'good/a.json': '{"resourceType":"Patient"}',
    'b.json': '{',
    'c.json': '{"resourceType":"Patient","gender":1}',
  });
  const { status, stdout, stderr } = await runCommand(['validate', 'b.json', 'good', 'c.json'], {
    cwd,
  });
  const worst = ({ issue }) =>
    issue.map(({ severity }) => severity).find((each) => /fatal|error/.test(each));
  expect(
    JSON.parse(stdout).entry.map(({ resource }) => [
      resource.extension[0].valueString,
      worst(resource),
    ]),
  ).toEqual([
    ['b.json', 'fatal'],
    ['good/a.json', undefined],
    ['c.json', 'error'],
  ]);
  expect([status, stderr]).toEqual([1, '2 of 3 have errors: b.json, c.json\n']);
  expect((await runCommand(['validate', '-'], { input: stdout })).status).toBe(0);
  const ofFolder = await runCommand(['validate', 'good'], { cwd });
  expect([ofFolder.status, JSON.parse(ofFolder.stdout).type]).toEqual([0, 'collection']);
});

// util-linux's `script` gives a command a terminal.
(hasCommand('script') && process.platform === 'linux' ? test : test.skip)(
  'on a terminal, progress is one line that the result replaces',
  async () => {
    const prepared = await prepare({
      settings: { clients: [client('ehr')], sync: { workers: 0 } },
    });
    const service = await serveHere(prepared);
    await service.putList('ward', { patients: [PATIENTS.everyday] });
    await service.close();
    const onTerminal = async (command) => {
      const line = `'${process.execPath}' '${MAIN}' ${command} --config '${prepared.config}'`;
      const env = { ...process.env, KANTA_ADAPTER__SYNC__WORKERS: '1' };
      const { stdout } = await promisify(execFile)('script', ['-qec', line, '/dev/null'], { env });
      return stdout.replaceAll('\x1b[K', '<erase>');
    };
    expect(await onTerminal('sync run ward')).toMatch(
      /^(\r\[-+\] 0\/1 patients, 0 failed<erase>)+\r<erase>\[#+\] 1\/1 patients, 0 failed\r\n\{/,
    );
    expect(await onTerminal('audit verify')).toMatch(
      /^\rVerified \d+ records, up to [\d :-]+<erase>\r<erase>The audit log is intact/,
    );
  },
);
