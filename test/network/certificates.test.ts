import { beforeAll, expect, test } from '@jest/globals';
import { execSync } from 'node:child_process';
import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../../src/failures/failure.js';
import { loadTls } from '../../src/network/tls-files.js';
import {
  createCertificates,
  issueCertificate,
  writeCertificates,
} from '../../src/sandbox/certificates.js';
import { PATIENTS, prepare, serveHere } from '../support/adapter.js';
import { temporaryFolder } from '../support/folders.js';
import { runCommand } from '../support/processes.js';

const dir = temporaryFolder();
const shell = (command) => execSync(command, { cwd: dir, stdio: 'pipe' });
function load({ passphrase, ...names }) {
  const files = Object.entries(names).map(([name, file]) => [name, join(dir, file)]);
  return loadTls('kanta.tls', { ...Object.fromEntries(files), passphrase });
}

beforeAll(async () => {
  const certificates = await createCertificates();
  writeCertificates(certificates, dir);
  const isRsa = new X509Certificate(certificates.client.cert).publicKey.asymmetricKeyType === 'rsa';
  const { privateKey } = isRsa
    ? generateKeyPairSync('ec', { namedCurve: 'P-256' })
    : generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(join(dir, 'other-type.key'), privateKey.export({ type: 'pkcs8', format: 'pem' }));
  writeFileSync(join(dir, 'other.key'), certificates.server.key);
  writeFileSync(join(dir, 'cut.pem'), certificates.ca.cert.slice(0, 200));
  shell('openssl pkey -in client.key -aes256 -passout pass:oikea -out locked.key');
  const exported = 'openssl pkcs12 -export -in client.pem -inkey client.key -passout pass:oikea';
  shell(`${exported} -out client.pfx && ${exported} -legacy -out OLD.pfx`);
});

test.each([
  [{ cert: 'client.pem', key: 'other-type.key' }, "key is not the certificate's key"],
  [{ cert: 'client.pem', key: 'other.key' }, "key is not the certificate's key"],
  [{ cert: 'client.pem', key: 'locked.key' }, 'passphrase is required'],
  [{ cert: 'client.pem', key: 'locked.key', passphrase: 'väärä' }, 'passphrase is wrong'],
  [{ cert: 'client.pem', key: 'client.pem' }, 'key holds no PEM private key'],
  [{ cert: 'client.key', key: 'client.key' }, 'cert holds no PEM certificate'],
  [{ pfx: 'client.pfx' }, 'passphrase is required'],
  [{ pfx: 'client.pfx', passphrase: 'väärä' }, 'passphrase is wrong'],
  [{ pfx: 'OLD.pfx', passphrase: 'väärä' }, 'passphrase is wrong'],
  [{ pfx: 'client.pem' }, 'pfx is no PKCS#12 file'],
  [{ ca: 'cut.pem' }, 'ca holds no PEM certificate'],
  [{ ca: 'lost.pem' }, 'ca: '],
])('%j is refused by its cause', (files, cause) => {
  expect(() => load(files)).toThrow(`kanta.tls.${cause}`);
});

test('a legacy PFX is named, with a command that converts it', () => {
  let message;
  try {
    load({ pfx: 'OLD.pfx', passphrase: 'oikea' });
  } catch (error) {
    ({ message } = error);
  }
  const [, command] = /legacy cipher, such as RC2.*Convert it: (.*)/.exec(message);
  shell(command.replaceAll('pkcs12', 'pkcs12 -passin pass:oikea -passout pass:oikea'));
  expect(() => load({ pfx: 'NEW.pfx', passphrase: 'oikea' })).not.toThrow();
});

test("server.tls takes a passphrase, and neither check nor serve takes another type's key", async () => {
  const withKey = (key, passphrase) =>
    prepare({
      settings: {
        server: { tls: { cert: join(dir, 'client.pem'), key: join(dir, key), passphrase } },
      },
    });
  expect((await serveHere(await withKey('locked.key', 'oikea'))).url).toMatch(/^https:/);
  const wrong = await withKey('other-type.key');
  const message = "server.tls.key is not the certificate's key";
  await expect(serveHere(wrong)).rejects.toThrow(message);
  expect(await runCommand(['check', '--config', wrong.config])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(message),
  });
});

test.each([
  ['2020-01-01', '2021-01-01', 'The client certificate expired on 2021-01-01.'],
  ['2048-01-01', '2049-01-01', 'The client certificate is not valid until 2048-01-01.'],
])(
  'a client certificate for %s to %s is named by the log at start, and by the 502',
  async (from, to, message) => {
    const prepared = await prepare();
    const { certificates } = prepared;
    const client = await issueCertificate(certificates.ca, {
      purpose: 'client',
      notBefore: new Date(from),
      notAfter: new Date(to),
    });
    writeCertificates({ ...certificates, client }, prepared.dir);
    const { logs, summary } = await serveHere(prepared);
    expect(logs).toEqual([expect.stringContaining(message)]);
    expect(await summary(PATIENTS.everyday)).toMatchObject({
      status: 502,
      body: { detail: expect.stringContaining(message) },
    });
  },
);

test('an error is named by the code that it wraps, and never as "Error"', () => {
  const refused = Object.assign(new Error('010190-900P'), { code: 'ECONNREFUSED' });
  const errors = [
    new TypeError('', { cause: new AggregateError([refused]) }),
    new Error('010190-900P'),
    new RangeError(''),
    null,
  ];
  expect(errors.map(errorCode)).toEqual([
    'ECONNREFUSED',
    'no code given',
    'RangeError',
    'no code given',
  ]);
});
