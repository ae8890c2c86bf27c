import { createHmac, createSecretKey, generateKeyPairSync, verify } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import { SetupError } from '../../src/failures/command.js';
import {
  buildDisclosureProvenance,
  verifyDisclosureProvenance,
} from '../../src/profiles/social-welfare/disclosure-provenance.js';
import { buildLegalRepresentative } from '../../src/profiles/social-welfare/legal-representative.js';
import { INPUTS } from './inputs.js';
import { expectFlawless, refusal, refusedPaths } from './support.js';

describe('a disclosure provenance', () => {
  const input = INPUTS['disclosure-provenance'];
  const keys = generateKeyPairSync('ed25519');
  const signed = (given = input, signingKey = keys.privateKey) =>
    buildDisclosureProvenance(given, { signingKey, keyId: 'key-1' });
  const jwsOf = ({ signature }) => Buffer.from(signature[0].data, 'base64').toString();
  const sortedJson = (value) =>
    JSON.stringify(value, (_, inner) =>
      typeof inner === 'object' && !Array.isArray(inner)
        ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
        : inner,
    );

  test('contains its custodian, and the professional only when there is one', async () => {
    const [both, alone] = [await signed(), await signed({ ...input, professional: undefined })];
    const agents = ({ agent, contained }) =>
      agent.map(({ role, who }) => [
        role[0].coding[0].code,
        contained.find(({ id }) => `#${id}` === who.reference).resourceType,
      ]);
    expect(agents(both)).toEqual([
      ['9', 'Organization'],
      ['10', 'Practitioner'],
    ]);
    expect(agents(alone)).toEqual([['9', 'Organization']]);
    expectFlawless(alone, 'disclosure-provenance');
  });

  test.each([
    ['EdDSA', 'ed25519', {}],
    ['ES256', 'ec', { namedCurve: 'P-256' }],
    ['ES384', 'ec', { namedCurve: 'P-384' }],
    ['ES512', 'ec', { namedCurve: 'P-521' }],
    ['RS256', 'rsa', { modulusLength: 2048 }],
  ])('is signed with %s, and verifies by that key alone', async (alg, type, parameters) => {
    const { privateKey, publicKey } = generateKeyPairSync(type, parameters);
    const provenance = await signed(input, privateKey);
    const header = JSON.parse(Buffer.from(jwsOf(provenance).split('.')[0], 'base64url'));
    expect(header).toEqual({ alg, kid: 'key-1' });
    expect(await verifyDisclosureProvenance(provenance, publicKey)).toBe(true);
    expect(await verifyDisclosureProvenance(provenance, keys.publicKey)).toBe(false);
  });

  test('can be verified without our code or our libraries', async () => {
    const provenance = await signed();
    const [header, detached, signature] = jwsOf(provenance).split('.');
    delete provenance.signature[0].data;
    const content = `${header}.${Buffer.from(sortedJson(provenance)).toString('base64url')}`;
    expect(detached).toBe('');
    expect(
      verify(null, Buffer.from(content), keys.publicKey, Buffer.from(signature, 'base64url')),
    ).toBe(true);
  });

  test('still verifies with its keys in another order', async () => {
    const reordered = JSON.parse(sortedJson(await signed()));
    expect(await verifyDisclosureProvenance(reordered, keys.publicKey)).toBe(true);
  });

  const resign = (provenance, alg, signature) => {
    const header = Buffer.from(JSON.stringify({ alg })).toString('base64url');
    provenance.signature[0].data = Buffer.from(`${header}..${signature}`).toString('base64');
  };
  test.each([
    ['another target', (it) => (it.target[0].identifier.value = '2026.2')],
    ['another custodian', (it) => (it.contained[0].name = 'Muu')],
    ['another signing time', (it) => (it.signature[0].when = '2020-01-01T00:00:00Z')],
    ['an added element', (it) => (it.id = '1')],
    ['text that has no canonical form', (it) => (it.language = '\ud800')],
    ['a second signature', (it) => it.signature.push(it.signature[0])],
    ['no signature', (it) => delete it.signature],
    ['no signature data', (it) => delete it.signature[0].data],
    ['the algorithm none', (it) => resign(it, 'none', '')],
    [
      'a shared-secret algorithm',
      (it) => resign(it, 'HS256', createHmac('sha256', 'x').digest('base64url')),
    ],
  ])('does not verify with %s', async (_, change) => {
    const provenance = await signed();
    change(provenance);
    expect(await verifyDisclosureProvenance(provenance, keys.publicKey)).toBe(false);
  });

  test.each([
    ['short RSA', generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey],
    ['public', keys.publicKey],
    ['secret', createSecretKey(Buffer.alloc(32))],
  ])('is not signed with a %s key', async (_, key) => {
    await expect(signed(input, key)).rejects.toThrow(SetupError);
  });

  test.each(['2026-01-15', '2026-01-15T10:00:00', '2026-02-30T10:00:00Z'])(
    'is not recorded at %s',
    async (recorded) => {
      expect(await refusedPaths(() => signed({ ...input, recorded }))).toEqual(['recorded']);
    },
  );
});

describe('a legal representative', () => {
  const { representative, patient } = INPUTS['legal-representative'];
  const built = (identity) =>
    buildLegalRepresentative({
      representative: { name: representative.name, ...identity },
      patient,
    });
  const guardianId = { system: 'urn:oid:1.2.246.10.99999999.14', value: 'EV-1' };

  test('has the tidied identity code, and the client contained', () => {
    expect(built({ identityCode: ' 010594y9032 ' })).toMatchObject({
      identifier: [{ system: 'urn:oid:1.2.246.21', value: '010594Y9032' }],
      name: [{ family: 'Testinen', given: ['Eeva', 'Maria'] }],
      contained: [{ id: 'patient', identifier: [{ value: '290200A900B' }] }],
    });
  });

  test("may be known by a guardian's id", () => {
    const guardian = built({ identifier: guardianId });
    expect(guardian.identifier).toEqual([guardianId]);
    expectFlawless(guardian, 'legal-representative');
  });

  test.each([
    [{ identityCode: '010190-900A' }, /^representative.identityCode .*check character/],
    [{ identityCode: '290200-900B' }, /^representative.identityCode .*date of birth/],
    [
      { identifier: { system: 'urn:oid:1.2.246.21', value: '010594/9032' } },
      /identifier.value .*century/,
    ],
    [{ identityCode: '010190-900P', identifier: guardianId }, /exactly one of/],
    [{}, /exactly one of/],
  ])('%j is refused by its cause, without the code', async (identity, cause) => {
    const { message } = await refusal(() => built(identity));
    expect(message).toMatch(cause);
    expect(message).not.toMatch(/\d{6}/);
  });

  test("the client's identity code is checked too", async () => {
    const input = { representative, patient: { identityCode: '290200A900C' } };
    expect(await refusedPaths(() => buildLegalRepresentative(input))).toEqual([
      'patient.identityCode',
    ]);
  });
});
