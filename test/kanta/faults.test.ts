import { beforeAll, describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createCertificates,
  issueCertificate,
  writeCertificates,
} from '../../src/sandbox/certificates.js';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { startSandbox } from '../../src/sandbox/server.js';
import { PATIENTS, prepare, serveHere, startAdapter } from '../support/adapter.js';
import { cleanUp, sleep, until } from '../support/cleanup.js';
import { expectNoSecrets } from '../support/secrets.js';
import { startHttpServer } from '../support/servers.js';

const FRESH = { 'Cache-Control': 'no-cache' };
const ask = (adapter) => adapter.summary(PATIENTS.everyday, FRESH);
const EXPIRED = { notBefore: new Date('2020-01-01'), notAfter: new Date('2021-01-01') };

describe('each fault gets its status, and the service recovers by itself', () => {
  let adapter;
  const errorTexts = [];
  beforeAll(async () => {
    const kanta = {
      timeoutMs: 5000,
      retries: 1,
      maxAnswerMegabytes: 1,
      circuit: { failures: 100 },
    };
    adapter = await startAdapter({ settings: { kanta } });
  });

  test.each([
    ['error-500', 502, 'kanta-failed', 2],
    ['reset', 502, 'kanta-unreachable', 2],
    ['reject-400', 422, 'kanta-rejected', 1],
    ['unauthorized-401', 502, 'kanta-refused', 1],
    ['html-403', 502, 'kanta-refused', 1],
    ['empty-body', 502, 'kanta-bad-answer', 1],
    ['cut-json', 502, 'kanta-bad-answer', 1],
    ['oversized', 502, 'kanta-bad-answer', 1],
    ['next-foreign', 502, 'kanta-bad-answer', 1],
    ['next-failing', 502, 'kanta-failed', 4],
    ['drip', 504, 'kanta-timeout', 1],
    ['hang', 504, 'kanta-timeout', 1],
  ])('%s is %i (%s) after %i calls, and is not cached', async (fault, status, kind, calls) => {
    const code = generatedIdentityCode(errorTexts.length);
    const before = adapter.sandbox.callCount;
    adapter.sandbox.fail(fault, Infinity);
    const { body, text } = await adapter.summary(code);
    errorTexts.push(text);
    expect([body.status, body.type, adapter.sandbox.callCount - before]).toEqual([
      status,
      `urn:kanta-adapter:problem:${kind}`,
      calls,
    ]);
    expect(text).not.toContain('<');
    adapter.sandbox.recover();
    expect(await adapter.summary(code)).toMatchObject({
      status: 200,
      headers: { 'cache-status': 'kanta-adapter; fwd=miss' },
    });
  });

  test("a rejection carries Kanta's codes", async () => {
    const { body } = await adapter.search(`patient.identifier=${PATIENTS.rejected}`);
    expect(body.issue[0].details.coding).toEqual([
      { system: 'urn:oid:1.2.246.537.5.40112.2006', code: '4Y00007' },
    ]);
  });

  test('one transient fault is retried unseen, under a new request id', async () => {
    adapter.sandbox.fail('reset');
    expect((await ask(adapter)).status).toBe(200);
    const [first, second] = adapter.sandbox.calls.slice(-2);
    expect(first.requestId).not.toBe(second.requestId);
  });

  test('a refused connection and an expired or untrusted server are 502', async () => {
    const { certificates, sandbox } = adapter;
    await sandbox.close();
    expect((await ask(adapter)).body).toMatchObject({
      status: 502,
      detail: expect.stringContaining('ECONNREFUSED'),
    });
    const expired = await issueCertificate(certificates.ca, { purpose: 'server', ...EXPIRED });
    for (const [server, expected] of [
      [expired, /CERT_HAS_EXPIRED/],
      [(await createCertificates()).server, /TLS with Kanta failed/],
      [certificates.server, /"complete":true/],
    ]) {
      const replacement = await startSandbox({
        certificates: { ...certificates, server },
        port: sandbox.port,
      });
      const { text } = await ask(adapter).finally(() => replacement.close());
      expect(text).toMatch(expected);
      if (server !== certificates.server) errorTexts.push(text);
    }
  });

  test('after all of that, no secret is readable in errors, logs, metrics or the database', async () => {
    const patients = errorTexts.map((_, index) => generatedIdentityCode(index));
    await expectNoSecrets(adapter, [...errorTexts, ...adapter.logs], patients);
  });
});

test("Kanta's relative next links are followed to the end", async () => {
  const adapter = await startAdapter({ sandbox: { pageSize: 1 } });
  const { body } = await ask(adapter);
  expect([body.complete, body.prescriptions.length, adapter.sandbox.callCount]).toEqual([
    true,
    4,
    4,
  ]);
});

describe('a Kanta that misbehaves in ways that the sandbox does not', () => {
  const serving = async (answer) =>
    startAdapter({
      settings: {
        kanta: { baseUrl: await startHttpServer(answer), tls: undefined, timeoutMs: 4000 },
      },
    });
  const EMPTY = { resourceType: 'Bundle', type: 'searchset', total: 0 };

  test('neither a redirect nor a next link takes our credentials to another origin', async () => {
    let visits = 0;
    const elsewhere = await startHttpServer((_, response) => response.end(String((visits += 1))));
    const redirecting = await serving((_, response) =>
      response.writeHead(307, { location: elsewhere }).end(),
    );
    const linking = await serving((_, response) =>
      response.end(
        JSON.stringify({
          ...EMPTY,
          link: [{ relation: 'next', url: elsewhere.replace('http:', '') }],
        }),
      ),
    );
    expect([(await ask(redirecting)).status, (await ask(linking)).status, visits]).toEqual([
      502, 502, 0,
    ]);
  });

  test.each([
    [
      'pages in a circle',
      JSON.stringify({ ...EMPTY, link: [{ relation: 'next', url: '?page=2' }] }),
    ],
    ['an OperationOutcome with 200', '{"resourceType":"OperationOutcome"}'],
    ['an empty object', '{}'],
    ['a Bundle of another kind', '{"resourceType":"Bundle","type":"transaction"}'],
    ['bytes that are not UTF-8', Buffer.from(JSON.stringify({ ...EMPTY, id: 'ä' }), 'latin1')],
  ])('%s is 502, and never an empty list', async (_, body) => {
    expect((await ask(await serving((_request, response) => response.end(body)))).status).toBe(502);
  });

  test('the deadline cancels the call itself', async () => {
    let isCancelled = false;
    const adapter = await serving((_, response) =>
      response.on('close', () => (isCancelled = true)).write(' '),
    );
    expect((await ask(adapter)).status).toBe(504);
    await until(() => isCancelled);
  });
});

describe('the circuit', () => {
  const start = (openSeconds) =>
    startAdapter({ settings: { kanta: { circuit: { failures: 3, openSeconds } } } });
  const failThrice = async (adapter, fault) => {
    adapter.sandbox.fail(fault, 3);
    for (const index of [0, 1, 2]) await adapter.summary(generatedIdentityCode(index));
  };

  test('opens on repeated failures, and leaves the service ready', async () => {
    const adapter = await start(600);
    await failThrice(adapter, 'error-500');
    expect(await ask(adapter)).toMatchObject({ status: 503, headers: { 'retry-after': '600' } });
    expect(adapter.sandbox.callCount).toBe(3);
    expect(await adapter.get('/health/ready')).toMatchObject({
      status: 200,
      body: { kanta: 'circuit-open' },
    });
  });

  test('closes by itself', async () => {
    const adapter = await start(1);
    await failThrice(adapter, 'reset');
    await until(async () => (await ask(adapter)).status === 200);
    expect(adapter.logs.join()).toMatch(/circuit to Kanta opened.*circuit to Kanta closed/s);
  });

  test.each(['reject-400', 'unauthorized-401', 'cut-json'])(
    'is not opened by %s',
    async (fault) => {
      const adapter = await start(600);
      await failThrice(adapter, fault);
      expect((await ask(adapter)).status).toBe(200);
    },
  );

  test('pauses one query that keeps failing, and no other', async () => {
    const adapter = await start(600);
    const statuses = [];
    for (let count = 0; count < 5; count += 1)
      statuses.push((await adapter.summary(PATIENTS.failing)).status);
    expect([...statuses, (await ask(adapter)).status]).toEqual([502, 502, 502, 503, 503, 200]);
  });
});

describe('while Kanta holds its answers', () => {
  async function holding(kanta = {}) {
    const held = [];
    const baseUrl = await startHttpServer((_, response) => held.push(response));
    const adapter = await startAdapter({
      settings: { kanta: { baseUrl, tls: undefined, timeoutMs: 50_000, ...kanta } },
    });
    const release = () =>
      held
        .splice(0)
        .forEach((response) =>
          response.end('{"resourceType":"Bundle","type":"searchset","total":0}'),
        );
    return { ...adapter, held, release };
  }

  test('calls past the cap wait in a bounded queue, and the rest get 503', async () => {
    const { summary, held, release } = await holding({ maxConcurrent: 2, maxQueued: 1 });
    const statuses = [];
    const all = [0, 1, 2, 3, 4].map(async (index) =>
      statuses.push((await summary(generatedIdentityCode(index))).status),
    );
    await until(() => statuses.length === 2 && held.length === 2);
    release();
    await until(() => held.length === 1);
    release();
    await Promise.all(all);
    expect(statuses).toEqual([503, 503, 200, 200, 200]);
  });

  test('no-cache does not settle for a call that began before it', async () => {
    const adapter = await holding();
    const first = ask(adapter);
    await until(() => adapter.held.length === 1);
    await sleep(150);
    const second = ask(adapter);
    await until(() => adapter.held.length === 2);
    adapter.release();
    expect((await second).body.fetchedAt > (await first).body.fetchedAt).toBe(true);
  });
});

describe('the client certificate', () => {
  test('an expired one is 502, and its renewal is picked up without a restart', async () => {
    const prepared = await prepare({ settings: { kanta: { circuit: { failures: 1000 } } } });
    const { certificates, dir } = prepared;
    const install = async (request) => {
      const client = await issueCertificate(certificates.ca, { purpose: 'client', ...request });
      writeCertificates({ ...certificates, client }, dir);
      return new X509Certificate(client.cert).serialNumber;
    };
    await install(EXPIRED);
    const adapter = await serveHere(prepared);
    expect((await ask(adapter)).status).toBe(502);
    const serial = await install({});
    await until(async () => (await sleep(100), (await ask(adapter)).status === 200));
    expect(adapter.sandbox.calls.at(-1).certificateSerial).toBe(serial);
  });

  test('a half-written renewal leaves the old one in use', async () => {
    const adapter = await startAdapter();
    writeFileSync(join(adapter.dir, 'client.pem'), '-----BEGIN CERT');
    await until(() => adapter.logs.join().includes('old client certificate stays'));
    expect((await ask(adapter)).status).toBe(200);
  });

  test('may be a PFX file with a passphrase', async () => {
    const tls = { pfx: 'client.pfx', passphraseFile: 'passphrase', ca: 'ca.pem' };
    const prepared = await prepare({
      settings: { kanta: { tls } },
      files: { passphrase: 'salainen\n' },
    });
    execFileSync(
      'openssl',
      'pkcs12 -export -in client.pem -inkey client.key -out client.pfx -passout file:passphrase'.split(
        ' ',
      ),
      { cwd: prepared.dir },
    );
    await expect(
      serveHere(prepared, { KANTA_ADAPTER__KANTA__TLS__PASSPHRASE: 'wrong' }),
    ).rejects.toThrow('passphrase is wrong');
    expect((await ask(await serveHere(prepared))).status).toBe(200);
  });
});

test('a proxy in the environment is not used', async () => {
  let visits = 0;
  const proxy = await startHttpServer((_, response) => response.end(String((visits += 1))));
  const before = { ...process.env };
  cleanUp(() => void (process.env = before));
  Object.assign(process.env, {
    HTTPS_PROXY: proxy,
    https_proxy: proxy,
    NO_PROXY: '',
    no_proxy: '',
  });
  expect([(await ask(await startAdapter())).status, visits]).toEqual([200, 0]);
});
