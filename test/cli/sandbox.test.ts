import { afterEach, expect, jest, test } from '@jest/globals';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { runSandbox } from '../../src/cli/sandbox.js';
import { SetupError } from '../../src/failures/command.js';
import { issueCertificate } from '../../src/sandbox/certificates.js';
import { keptCertificates } from '../../src/sandbox/kept-certificates.js';
import { temporaryFolder } from '../support/folders.js';
import { certificates, find, patient } from '../sandbox/client.js';

const OPTIONS = { port: 0, host: '127.0.0.1', seed: 1, latency: 0 };

afterEach(() => jest.restoreAllMocks());

test('the printed settings and the written patients work, until a signal stops it', async () => {
  const dir = temporaryFolder();
  jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  const stdout = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  const running = runSandbox({ ...OPTIONS, dir, patients: 3, prescriptions: 2 });
  while (stdout.mock.calls.length === 0) await new Promise((done) => setTimeout(done, 5));
  const printed = stdout.mock.calls.join('');
  const { baseUrl, tls } = parse(/^kanta:\n( .*\n)+/m.exec(printed)[0]).kanta;
  const files = Object.fromEntries(
    Object.entries(tls).map(([name, path]) => [name, readFileSync(path)]),
  );
  const codes = readFileSync(join(dir, 'patients.txt'), 'utf8').trim().split('\n');
  const found = await find(new URL(baseUrl), codes.map(patient), files);
  process.emit('SIGTERM');
  expect(await running).toBe(0);
  expect(found).toHaveLength(6);
  expect(printed).toContain('010190-900P  everyday');
});

test('the next start reuses the certificates, and only their owner can read the keys', async () => {
  const dir = join(temporaryFolder(), 'new');
  expect(await keptCertificates(dir)).toEqual(await keptCertificates(dir));
  for (const name of ['client.key', 'sandbox-keys.json']) {
    expect(statSync(join(dir, name)).mode & 0o777).toBe(0o600);
  }
});

test('expired certificates are replaced', async () => {
  const ca = await issueCertificate(certificates.ca, {
    purpose: 'client',
    notAfter: new Date(2020, 0),
  });
  const dir = temporaryFolder({ 'sandbox-keys.json': JSON.stringify({ ...certificates, ca }) });
  const renewed = await keptCertificates(dir);
  expect(renewed.ca).not.toEqual(ca);
  expect(await keptCertificates(dir)).toEqual(renewed);
});

test.each([
  [{ 'client.key': 'mine' }, {}, "client.key is not this sandbox's"],
  [{ 'sandbox-keys.json': '{}' }, {}, 'sandbox-keys.json cannot be read'],
  [{}, { patients: 1e9 }, '--patients must be a whole number'],
  [{}, { latency: NaN }, '--latency must be a whole number'],
])('a wrong start names its cause and spoils no file (%#)', async (files, options, cause) => {
  const dir = temporaryFolder(files);
  const starting = runSandbox({ ...OPTIONS, dir, ...options });
  await expect(starting).rejects.toThrow(SetupError);
  await expect(starting).rejects.toThrow(cause);
  for (const [name, text] of Object.entries(files)) {
    expect(readFileSync(join(dir, name), 'utf8')).toBe(text);
  }
});
