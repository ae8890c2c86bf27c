import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServer } from '../../src/api/server.js';
import { createCertificates, writeCertificates } from '../../src/sandbox/certificates.js';
import { TEST_PATIENTS } from '../../src/sandbox/register/patients.js';
import { startSandbox } from '../../src/sandbox/server.js';
import { loadSettings } from '../../src/settings/load.js';
import { Storage } from '../../src/storage/storage.js';
import { Log } from '../../src/telemetry/log.js';
import { cleanUp, until } from './cleanup.js';
import { temporaryFolder } from './folders.js';

export const PATIENTS = Object.fromEntries(
  Object.entries(TEST_PATIENTS).map(([name, { identityCode }]) => [name, identityCode]),
);
export const ORGANIZATION = { id: '1.2.246.10.99999999.10.0', name: 'Testi Terveys' };
export const SECOND_ORGANIZATION = { id: '1.2.246.10.99999999.11.0', name: 'Toinen Terveys' };
export const STORAGE_KEY = 'ab'.repeat(32);
export const USER = {
  'X-Kanta-User-Id': '999900',
  'X-Kanta-User-Name': 'Testi Hoitaja',
  'X-Kanta-Auth-Method': '1',
  'X-Kanta-Reason': '1',
};
export const NO_USER = Object.fromEntries(Object.keys(USER).map((name) => [name, undefined]));

export const keyOf = (clientId) => `test-key-of-${clientId}`;
export const asClient = (clientId) => ({ Authorization: `Bearer ${keyOf(clientId)}` });

export function client(
  id,
  scopes = ['prescriptions', 'sync', 'audit'],
  organizations = [ORGANIZATION],
) {
  const apiKeySha256 = createHash('sha256').update(keyOf(id)).digest('hex');
  return { id, apiKeySha256, scopes, organizations };
}

let sharedCertificates;

/** A sandbox, and a folder with settings that point to it. `settings` is merged section by section. */
export async function prepare({ settings = {}, sandbox: options = {}, files = {} } = {}) {
  const certificates = await (sharedCertificates ??= createCertificates());
  const sandbox = await startSandbox({ certificates, recordCalls: true, ...options });
  cleanUp(() => sandbox.close());
  const dir = temporaryFolder(files);
  writeCertificates(certificates, dir);
  const all = {
    server: { port: 0 },
    kanta: {
      baseUrl: sandbox.baseUrl,
      tls: { cert: 'client.pem', key: 'client.key', ca: 'ca.pem' },
      system: { id: '1.2.246.10.99999999.1', name: 'Testi EHR' },
      subscriber: ORGANIZATION,
      retries: 0,
    },
    clients: [
      client('ehr'),
      client('other', undefined, [SECOND_ORGANIZATION]),
      client('operator', ['operations']),
    ],
    storage: { url: 'sqlite:adapter.db', key: STORAGE_KEY },
    sync: { callsPerSecond: 1000 },
  };
  for (const [name, section] of Object.entries(settings)) {
    all[name] = Array.isArray(section) ? section : { ...all[name], ...section };
  }
  const config = join(dir, 'adapter.yaml');
  writeFileSync(config, JSON.stringify(all));
  return { sandbox, certificates, dir, config };
}

/** The whole service in this process, in front of its own sandbox. */
export async function startAdapter(options = {}) {
  return serveHere(await prepare(options));
}

export async function serveHere(prepared, environment = {}) {
  const logs = [];
  const log = new Log('info', { write: (line) => logs.push(line) });
  const server = await startServer(loadSettings(prepared.config, environment), log);
  let closing;
  const close = () => (closing ??= server.close());
  cleanUp(close);
  return {
    ...prepared,
    ...callsTo(server.url),
    server,
    logs,
    close,
    storage: server.app.get(Storage),
  };
}

/** Calls as the client `ehr` and USER. A header that is set to undefined is left out. */
export function callsTo(url) {
  async function call(method, path, body, headers = {}) {
    const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
    const all = {
      ...asClient('ehr'),
      ...USER,
      'Content-Type': body === undefined ? undefined : 'application/json',
      ...headers,
    };
    const response = await fetch(path.startsWith('http') ? path : url + path, {
      method,
      headers: Object.entries(all).filter(([, value]) => value !== undefined),
      body: isRaw ? body : JSON.stringify(body),
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const isJson = /[/+]json/.test(response.headers.get('content-type') ?? '') && text !== '';
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }
  const get = (path, headers) => call('GET', path, undefined, headers);
  const post = (path, body, headers) => call('POST', path, body, headers);
  const finished = (location) =>
    until(async () => {
      const { body } = await get(location);
      return body.finishedAt && body;
    });
  return {
    url,
    call,
    get,
    post,
    finished,
    search: (query, headers) => get(`/fhir/MedicationRequest?${query}`, headers),
    summary: (patients, headers) =>
      post('/v1/prescriptions/search', { patients: [patients].flat() }, headers),
    putList: (name, body, headers) => call('PUT', `/v1/sync/lists/${name}`, body, headers),
    /** Runs a list to its end, and gives the run. */
    runList: async (name) => finished((await post(`/v1/sync/lists/${name}/runs`)).headers.location),
  };
}

export const matchesOf = (bundle) =>
  (bundle.entry ?? [])
    .filter(({ search }) => search.mode === 'match')
    .map(({ resource }) => resource);

export const warningsOf = (bundle) =>
  (bundle.entry ?? [])
    .filter(({ search }) => search.mode === 'outcome')
    .flatMap(({ resource }) => resource.issue);
