import { beforeAll, expect, test } from '@jest/globals';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { client, PATIENTS, startAdapter } from '../support/adapter.js';
import { until } from '../support/cleanup.js';
import { passSeconds } from '../support/clock.js';
import { startHttpServer } from '../support/servers.js';

const ISSUER = 'https://issuer.example';
const CLAIMS = {
  iss: ISSUER,
  aud: 'adapter',
  client_id: 'robot',
  scope: 'system/MedicationRequest.rs',
};

let adapter;
let published = [];
let isIssuerDown = false;
let fetches = 0;
let key;

async function newKey(kid, alg = 'ES256') {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return { kid, alg, privateKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}

const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const sign = (claims, { kid, alg, privateKey } = key) =>
  new SignJWT({ ...CLAIMS, exp: inSeconds(600), ...claims })
    .setProtectedHeader({ alg, kid })
    .sign(privateKey);
const bearer = async (token) => ({ Authorization: `Bearer ${await token}` });
const statusOf = async (token) =>
  (await adapter.summary(PATIENTS.everyday, await bearer(token))).status;

beforeAll(async () => {
  published = [(key = await newKey('first'))];
  const jwksUrl = await startHttpServer((_, response) => {
    fetches += 1;
    response
      .writeHead(isIssuerDown ? 500 : 200)
      .end(JSON.stringify({ keys: published.map(({ jwk }) => jwk) }));
  });
  const robot = { ...client('robot', ['prescriptions', 'sync']), apiKeySha256: undefined };
  adapter = await startAdapter({
    settings: {
      clients: [client('ehr'), robot],
      jwt: { issuer: ISSUER, audience: 'adapter', jwksUrl, jwksCooldownSeconds: 0 },
    },
  });
});

test('tokens work beside API keys', async () => {
  expect([await statusOf(sign({})), (await adapter.summary(PATIENTS.everyday)).status]).toEqual([
    200, 200,
  ]);
});

test.each([
  ['another issuer', { iss: 'https://other.example' }],
  ['another audience', { aud: 'other' }],
  ['a past expiry', { exp: inSeconds(-60) }],
  ['no expiry', { exp: undefined }],
  ['a start in the future', { nbf: inSeconds(3600) }],
  ['an unknown client', { client_id: 'stranger' }],
])('a token with %s is 401', async (_, claims) => expect(await statusOf(sign(claims))).toBe(401));

test('a token that is unsigned, signed by another key or by an algorithm off the list is 401', async () => {
  const offList = await newKey('edwards', 'EdDSA');
  published.push(offList);
  expect(await statusOf(new UnsecuredJWT({ ...CLAIMS, exp: inSeconds(600) }).encode())).toBe(401);
  expect(await statusOf(sign({}, await newKey('first')))).toBe(401);
  expect(await statusOf(sign({}, offList))).toBe(401);
  expect(await statusOf('not.a.token')).toBe(401);
});

test.each([
  ['system/MedicationRequest.read', 200, 403],
  ['openid system/*.rs', 200, 403],
  ['system/MedicationRequest.cruds', 200, 200],
  ['sync', 403, 200],
  ['patient/MedicationRequest.rs', 403, 403],
  ['system/MedicationRequest.rs?status=active', 403, 403],
  ['system/Patient.rs', 403, 403],
])('the scope %s gives %i for prescriptions and %i for sync', async (scope, ...statuses) => {
  const lists = await adapter.get('/v1/sync/lists', await bearer(sign({ scope })));
  expect([await statusOf(sign({ scope })), lists.status]).toEqual(statuses);
});

test("a token cannot give more than the client's own scopes", async () => {
  const { status } = await adapter.post(
    '/v1/audit/search',
    {},
    await bearer(sign({ scope: 'system/*.*' })),
  );
  expect(status).toBe(403);
});

test('a rotated key is picked up, and an issuer that is down is 503 rather than 401', async () => {
  const [old, next] = [key, await newKey('second')];
  isIssuerDown = true;
  expect(await statusOf(sign({}, next))).toBe(503);
  isIssuerDown = false;
  published = [(key = next)];
  expect([await statusOf(sign({}, next)), await statusOf(sign({}, old))]).toEqual([200, 401]);
});

test('while the issuer is down its keys serve for a bounded time, and it is not asked for each token', async () => {
  isIssuerDown = true;
  passSeconds(3600);
  const before = fetches;
  const statuses = await Promise.all([1, 2, 3, 4, 5, 6].map(() => statusOf(sign({}))));
  expect([...statuses, await statusOf(sign({}))]).toEqual(Array(7).fill(200));
  expect(fetches - before).toBeLessThanOrEqual(2);
  expect(adapter.logs.join()).toContain("issuer's keys could not be fetched");
  passSeconds(4 * 3600);
  expect(await statusOf(sign({}))).toBe(503);

  isIssuerDown = false;
  expect(await statusOf(sign({}))).toBe(200);
  published = [await newKey('third')];
  passSeconds(301);
  await until(async () => (await statusOf(sign({}))) === 401);
});
