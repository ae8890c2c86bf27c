import { expect, test } from '@jest/globals';
import { createValidator } from '../../../src/fhir/validation/index.js';
import { BASE, bundleOf, places, profileOf, rule } from './support.js';

const UUID = '7d1f4c52-0b1e-4a53-9a55-3e0c2b6a9001';
const unit = (id, rest) => ({ resourceType: 'Organization', id, name: id, ...rest });
const managed = (reference, rest) => ({
  resourceType: 'Patient',
  id: 'p',
  managingOrganization: { reference },
  ...rest,
});

/** The places of a resource's issues under a profile of its own type. */
function check(resource, elements, ...others) {
  const { validate } = createValidator([profileOf(resource.resourceType, elements), ...others]);
  return places(validate(resource, 'Test'));
}

/** Whether the expression is true, and not merely empty, on the element. */
function holds(expression, resource, id = resource.resourceType) {
  const [stated, denied] = [expression, `(${expression}).not()`].map(
    (one) => check(resource, { [id]: rule(one) }).length,
  );
  expect(stated + denied).toBeGreaterThan(0);
  return stated === 0;
}

test('a resolved resource has its type', () => {
  const patient = managed('#a', { contained: [unit('a')] });
  expect(holds('managingOrganization.resolve() is Organization', patient)).toBe(true);
  expect(holds('managingOrganization.resolve() is Device', patient)).toBe(false);
  expect(holds("managingOrganization.reference.resolve().name = 'a'", patient)).toBe(true);
});

test('a choice element of a resolved resource is found by its plain name', () => {
  const account = {
    resourceType: 'Account',
    status: 'active',
    contained: [{ resourceType: 'Patient', id: 'a', deceasedBoolean: true }],
    subject: [{ reference: '#a' }],
  };
  expect(holds('subject.resolve().deceased', account)).toBe(true);
});

test('only a practitioner may act on behalf of an organisation (ctm-1)', () => {
  const team = (resourceType) => ({
    resourceType: 'CareTeam',
    contained: [{ resourceType, id: 'a' }],
    participant: [{ member: { reference: '#a' }, onBehalfOf: { display: 'Testi' } }],
  });
  const { validate } = createValidator([]);
  expect(validate(team('Practitioner'))).toEqual([]);
  expect(places(validate(team('Patient')))).toEqual(['error CareTeam.participant[0]']);
});

test('a bare # resolves to the container', () => {
  const device = { resourceType: 'Device', id: 'a', patient: { reference: '#' } };
  const patient = { resourceType: 'Patient', contained: [device] };
  expect(holds('contained.patient.resolve() is Patient', patient)).toBe(true);
});

test.each([
  ['Organization/a', `${BASE}/Patient/p`, `${BASE}/Organization/a`, true],
  ['Organization/a', 'https://other.example/Patient/p', `${BASE}/Organization/a`, false],
  ['Organization/a/_history/2', `${BASE}/Patient/p`, `${BASE}/Organization/a`, true],
  ['Organization/a/_history/1', `${BASE}/Patient/p`, `${BASE}/Organization/a`, false],
  [`${BASE}/Organization/a`, `urn:uuid:${UUID}`, `${BASE}/Organization/a`, true],
  [`urn:uuid:${UUID}`, `${BASE}/Patient/p`, `urn:uuid:${UUID}`, true],
])('%s from the entry %s finds the entry %s: %s', (reference, from, to, isFound) => {
  const entry = [
    { fullUrl: from, resource: managed(reference) },
    { fullUrl: to, resource: unit('a', { meta: { versionId: '2' } }) },
  ];
  const bundle = { resourceType: 'Bundle', type: 'collection', entry };
  expect(holds('entry.resource.managingOrganization.resolve().exists()', bundle)).toBe(isFound);
});

test('each step of a chain is resolved from the resource that holds it', () => {
  const parent = (name) => ({ contained: [unit('x', { name })], partOf: { reference: '#x' } });
  const bundle = bundleOf(
    managed('Organization/b'),
    unit('a', parent('wrong')),
    unit('b', parent('right')),
  );
  const chain = "managingOrganization.resolve().partOf.resolve().name = 'right'";
  expect(holds(`entry.resource.${chain}`, bundle)).toBe(true);
  expect(holds(chain, bundle, 'Bundle.entry.resource')).toBe(true);
});

test("an entry that is referred to must be of the reference's type and profile", () => {
  const active = profileOf('Organization', { 'Organization.active': { min: 1 } }, { name: 'Unit' });
  const type = [{ code: 'Reference', targetProfile: [active.url] }];
  const profile = profileOf('Patient', { 'Patient.managingOrganization': { type } });
  const { validate } = createValidator([active, profile]);
  const claiming = managed('Organization/a', { meta: { profile: [profile.url] } });
  expect(places(validate(bundleOf(claiming, unit('a'))))).toEqual([
    'error Bundle.entry[1].resource.active',
  ]);

  const bundle = bundleOf(managed(`urn:uuid:${UUID}`), { resourceType: 'Device' });
  bundle.entry[1].fullUrl = `urn:uuid:${UUID}`;
  expect(places(validate(bundle))).toEqual(['error Bundle.entry[0].resource.managingOrganization']);
});

test('a reference that must be bundled needs its entry', () => {
  const type = [{ code: 'Reference', aggregation: ['bundled'] }];
  const profile = profileOf('Patient', { 'Patient.managingOrganization': { type } });
  const patient = managed('Organization/a', { meta: { profile: [profile.url] } });
  const { validate } = createValidator([profile]);
  expect(validate(bundleOf(patient, unit('a')))).toEqual([]);
  expect(places(validate(bundleOf(patient, unit('b'))))).toEqual([
    'error Bundle.entry[0].resource.managingOrganization',
  ]);
});

const variables = (resource, root) =>
  `%resource.id = '${resource}' and %rootResource.id = '${root}'`;

test('%resource is the container on a contained resource, and that resource inside it', () => {
  const patient = managed('#a', { contained: [unit('a')] });
  expect(holds(variables('p', 'p'), patient, 'Patient.contained')).toBe(true);
  expect(holds(variables('a', 'p'), patient, 'Patient.contained.id')).toBe(true);
});

test("%resource is the Bundle on an entry's resource, and that resource inside it", () => {
  const bundle = { ...bundleOf(unit('a')), id: 'b' };
  expect(holds(variables('b', 'b'), bundle, 'Bundle.entry.resource')).toBe(true);
  expect(holds(variables('a', 'a'), bundle, 'Bundle.entry.resource.id')).toBe(true);
});

test("%resource is the inner resource in that resource's own profile", () => {
  const own = profileOf('Organization', { Organization: rule(variables('a', 'a')) }, { name: 'A' });
  const elements = {
    'Bundle.entry.resource': { type: [{ code: 'Organization', profile: [own.url] }] },
  };
  expect(check({ ...bundleOf(unit('a'), unit('c')), id: 'b' }, elements, own)).toEqual([
    'error Bundle.entry[1].resource',
  ]);
});
