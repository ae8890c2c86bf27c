import { describe, expect, test } from '@jest/globals';
import { createValidator } from '../../../src/fhir/validation/index.js';
import { bundleOf, patientCheck, places, profileOf, R4, required, slicing } from './support.js';

const CLOSED = { rules: 'closed' };
const to = (...targetProfile) => ({ type: [{ code: 'Reference', targetProfile }] });
const unit = (id, rest) => ({ resourceType: 'Organization', id, name: 'Testi', ...rest });
const activeUnit = profileOf(
  'Organization',
  { 'Organization.active': { min: 1, fixedBoolean: true } },
  { name: 'Active' },
);

describe("slices told apart by their type's profile", () => {
  const local = profileOf(
    'Identifier',
    { 'Identifier.system': { min: 1, fixedUri: 'urn:test:local' }, 'Identifier.value': { min: 1 } },
    { name: 'Local' },
  );
  const elements = (kind, path) => ({
    identifier: slicing(kind, path, CLOSED),
    'identifier:local': { min: 1, type: [{ code: 'Identifier', profile: [local.url] }] },
  });
  const identified = (system, value) => ({ identifier: [{ system, value }] });
  const IN_NO_SLICE = 'error identifier[0],error identifier';

  test("take the discriminator's value from that profile", () => {
    const check = patientCheck(elements('value', 'system'), local);
    expect(check(identified('urn:test:local', '1'))).toBe('');
    expect(check(identified('urn:test:local'))).toBe('error identifier[0].value');
    expect(check(identified('urn:test:other', '1'))).toBe(IN_NO_SLICE);
  });

  test('hold only values that conform, under a profile discriminator', () => {
    const check = patientCheck(elements('profile', '$this'), local);
    expect(check(identified('urn:test:local', '1'))).toBe('');
    expect(check(identified('urn:test:local'))).toBe(IN_NO_SLICE);
  });

  test.each([
    ['value', 'system'],
    ['profile', '$this'],
  ])('warn when it is not loaded (%s)', (kind, path) => {
    const check = patientCheck(elements(kind, path));
    expect([check(identified('urn:test:local', '1')), check({})]).toEqual([
      'warning identifier[0]',
      'error identifier',
    ]);
  });

  test('blame that profile for its own fault', () => {
    const faulty = { ...local, baseDefinition: 'urn:test:missing' };
    expect(() => patientCheck(elements('value', 'system'), faulty)).toThrow(/definition Local/);
  });

  test("sort a Bundle's entries, and a breach keeps its own place", () => {
    const type = [{ code: 'Organization', profile: [activeUnit.url] }];
    const { validate } = createValidator([
      activeUnit,
      profileOf('Bundle', {
        'Bundle.entry': slicing('profile', 'resource'),
        'Bundle.entry.resource': { type },
        'Bundle.entry:active': { min: 1, max: '1' },
      }),
    ]);
    const check = (...states) =>
      places(validate(bundleOf(...states.map((active, id) => unit(`${id}`, { active }))), 'Test'));
    expect(check(true)).toEqual([]);
    expect(check(true, true)).toEqual(['error Bundle.entry']);
    expect(check(true, false)).toEqual(['error Bundle.entry[1].resource.active']);
  });
});

describe('slices told apart by resolve()', () => {
  const checkBy = (kind, path, url) =>
    patientCheck(
      {
        generalPractitioner: slicing(kind, path),
        'generalPractitioner:unit': { min: 1, max: '1', ...to(url) },
      },
      activeUnit,
    );
  const containing = (...contained) => ({
    contained,
    generalPractitioner: contained.map(({ id }) => ({ reference: `#${id}` })),
  });
  const doctor = { resourceType: 'Practitioner', id: 'd', active: true };
  const MISCOUNTED = 'error generalPractitioner';

  test("go by the target's type, which a URL may tell", () => {
    const check = checkBy('type', '$this.resolve()', `${R4}Organization`);
    const referring = (reference) => check({ generalPractitioner: [{ reference }] });
    expect([check(containing(doctor, unit('a'))), check(containing(doctor))]).toEqual([
      '',
      MISCOUNTED,
    ]);
    expect(['Organization/1', 'Practitioner/1', 'urn:test:1'].map(referring)).toEqual([
      '',
      MISCOUNTED,
      'warning generalPractitioner[0]',
    ]);
  });

  test.each([
    ['profile', 'resolve()'],
    ['profile', '$this'],
    ['value', 'resolve().active'],
  ])('go by %s at %s, and warn of a target that is out of reach', (kind, path) => {
    const check = checkBy(kind, path, activeUnit.url);
    const [active, closed] = [unit('a', { active: true }), unit('b', { active: false })];
    expect(check(containing(doctor, closed, active))).toBe('');
    expect(check(containing(doctor, closed))).toBe(MISCOUNTED);
    expect(check({ generalPractitioner: [{ reference: 'Organization/1' }] })).toBe(
      'warning generalPractitioner[0]',
    );
  });

  test('follow a reference from one entry to another', () => {
    const { validate } = createValidator([
      activeUnit,
      profileOf('Bundle', {
        'Bundle.entry': slicing('profile', 'resource.managingOrganization.resolve()'),
        'Bundle.entry:managed': { min: 1 },
        'Bundle.entry:managed.resource': { type: [{ code: 'Patient' }] },
        'Bundle.entry:managed.resource.managingOrganization': to(activeUnit.url),
      }),
    ]);
    const managingOrganization = { reference: 'Organization/a' };
    const patient = { resourceType: 'Patient', id: 'p', managingOrganization };
    const check = (active) => places(validate(bundleOf(patient, unit('a', { active })), 'Test'));
    expect([check(true), check(false)]).toEqual([[], ['error Bundle.entry']]);
  });
});

describe('slices told apart by a required binding', () => {
  const valueSet = (part) => ({
    resourceType: 'ValueSet',
    url: 'urn:test:kin',
    compose: { include: [{ system: 'urn:test:codes', ...part }] },
  });
  const verdicts = (path, ...others) => {
    const elements = {
      contact: slicing('value', path),
      'contact:kin': { min: 1 },
      'contact:kin.relationship': required('urn:test:kin'),
    };
    const check = patientCheck(elements, ...others);
    return [
      { system: 'urn:test:codes', code: 'a' },
      { system: 'urn:test:other', code: 'a' },
    ].map((one) =>
      check({ contact: [{ name: { text: 'x' }, relationship: [{ coding: [one] }] }] }),
    );
  };

  test.each(['relationship', 'relationship.coding', 'relationship.coding.code'])(
    'hold its codes at %s',
    (path) =>
      expect(verdicts(path, valueSet({ concept: [{ code: 'a' }] }))).toEqual(['', 'error contact']),
  );

  test('warn when its codes are not known', () => {
    const filter = [{ property: 'concept', op: 'is-a', value: 'b' }];
    expect(verdicts('relationship')).toEqual(['warning contact[0]', 'warning contact[0]']);
    expect(verdicts('relationship', valueSet({ filter }))).toEqual([
      'warning contact[0]',
      'error contact',
    ]);
  });
});

test.each([
  ['value', "extension('urn:test:kind').value", 'error name'],
  ['value', "extension('urn:test:kind').value.ofType(code)", 'error name'],
  ['exists', "extension('urn:test:kind')", 'error name[0].extension[0].valueCode'],
])('slices are told apart by %s at %s', (kind, path, ofOtherCode) => {
  const check = patientCheck({
    name: slicing(kind, path),
    'name:marked': { min: 1 },
    'name:marked.extension:kind': { min: 1 },
    'name:marked.extension:kind.url': { fixedUri: 'urn:test:kind' },
    'name:marked.extension:kind.valueCode': { fixedCode: 'a' },
  });
  const marked = (url, valueCode) => check({ name: [{ extension: [{ url, valueCode }] }] });
  expect([
    marked('urn:test:kind', 'a'),
    marked('urn:test:other', 'a'),
    marked('urn:test:kind', 'b'),
  ]).toEqual(['', 'error name', ofOtherCode]);
});
