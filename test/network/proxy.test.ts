import { describe, expect, test } from '@jest/globals';
import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createHttpsServer } from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { checkKeySet } from '../../src/access/key-set.js';
import { createCertificates } from '../../src/sandbox/certificates.js';
import { loadSettings } from '../../src/settings/load.js';
import { PATIENTS, prepare, serveHere, startAdapter } from '../support/adapter.js';
import { cleanUp, until } from '../support/cleanup.js';
import { temporaryFolder } from '../support/folders.js';
import { startIssuer } from '../support/issuer.js';
import { runCommand } from '../support/processes.js';
import { recordsOf } from '../support/records.js';
import { freePort, startHttpServer } from '../support/servers.js';
import { hasCommand } from '../support/tools.js';

const PASSWORD = 'sala-sana_7';
const SECRET = `whsec_${'a'.repeat(32)}`;
const NO_CACHE = { 'Cache-Control': 'no-cache' };
const check = (config) => runCommand(['check', '--config', config]);

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => void server.close());
  return server.address().port;
}

/** A key set and a webhook's receiver under a private authority. */
async function startPrivateServer(keysUrl) {
  const { ca, server: keyPair } = await createCertificates();
  const keys = await (await fetch(keysUrl)).text();
  const posts = [];
  const server = createHttpsServer(keyPair, ({ method, url }, response) => {
    if (method === 'POST') posts.push(url);
    response.end(keys);
  });
  const url = `https://localhost:${await listening(server)}`;
  return { url, posts, ca: join(temporaryFolder({ 'ca.pem': ca.cert }), 'ca.pem') };
}

(hasCommand('tinyproxy') ? describe : describe.skip)('through Tinyproxy', () => {
  async function startProxy() {
    const port = await freePort();
    const settings = `Listen 127.0.0.1\nPort ${port}\nBasicAuth kanta ${PASSWORD}\nLogLevel Info\n`;
    const child = spawn('tinyproxy', ['-d', '-c', join(temporaryFolder({ settings }), 'settings')]);
    cleanUp(() => void child.kill('SIGKILL'));
    let log = '';
    child.stdout.on('data', (text) => (log += text));
    await until(() => log.includes('main loop'));
    const tunnelsTo = (url) => log.split(`CONNECT ${new URL(url).host} `).length - 1;
    return {
      proxy: { url: `http://127.0.0.1:${port}`, username: 'kanta', password: PASSWORD },
      tunnelsTo,
    };
  }

  test('Kanta, the key set and a webhook are reached, by check too', async () => {
    const { proxy, tunnelsTo } = await startProxy();
    const { jwt, sign } = await startIssuer();
    const { url, ca, posts } = await startPrivateServer(jwt.jwksUrl);
    const prepared = await prepare({
      settings: {
        kanta: { proxy: { ...proxy, password: undefined, passwordFile: 'password' } },
        jwt: { ...jwt, jwksUrl: url, ca, proxy },
        webhooks: [{ name: 'ward', url: `${url}/hook`, secret: SECRET, ca, proxy }],
      },
      files: { password: `${PASSWORD}\n` },
    });
    const tunnels = (kanta, others) =>
      until(() => tunnelsTo(prepared.sandbox.baseUrl) === kanta && tunnelsTo(url) === others);
    expect(await check(prepared.config)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /ok +TLS handshake: \S+ through 127.*ok +Key set: keys for ES384.*ok +Webhooks/s,
      ),
    });
    await tunnels(1, 2);
    expect([prepared.sandbox.callCount, posts]).toEqual([0, []]);

    const { summary, putList, runList } = await serveHere(prepared);
    expect(
      (await summary(PATIENTS.everyday, { Authorization: `Bearer ${await sign()}` })).body
        .prescriptions,
    ).toHaveLength(4);
    await putList('ward', { patients: [PATIENTS.minor], webhook: 'ward' });
    await runList('ward');
    await until(() => posts.length > 0);
    // Kanta's tunnel is kept for the second call.
    await tunnels(2, 4);
    expect(prepared.sandbox.callCount).toBe(2);
  });

  test('a wrong password is named by check and by the 502, and shown by neither', async () => {
    const { proxy } = await startProxy();
    const { summary, config, logs } = await startAdapter({
      settings: { kanta: { proxy: { ...proxy, password: 'väärä-sana' } } },
    });
    const [answer, checked] = [await summary(PATIENTS.everyday), await check(config)];
    expect([answer.status, answer.body.detail]).toEqual([
      502,
      expect.stringMatching(/kanta.proxy.*credentials|kanta.proxy.*password/),
    ]);
    expect([checked.status, checked.stdout]).toEqual([
      1,
      expect.stringMatching(/FAILED +TLS handshake.*PROXY_HTTP_40[17]/),
    ]);
    expect([answer.text, checked.stdout, ...logs].join()).not.toContain('väärä');
  });
});

test.each([
  ['HTTP/1.1 403 Forbidden\r\n\r\n', 'PROXY_HTTP_403: the proxy refuses'],
  ['HTTP/1.1 407 Who\r\n\r\n', 'PROXY_HTTP_407: the proxy wants a user name'],
  ['HTTP/1.1 503 Busy\r\nRetry-After: 200\r\n\r\n', 'PROXY_HTTP_503: the proxy could not reach'],
  ['SSH-2.0-OpenSSH\r\n', 'the connection to the proxy failed'],
  ['', 'the connection to the proxy failed'],
])("a proxy's %j is never taken for Kanta's answer", async (reply, cause) => {
  const port = await listening(
    createServer((socket) => socket.once('data', () => socket.end(reply))),
  );
  const { summary, storage } = await startAdapter({
    settings: { kanta: { proxy: { url: `http://127.0.0.1:${port}` } } },
  });
  const { status, body, headers } = await summary(PATIENTS.everyday);
  expect([status, body.detail, headers['retry-after']]).toEqual([
    502,
    expect.stringContaining(cause),
    undefined,
  ]);
  expect(await recordsOf(storage)).toMatchObject([{ outcome: 'kanta-unreachable' }]);
});

test('a silent proxy is named within the deadline, and its connection is closed', async () => {
  let open = 0;
  const port = await listening(
    createServer((socket) => ((open += 1), socket.resume().on('close', () => (open -= 1)))),
  );
  const { summary } = await startAdapter({
    settings: {
      kanta: { timeoutMs: 2000, retries: 2, proxy: { url: `http://127.0.0.1:${port}` } },
    },
  });
  expect((await summary(PATIENTS.everyday)).body).toMatchObject({
    status: 502,
    detail: expect.stringMatching(/kanta.proxy.*opened no tunnel in time/),
  });
  await until(() => open === 0);
});

test('a proxy in the environment is not used', async () => {
  const { config } = await prepare();
  const nowhere = `http://127.0.0.1:${await freePort()}`;
  const user = '--user-id 999900 --user-name Testi --auth-method 1 --reason 1 --client ehr'.split(
    ' ',
  );
  const env = { HTTPS_PROXY: nowhere, https_proxy: nowhere, NO_PROXY: '', no_proxy: '' };
  expect(
    (await runCommand(['fetch', PATIENTS.everyday, '--config', config, ...user], { env })).status,
  ).toBe(0);
});

test('check and the 503 name what is wrong with a key set, and check with a webhook', async () => {
  const { jwt, sign } = await startIssuer();
  const closed = `http://127.0.0.1:${await freePort()}`;
  const odd = await startHttpServer(({ url }, response) =>
    response.writeHead(url === '/lost' ? 404 : 200).end('<html>'),
  );
  for (const [jwksUrl, cause] of [
    [closed, 'nothing listens'],
    [
      (await startPrivateServer(jwt.jwksUrl)).url,
      'not from a trusted authority; give its own as ca',
    ],
    [`${odd}/lost`, 'HTTP_404'],
    [odd, 'no JSON key set'],
  ]) {
    const { summary, config } = await startAdapter({ settings: { jwt: { ...jwt, jwksUrl } } });
    const { status, body } = await summary(PATIENTS.everyday, {
      Authorization: `Bearer ${await sign()}`,
    });
    expect([status, body.detail]).toEqual([503, expect.stringContaining(cause)]);
    expect((await check(config)).stdout).toMatch(new RegExp(`FAILED +Key set: .*${cause}`));
  }
  const { config } = await prepare({
    settings: {
      jwt: { ...jwt, algorithms: ['RS256'] },
      kanta: { baseUrl: closed, tls: undefined },
      webhooks: [{ name: 'ward', url: closed, secret: SECRET }],
    },
  });
  expect((await check(config)).stdout.match(/(?<=^FAILED +)\S.*/gm)).toEqual([
    expect.stringMatching(/^TLS handshake: .*nothing listens/),
    expect.stringContaining('Key set: it has no usable key for jwt.algorithms: RS256'),
    expect.stringMatching(/^Webhooks: ward: .*nothing listens/),
  ]);
});

test.each(
  [
    [[], '10.1.1.1', '127.0.0.1'],
    [['10.0.0.0/8'], '192.0.2.1', '127.0.0.1'],
    [['127.0.0.1'], undefined, '127.0.0.1'],
    [
      ['127.0.0.1', '10.0.0.0/8', 'fd00::/8'],
      {
        '198.51.100.9, 192.0.2.1, 10.2.3.4': '192.0.2.1',
        '192.0.2.1:50123, [fd00::1]:443': '192.0.2.1',
        '192.0.2.1, ::ffff:10.0.0.1': '192.0.2.1',
        '10.0.0.2,10.0.0.1': '10.0.0.2',
        [`192.0.2.1, ${PATIENTS.everyday}`]: '127.0.0.1',
        [`2001:db8::1%${PATIENTS.everyday}`]: '2001:db8::1',
      },
    ],
  ].map(([trusted, header, address]) => [
    trusted,
    address ? [[header, address]] : Object.entries(header),
  ]),
)(
  "with the trusted proxies %j, the audit log has the caller's address",
  async (trustedProxies, cases) => {
    const { summary, storage, get } = await startAdapter({
      settings: { server: { trustedProxies } },
    });
    for (const [header] of cases)
      await summary(PATIENTS.everyday, { 'X-Forwarded-For': header, ...NO_CACHE });
    expect((await recordsOf(storage)).map(({ address }) => address)).toEqual(
      cases.map(([, address]) => address),
    );
    expect(
      (await get('/status', { Authorization: undefined, 'X-Forwarded-For': '127.0.0.1' })).status,
    ).toBe(401);
  },
);

test.each([
  [{ server: { trustedProxies: ['proxy.example'] } }, 'server.trustedProxies must be a list of IP'],
  [{ server: { trustedProxies: ['10.0.0.0/33'] } }, 'server.trustedProxies must be a list of IP'],
  [
    { kanta: { proxy: { url: `http://kanta:${PASSWORD}@proxy.example` } } },
    'kanta.proxy.url must be such as',
  ],
  [{ kanta: { proxy: { url: 'http://127.0.0.1:99999' } } }, 'kanta.proxy.url is no URL'],
  [
    { kanta: { proxy: { url: 'http://127.0.0.1:3128', password: PASSWORD } } },
    'kanta.proxy.username is required',
  ],
])('%j is refused', async (settings, message) => {
  await expect(startAdapter({ settings })).rejects.toThrow(message);
});

test('plain HTTP may not leave this machine through a proxy', async () => {
  const [url, proxy] = ['http://127.0.0.1:8080', { url: 'http://proxy.example:3128' }];
  const { config } = await prepare({
    settings: {
      kanta: { baseUrl: url, tls: undefined, proxy },
      jwt: { issuer: 'issuer', audience: 'adapter', jwksUrl: url, proxy },
      webhooks: [{ name: 'ward', url, secret: SECRET, proxy }],
    },
  });
  expect(() => loadSettings(config, {})).toThrow(
    /kanta.proxy would carry plain.*jwt.proxy would carry plain.*\[0].proxy would carry plain/s,
  );
});

const BROKEN_KEY = { kty: 'EC', crv: 'P-256', x: 'AA', y: 'AA' };
const SHORT_KEY = generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey.export({
  format: 'jwk',
});

test.each([
  ['no keys', [], 'ES256', 'has no usable key'],
  ['a broken key', [BROKEN_KEY], 'ES256', 'has no usable key'],
  ['two broken keys', [BROKEN_KEY, BROKEN_KEY], 'ES256', 'has no usable key'],
  ['a short RSA key', [SHORT_KEY], 'RS256', 'has an RSA key of under 2048 bits'],
])('a key set with %s fails check, and the 503 says why', async (_, keys, alg, cause) => {
  const jwksUrl = await startHttpServer((_, response) => response.end(JSON.stringify({ keys })));
  const { summary, config } = await startAdapter({
    settings: { jwt: { issuer: 'issuer', audience: 'adapter', jwksUrl } },
  });
  const token = `${Buffer.from(JSON.stringify({ alg })).toString('base64url')}.e30.AAAA`;
  expect(
    (await summary(PATIENTS.everyday, { Authorization: `Bearer ${token}` })).body,
  ).toMatchObject({ status: 503, detail: expect.stringContaining(cause) });
  await expect(checkKeySet(loadSettings(config, {}).jwt)).rejects.toThrow('no usable key');
});
