import { expect, test } from '@jest/globals';
import { Decimal } from '../../../src/fhir/json.js';
import { isResourceType, requiredCodes, shapeOf } from '../../../src/fhir/r4.js';
import { createValidator } from '../../../src/fhir/validation/index.js';
import { patientCheck, places, profileOf, R4, required, rule, slicing } from './support.js';

test("R4's shapes expand choices, follow content references and lack Medplum's additions", () => {
  expect(shapeOf('Extension').get('valuePositiveInt')).toEqual({
    type: 'positiveInt',
    isList: false,
  });
  expect(shapeOf(shapeOf('Timing').get('repeat').type).get('when')).toEqual({
    type: 'code',
    isList: true,
  });
  expect(shapeOf('Bundle.entry').get('link')).toEqual({ type: 'Bundle.link', isList: true });
  expect([
    shapeOf('Meta').has('project'),
    shapeOf('Binary').has('url'),
    isResourceType('Bot'),
  ]).toEqual([false, false, false]);
  expect([shapeOf('string'), shapeOf('../index'), shapeOf('Patient.name')]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(requiredCodes('MedicationRequest.status').size).toBe(8);
  expect(requiredCodes('Attachment.contentType')).toBeUndefined();
});

test('a fixed value is exact, and a pattern allows more', () => {
  const concept = { coding: [{ code: 'M' }] };
  const fuller = { maritalStatus: { coding: [{ code: 'X' }, { code: 'M', display: 'x' }] } };
  const fixed = patientCheck({ maritalStatus: { fixedCodeableConcept: concept } });
  const pattern = patientCheck({ maritalStatus: { patternCodeableConcept: concept } });
  expect([fixed({ maritalStatus: concept }), fixed(fuller)]).toEqual(['', 'error maritalStatus']);
  expect([pattern(fuller), pattern({ maritalStatus: { text: 'M' } })]).toEqual([
    '',
    'error maritalStatus',
  ]);
});

test('lengths and limits hold at their edges', () => {
  const check = patientCheck({
    'name.text': { maxLength: 2 },
    birthDate: { minValueDate: '1900-01-01' },
    'extension.valueDecimal': { maxValueDecimal: 0.5 },
  });
  const resource = (text, birthDate, digits) => ({
    name: [{ text }],
    birthDate,
    extension: [{ url: 'urn:test:x', valueDecimal: new Decimal(digits) }],
  });
  expect(check(resource('😀😀', '1900', '0.50'))).toBe('');
  expect(check(resource('abc', '1899-12-31', '0.510'))).toBe(
    'error name[0].text,error birthDate,error extension[0].valueDecimal',
  );
});

test.each([
  { 'deceased[x]': { min: 1, type: [{ code: 'boolean' }] } },
  { deceasedBoolean: { min: 1 } },
  {
    'deceased[x]': slicing('type', '$this', { rules: 'closed' }),
    'deceased[x]:deceasedBoolean': { min: 1 },
  },
])('a choice is narrowed by %j', (elements) => {
  const check = patientCheck(elements);
  expect([check({ deceasedBoolean: false }), check({})]).toEqual(['', 'error deceased']);
  expect(check({ deceasedDateTime: '2026' })).toContain('error deceasedDateTime');
});

test("slices are told apart by a nested value, inherit their element's rules and may lift its bans", () => {
  const check = patientCheck({
    contact: slicing('value', 'relationship.coding.code', { rules: 'closed', ordered: true }),
    'contact.relationship': { max: '0' },
    'contact.gender': { max: '0' },
    'contact:first': { min: 1, max: '1' },
    'contact:first.relationship': { min: 1 },
    'contact:first.relationship.coding.code': { fixedCode: '9' },
    'contact:second.relationship': {
      max: '1',
      patternCodeableConcept: { coding: [{ code: '10' }] },
    },
  });
  const contacts = (...codes) => ({
    contact: codes.map((code) => ({ name: { text: 'x' }, relationship: [{ coding: [{ code }] }] })),
  });
  expect(check(contacts('9', '10'))).toBe('');
  expect(check(contacts('10'))).toBe('error contact');
  expect(check(contacts('9', '9'))).toBe('error contact');
  expect(check(contacts('10', '9'))).toBe('error contact[1]');
  expect(check(contacts('9', '11'))).toBe('error contact[1],error contact[1].relationship');
  expect(check({ contact: [{ ...contacts('9').contact[0], gender: 'male' }] })).toBe(
    'error contact[0].gender',
  );
});

test('slices are told apart by whether an element exists', () => {
  const check = patientCheck({
    name: slicing('exists', 'period'),
    'name:now': { max: '1' },
    'name:now.period': { max: '0' },
  });
  const past = { period: { end: '2020' } };
  expect([
    check({ name: [past, past, { text: 'x' }] }),
    check({ name: [{ text: 'x' }, { text: 'y' }] }),
  ]).toEqual(['', 'error name']);
});

test('contained resources are sliced by type', () => {
  const check = patientCheck({
    contained: slicing('type', '$this'),
    'contained:unit': { type: [{ code: 'Organization' }] },
    'contained:unit.active': { min: 1 },
  });
  const holding = (resourceType) => ({
    contained: [{ resourceType, id: 'a', identifier: [{ value: '1' }] }],
    generalPractitioner: [{ reference: '#a' }],
  });
  expect([check(holding('Practitioner')), check(holding('Organization'))]).toEqual([
    '',
    'error contained[0].active',
  ]);
});

test('a reference must be contained and fit its profile, even round a cycle', () => {
  const toUnit = {
    type: [{ code: 'Reference', targetProfile: ['urn:test:Unit'], aggregation: ['contained'] }],
  };
  const unit = profileOf(
    'Organization',
    { 'Organization.active': { min: 1 }, 'Organization.partOf': toUnit },
    { name: 'Unit' },
  );
  const check = patientCheck({ generalPractitioner: toUnit }, unit);
  const organization = (id, parent, active) => ({
    resourceType: 'Organization',
    id,
    name: 'x',
    active,
    partOf: { reference: parent },
  });
  const generalPractitioner = [{ reference: '#a' }];
  expect(
    check({
      contained: [organization('a', '#b', true), organization('b', '#a')],
      generalPractitioner,
    }),
  ).toBe('error contained[1].active');
  expect(
    check({ contained: [{ resourceType: 'Practitioner', id: 'a' }], generalPractitioner }),
  ).toBe('error generalPractitioner[0]');
  expect(check({ generalPractitioner: [{ reference: 'Organization/1' }] })).toBe(
    'error generalPractitioner[0]',
  );
});

test("a datatype's profile applies, and one that is not loaded warns", () => {
  const elements = { name: { type: [{ code: 'HumanName', profile: ['urn:test:Name'] }] } };
  const name = profileOf('HumanName', { 'HumanName.family': { min: 1 } }, { name: 'Name' });
  expect(patientCheck(elements, name)({ name: [{ text: 'x' }] })).toBe('error name[0].family');
  expect(patientCheck(elements)({ name: [{ text: 'x' }] })).toBe('warning name[0]');
});

test('a required binding takes listed codes, or any code of a system that is not listed', () => {
  const compose = {
    include: [{ system: 'urn:test:listed' }, { system: 'urn:test:open' }],
    exclude: [{ system: 'urn:test:listed', concept: [{ code: 'c' }] }],
  };
  const check = patientCheck(
    { maritalStatus: required('urn:test:set|1'), language: required('urn:test:missing') },
    { resourceType: 'ValueSet', url: 'urn:test:set', compose },
    {
      resourceType: 'CodeSystem',
      url: 'urn:test:listed',
      content: 'complete',
      concept: [{ code: 'a', concept: [{ code: 'b' }, { code: 'c' }] }],
    },
  );
  const verdict = ([system, code]) =>
    check({ maritalStatus: { coding: [{ system: `urn:test:${system}`, code }] } }) === '';
  expect(
    [
      ['listed', 'b'],
      ['open', 'z'],
      ['listed', 'c'],
      ['listed', 'z'],
      ['other', 'a'],
    ].map(verdict),
  ).toEqual([true, true, false, false, false]);
  expect(check({ language: 'fi' })).toBe('warning language');
});

test("a required binding holds for the units of Quantity's subtypes", () => {
  const check = patientCheck({
    'extension.valueAge': required('http://hl7.org/fhir/ValueSet/age-units'),
  });
  const aged = (code) => {
    const valueAge = { value: 1, system: 'http://unitsofmeasure.org', code };
    return check({ extension: [{ url: 'urn:test:x', valueAge }] });
  };
  expect([aged('a'), aged('s')]).toEqual(['', 'error extension[0].valueAge']);
});

test('a constraint has its own severity, reaches contained resources, and never passes unevaluated', () => {
  expect(patientCheck({ '': rule('name.exists()', 'warning') })({})).toBe('warning Patient');
  const check = patientCheck({
    managingOrganization: rule("resolve().name = 'x' and %resource.active"),
  });
  const managed = (name) => ({
    active: true,
    contained: [{ resourceType: 'Organization', id: 'a', name }],
    managingOrganization: { reference: '#a' },
  });
  expect([check(managed('x')), check(managed('y'))]).toEqual(['', 'error managingOrganization']);
  expect(patientCheck({ gender: rule("memberOf('urn:test:set')") })({ gender: 'male' })).toBe(
    'warning gender',
  );
});

test("a primitive's extension can be required", () => {
  const check = patientCheck({ 'gender.extension': { min: 1 } });
  const _gender = { extension: [{ url: 'urn:test:x', valueCode: 'x' }] };
  expect([check({ gender: 'other', _gender }), check({ gender: 'other' })]).toEqual([
    '',
    'error gender.extension',
  ]);
});

test("a derived profile keeps its base's rules", () => {
  const base = profileOf('Patient', { 'Patient.active': { min: 1 } }, { name: 'Base' });
  const derived = profileOf(
    'Patient',
    { 'Patient.gender': { min: 1 } },
    { baseDefinition: base.url },
  );
  const issues = createValidator([derived, base]).validate({ resourceType: 'Patient' }, 'Test');
  expect(places(issues)).toEqual(['error Patient.active', 'error Patient.gender']);
});

test.each(['HumanName.period', 'Patient.name.period', 'Period'])(
  '%s is a context of a name’s period',
  (expression) => {
    const definition = profileOf(
      'Extension',
      { Extension: {} },
      { name: 'Mark', context: [{ type: 'element', expression }] },
    );
    const check = patientCheck({ '': {} }, definition);
    const marked = { extension: [{ url: definition.url, valueCode: 'x' }] };
    expect([check({ name: [{ period: marked }] }), check({ name: [marked] })]).toEqual([
      '',
      'error name[0].extension[0]',
    ]);
  },
);

test.each([
  [{ 'Patient.colour': { min: 1 } }, {}, 'Patient.colour is not an element'],
  [{ 'Person.name': {} }, {}, 'Person.name is not an element of Patient'],
  [{ 'Patient.name': { min: 2, max: '1' } }, {}, 'Patient.name needs'],
  [{ 'Patient.name': { max: 1 } }, {}, 'Patient.name needs'],
  [{ 'Patient.deceased[x]': { type: [{ code: 'string' }] } }, {}, 'cannot be of the type string'],
  [{ 'Patient.name:a': {} }, {}, 'no discriminator'],
  [{ 'Patient.name': slicing('value', 'use'), 'Patient.name:a': {} }, {}, 'tells it apart'],
  [
    { 'Patient.link': slicing('value', 'other.where(true)'), 'Patient.link:a': {} },
    {},
    'not supported',
  ],
  [{ Patient: rule('name.where(') }, {}, 'not valid FHIRPath'],
  [{}, {}, 'neither a snapshot nor a differential'],
  [{ Patient: {} }, { baseDefinition: `${R4}Person` }, 'is not loaded'],
  [{ Patient: {} }, { baseDefinition: 'urn:test:Test' }, 'its own base'],
  [{ Patient: {} }, { fhirVersion: '3.0.1' }, 'needs a snapshot'],
  [
    {},
    {
      fhirVersion: '3.0.1',
      snapshot: profileOf('Patient', {
        'Patient.name': slicing('profile', '$this'),
        'Patient.name:a': {},
      }).differential,
    },
    'needs FHIR R4',
  ],
  [{ Patient: {} }, { type: 'Pill' }, 'not a type of FHIR R4'],
  [{ Patient: {} }, { url: undefined }, 'no url'],
])('a definition with %j %j is refused by name: %s', (elements, rest, cause) => {
  expect(() => createValidator([profileOf('Patient', elements, rest)])).toThrow(
    new RegExp(`^The definition Test cannot be used: .*${cause}`),
  );
});
