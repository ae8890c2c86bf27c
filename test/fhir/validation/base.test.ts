import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Decimal, stringifyJson } from '../../../src/fhir/json.js';
import { loadValidator } from '../../../src/fhir/validation/index.js';
import { changed, KANTA, places, prescription, PROFILE } from './support.js';

const { validate } = loadValidator(['profiles']);
const patient = (rest) => ({ resourceType: 'Patient', ...rest });
const note = { extension: [{ url: 'urn:test:note', valueString: 'x' }] };
const narrative = (inner) => ({
  text: { status: 'generated', div: `<div xmlns="http://www.w3.org/1999/xhtml">${inner}</div>` },
});
const photo = (rest) => ({ photo: [{ contentType: 'text/plain', data: 'YW\nJj', ...rest }] });

test.each([
  [{ colour: 'red' }, 'colour', 'structure'],
  [{ name: [{ resourceType: 'Patient', text: 'x' }] }, 'name[0].resourceType', 'structure'],
  [{ meta: { project: 'x' } }, 'meta.project', 'structure'],
  [{ constructor: 1 }, 'constructor', 'structure'],
  [{ _name: [note] }, '_name', 'structure'],
  [{ name: { text: 'x' } }, 'name', 'invalid'],
  [{ gender: ['male'] }, 'gender', 'invalid'],
  [{ name: [] }, 'name', 'invalid'],
  [{ name: ['x'] }, 'name[0]', 'invalid'],
  [{ name: [{}] }, 'name[0]', 'invariant'],
  [{ name: [{ id: 'a' }] }, 'name[0]', 'invariant'],
  [{ active: null }, 'active', 'invalid'],
  [{ name: [{ given: ['x', null] }] }, 'name[0].given[1]', 'invalid'],
  [{ name: [{ given: ['x'], _given: [note, note] }] }, 'name[0].given', 'invalid'],
  [{ _gender: { id: 'a' } }, 'gender', 'invariant'],
  [{ _active: { extension: [{ valueString: 'x' }] } }, 'active.extension[0].url', 'required'],
  [{ _gender: note }, 'gender', 'code-invalid'],
  [{ gender: 'MALE' }, 'gender', 'code-invalid'],
  [{ deceasedBoolean: true, deceasedDateTime: '2026' }, 'deceasedDateTime', 'invalid'],
  [{ link: [{ type: 'seealso' }] }, 'link[0].other', 'required'],
  [{ managingOrganization: { reference: '#gone' } }, 'managingOrganization', 'invariant'],
  [{ managingOrganization: { reference: 'Patient/1' } }, 'managingOrganization', 'value'],
  [{ contained: [{ resourceType: 'Device', id: 'a' }] }, 'contained[0]', 'invariant'],
  [narrative('<script>x</script>'), 'text.`div`', 'value'],
  [narrative('<p title=">" onclick="x">x</p>'), 'text.`div`', 'value'],
  [narrative('<p>x'), 'text.`div`', 'value'],
  [narrative(' <p/> '), 'text.`div`', 'value'],
  [narrative('Testilol&reg;'), 'text.`div`', 'value'],
  [narrative('<a href="?a=1&b=2">x</a>'), 'text.`div`', 'value'],
  [narrative('x&#0;'), 'text.`div`', 'value'],
  [narrative('x&#xD800;'), 'text.`div`', 'value'],
  [photo({ size: 4 }), 'photo[0].size', 'value'],
  [photo({ hash: 'YWJj' }), 'photo[0].hash', 'value'],
  [photo({ data: '*', size: 4 }), 'photo[0].data', 'value'],
])('%j is one error, at %s', (rest, path, code) => {
  expect(validate(patient(rest))).toMatchObject([
    { severity: 'error', code, path: `Patient.${path}` },
  ]);
});

test.each([
  { name: [{ given: ['x', null], _given: [null, note] }] },
  { _birthDate: note },
  { gender: 'other', _gender: note },
  { gender: 'male', _gender: { id: 'a' } },
  { deceasedBoolean: true, _deceasedBoolean: note },
  { active: undefined },
  note,
  narrative('<p>take one = enough; online=no</p>'),
  narrative('&lt;&amp;reg;&#174;&#xAE;&#10;<!-- &reg; --><![CDATA[&reg;]]>'),
  { ...narrative('<img src="#a"/>'), contained: [{ resourceType: 'Device', id: 'a' }] },
  photo({ size: 3, hash: 'qZk+NkcGgWq6PiVxeFDCbJzQ2J0=' }),
  photo({ data: undefined, url: 'https://ehr.example/photo', size: 4 }),
  { contained: [{ resourceType: 'Device', id: 'a', patient: { reference: '#' } }] },
])('%j is valid', (rest) => {
  expect(validate(patient(rest))).toEqual([]);
});

test.each([
  [
    'Date',
    ['2024-02-29', '2026', '2026-01'],
    ['2026-02-29', '2026-04-31', '15.1.2026', '0000', 2026],
  ],
  [
    'DateTime',
    ['2026-01-15T23:59:60.5Z'],
    ['2026-01-15T10:00:00', '2026-01-15T10:00+02:00', '2100-02-29'],
  ],
  ['Instant', ['2026-01-15T10:00:00+14:00'], ['2026-01-15', '2026-01-15T24:00:00Z']],
  ['Time', ['08:00:00'], ['08:00', '8:00:00']],
  ['PositiveInt', [1, 2147483647], [0, '8', 1.5, new Decimal('1.0'), 2147483648]],
  ['UnsignedInt', [0], [-1]],
  ['Decimal', [0.5, new Decimal('0.50')], ['0.5', true, NaN]],
  ['Boolean', [false], ['false', 0]],
  ['String', ['Åsa\n'], ['', ' ', 'a\u0000', 1, {}]],
  ['Code', ['a b'], [' a', 'a  b']],
  ['Id', ['1.2.3-a'], ['a_b', 'a'.repeat(65)]],
  ['Uri', ['urn:oid:1.2'], ['a b']],
  ['Oid', ['urn:oid:1.2.0', `urn:oid:1${'.2'.repeat(400_000)}`], ['1.2.3', 'urn:oid:1.02']],
  ['Base64Binary', ['YQ==', 'YWJj\nYWJj'], ['YQ=', '****']],
])('%s takes only its own forms', (type, good, bad) => {
  const check = (value) =>
    places(validate(patient({ extension: [{ url: 'urn:test:x', [`value${type}`]: value }] })));
  for (const value of good) expect(check(value)).toEqual([]);
  for (const value of bad)
    expect(check(value)).toEqual([`error Patient.extension[0].value${type}`]);
});

test('an unknown modifier extension and an unknown claimed profile warn', () => {
  const resource = patient({
    meta: { profile: ['urn:test:other'] },
    modifierExtension: note.extension,
  });
  expect(places(validate(resource))).toEqual([
    'warning Patient.modifierExtension[0]',
    'warning Patient.meta.profile[0]',
  ]);
});

test('two contained resources cannot share an id', () => {
  const resource = prescription();
  resource.contained.push({ resourceType: 'Patient', id: 'patient' });
  expect(places(validate(resource))).toEqual(['error MedicationRequest.contained[6].id']);
});

test('each Bundle entry is checked by its own claims and its own contained resources', () => {
  const second = changed(changed(prescription(), 'intent', 'plan'), 'contained[1].id', 'other');
  const entry = [prescription(), second].map((resource, index) => ({
    fullUrl: `urn:test:${index}`,
    resource,
  }));
  expect(places(validate({ resourceType: 'Bundle', type: 'searchset', entry }))).toEqual([
    'error Bundle.entry[1].resource.subject',
    'error Bundle.entry[1].resource.contained[1]',
    'error Bundle.entry[1].resource.intent',
  ]);
});

test("R4's invariants that need the library are checked too", () => {
  const entry = [1, 2].map(() => ({ fullUrl: 'urn:test:1', resource: patient({}) }));
  expect(validate({ resourceType: 'Bundle', type: 'collection', entry })).toMatchObject([
    { severity: 'error', message: expect.stringContaining('(bdl-7)') },
  ]);
});

test('a question may depend on whether another is answered (que-7), or on several (que-12)', () => {
  const breaches = (...answers) => {
    const enableWhen = answers.map((answer) => ({ question: 'a', operator: 'exists', ...answer }));
    const item = [{ linkId: 'b', type: 'string', enableWhen }];
    return validate({ resourceType: 'Questionnaire', status: 'draft', item }).map(
      ({ message }) => /que-\d+/.exec(message)[0],
    );
  };
  expect(breaches({ answerBoolean: false })).toEqual([]);
  expect(breaches({ answerString: 'x' })).toEqual(['que-7']);
  expect(breaches({ answerBoolean: true }, { answerBoolean: true })).toEqual(['que-12']);
});

test('a profile that is unknown, of another type or of another version is no silent pass', () => {
  expect(validate(prescription(), 'Nothing')).toMatchObject([
    { severity: 'error', code: 'not-found' },
  ]);
  expect(places(validate(patient({}), PROFILE))).toEqual(['error Patient']);
  const [url] = prescription().meta.profile;
  expect(validate(prescription(), `${url}|1.1.0`)).toEqual([]);
  expect(places(validate(prescription(), `${url}|9`))).toEqual(['warning MedicationRequest']);
});

test.each([null, 1, 'Patient', [[]], {}, { resourceType: 'Pill' }, { resourceType: 'Resource' }])(
  '%j is not a resource',
  (value) => expect(places(validate(value))).toEqual(['error Resource']),
);

test('no issue repeats an identity code or a value', () => {
  const code = '010190-900P';
  const issues = validate(
    patient({
      [code]: 1,
      meta: { profile: [`urn:test:${code}`] },
      modifierExtension: [{ url: `urn:test:${code}`, valueDate: 'Testinen' }],
      gender: 'Testinen',
      contained: [{ resourceType: 'Testinen' }],
      managingOrganization: { reference: `#${code}` },
    }),
    code,
  );
  expect(issues.length).toBeGreaterThan(7);
  expect(JSON.stringify(issues)).not.toMatch(/010190|Testinen/);
});

test('deep nesting and endless faults get a bounded answer', () => {
  let extension = { url: `${KANTA}package`, valueString: 'x' };
  for (let depth = 0; depth < 50_000; depth += 1)
    extension = { url: `${KANTA}package`, extension: [extension] };
  const issues = validate(changed(prescription(), 'extension', [extension]));
  expect(issues.map(({ code }) => code)).toContain('too-costly');
  expect(validate(patient({ name: Array(5000).fill(1) }))).toHaveLength(1001);
});

function pathsIn(value, prefix = '') {
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, child]) => [
    `${prefix}${key}`,
    ...pathsIn(child, `${prefix}${key}.`),
  ]);
}

test('no damage makes it throw, or change the resource', () => {
  const paths = pathsIn(prescription());
  const parts = paths.map((path) =>
    path.split('.').reduce((value, key) => value[key], prescription()),
  );
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, new Decimal('1.0'), '#', [null]),
    fc.constantFrom(...parts).map((part) => JSON.parse(JSON.stringify(part))),
  );
  const damages = fc.array(fc.tuple(fc.constantFrom(...paths), fc.boolean(), junk), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(damages, (list) => {
      const resource = prescription();
      // The deepest first, so that each path still exists.
      for (const [path, isSibling, value] of list.toSorted(([a], [b]) => b.length - a.length)) {
        changed(resource, isSibling ? path.replace(/[a-z]\w*$/i, '_$&') : path, value);
      }
      const before = stringifyJson(resource);
      for (const { path } of validate(resource, PROFILE)) expect(path).toMatch(/^[A-Z]/);
      expect(stringifyJson(resource)).toBe(before);
    }),
    { seed: 1, numRuns: 500 },
  );
});
