import { beforeAll, describe, expect, test } from '@jest/globals';
import {
  client,
  NO_USER,
  ORGANIZATION,
  PATIENTS,
  prepare,
  SECOND_ORGANIZATION,
  serveHere,
  startAdapter,
  USER,
} from '../support/adapter.js';
import { CONTEXT_CLAIMS, startIssuer } from '../support/issuer.js';
import { recordsOf } from '../support/records.js';

let adapter, issuer;
const as = async (claims, headers) => ({
  ...NO_USER,
  Authorization: `Bearer ${await issuer.sign({ org: ORGANIZATION.id, ...claims })}`,
  ...headers,
});
const ask = async (claims, headers) =>
  adapter.summary(PATIENTS.everyday, await as(claims, headers));
const lastRecord = async () => (await recordsOf(adapter.storage)).at(-1);

beforeAll(async () => {
  issuer = await startIssuer();
  const contextClaims = { ...CONTEXT_CLAIMS, organizationId: 'org', unitId: 'unit' };
  adapter = await startAdapter({
    settings: {
      clients: [
        client('ehr', undefined, [ORGANIZATION, SECOND_ORGANIZATION]),
        client('narrow', ['prescriptions']),
      ],
      jwt: { ...issuer.jwt, contextClaims },
    },
  });
});

describe('the user in the token', () => {
  test('is the one whom Kanta and the audit log are told of', async () => {
    const claims = {
      sub: '999901',
      name: 'Anna 100%25 Mäkinen',
      org: `urn:oid:${SECOND_ORGANIZATION.id}`,
    };
    expect((await ask(claims, { 'X-Kanta-Unit-Name': 'Osasto 5' })).status).toBe(200);
    expect((await lastRecord()).context).toEqual({
      userId: '999901',
      userName: claims.name,
      authMethod: '1',
      reason: '1',
      unitName: 'Osasto 5',
      organizationId: SECOND_ORGANIZATION.id,
      organizationName: SECOND_ORGANIZATION.name,
    });
    expect(JSON.stringify(adapter.sandbox.calls.at(-1).authorization)).toContain('999901');
  });

  test("has a cache of their own, and not another token's", async () => {
    const sourceFor = async (sub) => (await ask({ sub })).headers['cache-status'].split('; ')[1];
    expect([await sourceFor('1'), await sourceFor('2'), await sourceFor('1')]).toEqual([
      'fwd=miss',
      'fwd=miss',
      'hit',
    ]);
  });

  test('may be repeated in the headers, in any of their spellings', async () => {
    const headers = {
      ...USER,
      'X-Kanta-User-Name': 'Anna%20M%C3%A4kinen',
      'X-Kanta-Organization': `urn:oid:${ORGANIZATION.id}`,
    };
    expect((await ask({ name: 'Anna Mäkinen' }, headers)).status).toBe(200);
  });

  test.each([
    ['X-Kanta-User-Id', '999902'],
    ['X-Kanta-User-Name', 'Toinen Nimi'],
    ['X-Kanta-Reason', '2'],
    ['X-Kanta-Organization', SECOND_ORGANIZATION.id],
    ['X-Kanta-Unit-Id', 'one that the token lacks'],
  ])("is not replaced by %s, and the refusal's record names them", async (header, value) => {
    const { status, body } = await ask({}, { [header]: value });
    expect([status, body.field]).toEqual([403, header]);
    expect(await lastRecord()).toMatchObject({
      outcome: 'forbidden',
      patient: PATIENTS.everyday,
      context: { userId: '999900', userName: 'Testi Hoitaja', reason: '1' },
    });
  });

  test.each([undefined, '', ' ', null, true, ['1', '2'], { id: '1' }, 2 ** 60])(
    'is not left to the header when the claim is %j',
    async (sub) => {
      const { status, body } = await ask({ sub }, USER);
      expect([status, body.detail]).toEqual([403, expect.stringContaining('"sub" claim')]);
    },
  );

  test("gets no organisation but the client's own", async () => {
    expect((await ask({ org: '1.2.246.10.99999999.77' })).status).toBe(403);
  });

  test('is recorded on a route that needs no user, where a token without one will do too', async () => {
    const userOf = async (claims) => {
      expect((await adapter.post('/v1/audit/search', {}, await as(claims))).status).toBe(200);
      return (await lastRecord()).context?.userId;
    };
    expect([await userOf({}), await userOf({ name: undefined })]).toEqual(['999900', undefined]);
  });

  test('leaves an API key to its headers', async () => {
    const headers = { 'X-Kanta-Organization': ORGANIZATION.id, 'X-Kanta-User-Id': '999903' };
    expect((await adapter.summary(PATIENTS.everyday, headers)).status).toBe(200);
  });

  test('cannot be set up with a misspelt field', async () => {
    const jwt = { ...issuer.jwt, contextClaims: { userID: 'sub' } };
    await expect(serveHere(await prepare({ settings: { jwt } }))).rejects.toThrow(
      'jwt.contextClaims.userID is no field',
    );
  });
});

describe('scopes', () => {
  const ROUTES = {
    search: `/fhir/MedicationRequest?patient.identifier=${PATIENTS.everyday}`,
    read: '/fhir/MedicationRequest/1.2.3',
    groups: '/fhir/Group',
    group: '/fhir/Group/none',
    export: '/fhir/Group/none/$export',
    lists: '/v1/sync/lists',
    audit: '/v1/audit/search?_page=none',
  };
  async function openTo(claims, { get } = adapter) {
    const open = [];
    for (const [name, path] of Object.entries(ROUTES))
      if ((await get(path, await as(claims))).status !== 403) open.push(name);
    return open.join(' ');
  }

  test.each([
    ['system/MedicationRequest.s', 'search'],
    ['system/MedicationRequest.r', 'read'],
    ['system/MedicationRequest.r system/MedicationRequest.s', 'search read export'],
    ['system/MedicationRequest.cud system/*.rs', 'search read groups group export lists audit'],
    ['system/*.read', 'search read groups group export audit'],
    ['system/Group.s system/AuditEvent.s', 'groups audit'],
    ['system/MedicationRequest.write system/Patient.rs user/*.rs system/*.sr system/*.', ''],
    ['prescriptions', 'search read'],
    ['sync', 'groups group export lists'],
  ])('%s opens "%s"', async (scope, open) => expect(await openTo({ scope })).toBe(open));

  test('open no export to a client whose settings lack sync', async () => {
    expect(await openTo({ client_id: 'narrow', scope: 'system/*.*' })).toBe('search read');
  });

  test('are read from roles only where a setting names that claim', async () => {
    const claims = { scope: undefined, roles: ['prescriptions'] };
    const named = await startAdapter({ settings: { jwt: { ...issuer.jwt, scopeClaim: 'roles' } } });
    expect([await openTo(claims), await openTo(claims, named)]).toEqual(['', 'search read']);
    expect(await openTo({ scope: undefined, scp: 'audit' }, named)).toBe('audit');
  });
});

test("SMART discovery points at the operator's issuer, and is 404 without a token endpoint", async () => {
  const path = '/fhir/.well-known/smart-configuration';
  const { body, headers } = await adapter.get(path, { Authorization: undefined });
  expect(headers['content-type']).toMatch(/^application\/json/);
  expect(body).toMatchObject({
    issuer: issuer.jwt.issuer,
    token_endpoint: issuer.jwt.tokenUrl,
    grant_types_supported: ['client_credentials'],
  });
  const off = await (await startAdapter()).get(path);
  expect([off.status, off.text]).toEqual([404, expect.stringContaining('jwt.tokenUrl')]);
});
