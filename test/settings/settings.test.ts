import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { SetupError } from '../../src/failures/command.js';
import { packageFile } from '../../src/files/mappings.js';
import { misspeltVariables } from '../../src/settings/environment.js';
import { loadSettings } from '../../src/settings/load.js';
import { loadRequestLayout } from '../../src/settings/request-layout.js';
import { temporaryFolder } from '../support/folders.js';

const KEY = 'ab'.repeat(32);
const YAML = `kanta:
  baseUrl: https://localhost:8443/baseR4/
  tls: { cert: client.pem, key: client.key }
  system: { id: 1.2.246.10.99999999.1, name: Testi EHR }
  subscriber: { id: 1.2.246.10.99999999.10.0, name: Hyvä Hoito – Itä }
clients:
  - id: ehr
    apiKeySha256: ${KEY}
    scopes: [prescriptions]
    organizations: [{ id: 1.2.246.10.99999999.10.0, name: Testi }]
storage: { keyFile: storage.key }
`;

function load(content = YAML, environment = {}) {
  const dir = temporaryFolder({ 'adapter.yaml': content, 'storage.key': `\ufeff${KEY}\r\n` });
  return { dir, ...loadSettings(join(dir, 'adapter.yaml'), environment) };
}

test('defaults fill in, and paths start from the file', () => {
  const { dir, server, kanta, storage, cache, audit } = load();
  expect(server).toMatchObject({ host: '127.0.0.1', port: 3000 });
  expect(kanta).toMatchObject({
    baseUrl: 'https://localhost:8443/baseR4',
    tls: { cert: join(dir, 'client.pem') },
  });
  expect(storage).toMatchObject({ key: KEY, url: `sqlite:${join(dir, 'data/adapter.db')}` });
  expect([cache.maxStaleSeconds, audit.retentionYears]).toEqual([900, 12]);
});

test.each([
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${YAML.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(YAML, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(YAML.replace('–', '\x96'), 'latin1')],
])('a file saved with %s reads the same', (_, bytes) => {
  expect(load(bytes).kanta.subscriber.name).toBe('Hyvä Hoito – Itä');
});

test('variables override the file, each in its own type', () => {
  const settings = load(YAML, {
    KANTA_ADAPTER__CACHE__TTL_SECONDS: '0',
    KANTA_ADAPTER__FHIR__ALLOW_IDENTITY_CODES_IN_URLS: 'false',
    KANTA_ADAPTER__STORAGE__KEY: '12'.repeat(32),
    KANTA_ADAPTER__CLIENTS__0__SCOPES: '[audit, sync]',
    KANTA_ADAPTER_PORT: 'tcp://set-by-kubernetes',
  });
  expect(settings).toMatchObject({
    cache: { ttlSeconds: 0 },
    fhir: { allowIdentityCodesInUrls: false },
    storage: { key: '12'.repeat(32) },
    clients: [{ id: 'ehr', scopes: ['audit', 'sync'] }],
  });
});

test.each([
  ['KANTA_ADAPTER_CACHE_TTL_SECONDS', 'write KANTA_ADAPTER__CACHE__TTL_SECONDS'],
  ['KANTA_ADAPTER_CACHE__TTLSECONDS', 'write KANTA_ADAPTER__CACHE__TTL_SECONDS'],
  ['kanta_adapter__cache__ttl_seconds', 'write KANTA_ADAPTER__CACHE__TTL_SECONDS'],
  ['KANTA_ADAPTER_SERVER_PORT', 'write KANTA_ADAPTER__SERVER__PORT'],
  ['KANTA_ADAPTER_STORAGE_URL_FILE', 'write KANTA_ADAPTER__STORAGE__URL_FILE'],
  ['KANTA_ADAPTER_CLIENTS_0_API_KEY_SHA256', 'write KANTA_ADAPTER__CLIENTS__0__API_KEY_SHA256'],
  ['KANTA_ADAPTER_CACHE_TTL', 'names no setting'],
  ['KANTA_ADAPTER_LOG_LEVEL', 'names no setting'],
])('%s is known to be ignored', (name, advice) => {
  expect(misspeltVariables({ [name]: '0' })).toEqual([
    { path: name, message: expect.stringContaining(advice) },
  ]);
});

test("Kubernetes' variables, and others that are not ours, are left alone", () => {
  const environment = {
    KANTA_ADAPTER_PORT: 'tcp://10.0.0.1:3000',
    KANTA_ADAPTER_SERVICE_HOST: '10.0.0.1',
    KANTA_ADAPTER_SERVER_PORT: 'tcp://10.0.0.2:3000',
    KANTA_ADAPTER_SYNC_SERVICE_PORT_HTTP: '3000',
    KANTA_ADAPTER_SYNC_PORT_3000_TCP_ADDR: '10.0.0.3',
    KANTA_ADAPTER_CONFIG: 'adapter.yaml',
    KANTA_ADAPTER_VERSION: '1',
    KANTA_ADAPTER__CACHE__TTL_SECONDS: '0',
  };
  expect(misspeltVariables(environment)).toEqual([]);
});

test('a section whose lines are commented out means its defaults, but an empty value is refused', () => {
  const emptied = `${YAML.replace('  tls:', '  circuit:\n  tls:')}limits:\n  # listPatients: 5\njwt:\nwebhooks:\n`;
  expect(load(emptied)).toMatchObject({
    limits: { listPatients: 200_000 },
    kanta: { circuit: { failures: 5 } },
    jwt: undefined,
    webhooks: [],
  });
  expect(() => load(`${YAML}cache:\n  ttlSeconds:\n`)).toThrow('cache.ttlSeconds must be');
  expect(() => load(YAML, { KANTA_ADAPTER__SERVER__TLS: '' })).toThrow('server.tls must be');
});

test('the environment alone is enough', () => {
  const { kanta, clients } = load();
  const settings = loadSettings(undefined, {
    KANTA_ADAPTER__KANTA: JSON.stringify(kanta),
    KANTA_ADAPTER__CLIENTS: JSON.stringify(clients),
    KANTA_ADAPTER__STORAGE__KEY: KEY,
  });
  expect(settings.kanta).toEqual(kanta);
});

test.each([
  [`${YAML}cache: { ttlseconds: 5 }`, 'cache.ttlseconds is unknown: write ttlSeconds'],
  [`${YAML}cache: { ttlSeconds: "5" }`, 'cache.ttlSeconds must be a whole number'],
  [`${YAML}fhir: { allowIdentityCodesInUrls: "false" }`, 'must be true or false'],
  [`${YAML}__proto__: { a: 1 }`, '__proto__ is unknown'],
  [`${YAML}storage: {}`, 'duplicate key on line 12'],
  [`${YAML}mappings: { dir: nowhere }`, 'mappings.dir is not a folder'],
  [
    `${YAML}jwt: { issuer: a, audience: b, jwksUrl: "https://localhost", algorithms: [HS256] }`,
    'jwt.algorithms must be',
  ],
  [YAML.replace('https://localhost', 'http://kanta.example'), 'kanta.baseUrl must be an https URL'],
  [
    YAML.replace('https://localhost', 'http://127.0.0.1.example'),
    'kanta.baseUrl must be an https URL',
  ],
  [YAML.replace(', key: client.key', ''), 'kanta.tls needs either cert and key, or pfx'],
  [YAML.replace('[prescriptions]', '[all]'), 'clients[0].scopes must be a list'],
  [YAML.replace(/ +apiKey.*\n/, ''), 'clients[0].apiKeySha256 is required'],
  [YAML.replace('storage.key', 'lost.key'), 'there is no such file'],
  ['', 'kanta is required'],
])('a wrong setting stops the start with its name: %#', (text, message) => {
  expect(() => load(text)).toThrow(SetupError);
  expect(() => load(text)).toThrow(message);
});

test('an unknown variable stops the start, and a wrong secret is not repeated', () => {
  expect(() => load(YAML, { KANTA_ADAPTER__CACHE__TTL: '1' })).toThrow(
    'KANTA_ADAPTER__CACHE__TTL names no setting',
  );
  expect(() => load(YAML, { KANTA_ADAPTER__STORAGE__KEY: 'secret' })).toThrow(
    /storage.key must be 64 hex digits, as text$/,
  );
});

test.each([
  ['$reason', '$purpose', 'uses $purpose, which is not declared'],
  ['contextFields: []', 'contextFields: [{ name: a, header: X-A }]', 'never uses $a'],
  ['role: patient', '', 'exactly one parameter with the role patient'],
  ['type: Coding', 'type: Token', 'parameters[4].type must be one of'],
])('a request layout with a slip stops the start: %s', (from, to, message) => {
  const text = readFileSync(packageFile('mappings/request.yaml'), 'utf8').replace(from, () => to);
  expect(() => loadRequestLayout(temporaryFolder({ 'request.yaml': text }))).toThrow(message);
});
