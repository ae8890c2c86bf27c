import { expect, test } from '@jest/globals';
import { createValidator } from '../../../src/fhir/validation/index.js';
import { BASE, bundleOf, places } from './support.js';

const { validate } = createValidator([]);
const UUID = '7d1f4c52-0b1e-4a53-9a55-3e0c2b6a9001';
const patient = { resourceType: 'Patient', id: '1' };
const check = (type, rest) => places(validate({ resourceType: 'Bundle', type, ...rest }));

test.each([`${BASE}/Patient/1`, `urn:uuid:${UUID}`, 'urn:oid:1.2.3', `${BASE}/people/2`])(
  '%s may be the fullUrl of Patient/1',
  (fullUrl) => expect(check('collection', { entry: [{ fullUrl, resource: patient }] })).toEqual([]),
);

test.each(['Patient/1', '1', `${BASE}/Patient/2`, `${BASE}/Device/1`, 'urn:uuid:1', 'urn:oid:x'])(
  '%s may not be the fullUrl of Patient/1',
  (fullUrl) =>
    expect(check('collection', { entry: [{ fullUrl, resource: patient }] })).toEqual([
      'error Bundle.entry[0].fullUrl',
    ]),
);

test('an entry needs a fullUrl, except in a batch or a transaction', () => {
  const entry = { resource: patient };
  const request = { method: 'POST', url: 'Patient' };
  expect(check('searchset', { entry: [entry] })).toEqual(['error Bundle.entry[0].fullUrl']);
  expect(check('transaction', { entry: [{ ...entry, request }] })).toEqual([]);
});

test.each([
  ['searchset', ['self', 'next', 'alternate', 'alternate'], []],
  ['searchset', ['self', 'self'], ['error Bundle.link[1]']],
  ['history', ['next', 'self', 'next'], ['error Bundle.link[2]']],
  ['collection', ['self', 'next'], ['error Bundle.link[1]']],
])('a %s with the links %j has the issues %j', (type, relations, issues) => {
  const link = relations.map((relation) => ({ relation, url: BASE }));
  expect(check(type, { link })).toEqual(issues);
});

test('a searchset holds resources with ids, and OperationOutcomes', () => {
  const outcome = {
    resourceType: 'OperationOutcome',
    issue: [{ severity: 'warning', code: 'incomplete' }],
  };
  const issues = (mode, resource) =>
    check('searchset', { entry: [{ fullUrl: `urn:uuid:${UUID}`, resource, search: { mode } }] });
  expect([issues('match', patient), issues('outcome', outcome)]).toEqual([[], []]);
  expect([issues('outcome', patient), issues('include', outcome)]).toEqual(
    Array(2).fill(['error Bundle.entry[0].resource']),
  );
  expect(check('searchset', { entry: [{ response: { status: '200' } }] })).toContain(
    'error Bundle.entry[0].resource',
  );
});

test('a relative reference between UUID entries must name the type of its target', () => {
  const issues = (resourceType) => {
    const generalPractitioner = [{ reference: `Practitioner/${UUID}` }];
    const entry = [
      {
        fullUrl: `urn:uuid:${UUID.replace('7', '8')}`,
        resource: { ...patient, generalPractitioner },
      },
      { fullUrl: `urn:uuid:${UUID}`, resource: { resourceType } },
    ];
    return check('collection', { entry });
  };
  expect([issues('Practitioner'), issues('PractitionerRole')]).toEqual([
    [],
    ['error Bundle.entry[0].resource.generalPractitioner[0]'],
  ]);
});

test('a document holds what its Composition refers to, in one version', () => {
  const issues = (reference, ...others) => {
    const composition = {
      resourceType: 'Composition',
      id: 'c',
      status: 'final',
      type: { text: 'Testi' },
      date: '2026',
      author: [{ display: 'Testi' }],
      title: 'Testi',
      section: [{ section: [{ entry: [{ reference }] }] }],
    };
    return check('document', {
      identifier: { system: 'urn:test:documents', value: '1' },
      timestamp: '2026-01-15T08:00:00Z',
      entry: bundleOf(composition, ...others).entry,
    });
  };
  const versions = ['1', '2'].map((versionId) => ({ ...patient, meta: { versionId } }));
  const managed = { ...patient, managingOrganization: { reference: 'Organization/elsewhere' } };
  expect([issues('Patient/1', managed), issues('Patient/1/_history/2', ...versions)]).toEqual([
    [],
    [],
  ]);
  expect([issues('Patient/2', patient), issues('Patient/1', ...versions)]).toEqual(
    Array(2).fill(['error Bundle.entry[0].resource.section[0].section[0].entry[0]']),
  );
});

test("a patch's fullUrl names what it changes", () => {
  const request = { method: 'PATCH', url: 'Patient/1' };
  const entry = [
    { fullUrl: `${BASE}/Patient/1`, resource: { resourceType: 'Parameters' }, request },
  ];
  expect(check('transaction', { entry })).toEqual([]);
});

test('references are not resolved from a fullUrl of any length, and a warning says so', () => {
  const withBase = (base) => {
    const resource = { ...patient, managingOrganization: { reference: 'Organization/1' } };
    const wrong = { fullUrl: `${base}/Organization/1`, resource: { resourceType: 'Device' } };
    return check('collection', { entry: [{ fullUrl: `${base}/Patient/1`, resource }, wrong] });
  };
  const reference = 'error Bundle.entry[0].resource.managingOrganization';
  expect(withBase(BASE)).toContain(reference);
  const long = withBase(`${BASE}/${'a'.repeat(2000)}`);
  expect([long.includes(reference), long.includes('warning Bundle.entry[0].fullUrl')]).toEqual([
    false,
    true,
  ]);
});
