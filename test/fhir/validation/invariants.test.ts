import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import fhirpath from 'fhirpath';
import model from 'fhirpath/fhir-context/r4';
import { elementsOf } from '../../../src/fhir/r4.js';
import { compileFastPath } from '../../../src/fhir/validation/invariants/fast-path.js';
import { loadValidator } from '../../../src/fhir/validation/index.js';
import { NATIVE_INVARIANTS } from '../../../src/fhir/validation/invariants/native-invariants.js';
import { KANTA, prescription, PROFILE, shipped } from './support.js';

const { validate } = loadValidator(['profiles']);
const UCUM = 'http://unitsofmeasure.org';
const of = fc.constantFrom;
/** An object with any of the fields, each as likely absent as present. */
const some = (fields) =>
  fc
    .tuple(
      ...Object.entries(fields).map(([key, values]) =>
        fc.oneof(
          of({}),
          values.map((value) => ({ [key]: value })),
        ),
      ),
    )
    .map((parts) => Object.assign({}, ...parts));
const list = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const absent = of({ extension: [{ url: 'urn:test:absent', valueCode: 'unknown' }] });
const number = of(-1, 0, 0.5, 2);

const quantity = some({
  value: number,
  unit: of('d', 'h'),
  code: of('d', 'h'),
  system: of(UCUM, 'urn:test:units'),
  comparator: of('<'),
});
const amount = fc.record({ value: of(1, 2, 1500), code: of('mg', 'g'), system: of(UCUM) });
const moment = of(
  '2025',
  '2026-03',
  '2026-03-15',
  '2026-03-20',
  '2026-06-10T12:00:00+03:00',
  '2026-06-10T10:00:00Z',
);
const repeat = some({
  duration: number,
  durationMax: number,
  durationUnit: of('d'),
  _durationUnit: absent,
  period: number,
  periodMax: number,
  periodUnit: of('d'),
  count: of(1),
  countMax: of(2),
  offset: of(5),
  when: list(of('C', 'CM', 'MORN')),
  timeOfDay: list(of('08:00:00')),
});
const use = some({ use: of('home', 'work') });
const organization = some({
  name: of('Testi'),
  _name: absent,
  identifier: list(of({ value: '1' })),
  telecom: list(use),
  address: list(use),
});
const contained = fc.record(
  {
    resourceType: of('Organization'),
    id: of('a', 'b'),
    contained: of([{ resourceType: 'Device' }]),
    meta: some({
      versionId: of('1'),
      lastUpdated: of('2026-01-15T00:00:00Z'),
      security: of([{ code: 'R' }]),
    }),
  },
  { requiredKeys: ['resourceType', 'id'] },
);
const container = some({
  contained: fc.uniqueArray(contained, { minLength: 1, selector: ({ id }) => id }),
  generalPractitioner: list(of({ reference: '#a' }, { reference: '#b' })),
});
const dispensing = some({
  extension: list(
    fc.record({
      url: fc
        .tuple(
          of(KANTA, KANTA, KANTA, 'urn:test/extension/'),
          of('prescriptionType', 'prescriptionType', 'package', 'totalAmount', 'validityTime'),
        )
        .map((parts) => parts.join('')),
      valueCoding: fc.record({ code: of('1', '2', '3', '9') }),
    }),
  ),
});

const bundle = fc.record({
  resourceType: of('Bundle'),
  type: of('batch', 'batch-response', 'history', 'collection'),
  entry: list(
    some({
      fullUrl: of('urn:test:a'),
      resource: of('1', '2').map((versionId) => ({ resourceType: 'Patient', meta: { versionId } })),
      request: of({ method: 'GET', url: 'Patient' }),
      response: of({ status: '200' }),
    }),
  ),
});
const concept = fc.record({ coding: list(fc.record({ code: of('a', 'b', 'c') })) });
const observation = some({
  code: concept,
  valueString: of('x'),
  component: list(fc.record({ code: concept })),
}).map((value) => ({ ...value, resourceType: 'Observation' }));

const root = { resourceType: 'Patient', contained: [{ resourceType: 'Device', id: 'a' }] };
const inExtension = (type) => (value) => ({
  ...root,
  extension: [{ url: 'urn:test:x', [`value${type}`]: value }],
});
const inRequest =
  (key, wrap = (value) => value) =>
  (value) => ({ ...prescription(), [key]: wrap(value) });
const resourceOf = (resourceType) => (value) => ({ resourceType, ...value });
const inTiming = (value) => inExtension('Timing')({ repeat: value });
const inDosage = (wrap) => inRequest('dosageInstruction', (value) => [wrap(value)]);

const constraints = [
  ...[
    'Quantity',
    'SimpleQuantity',
    'Duration',
    'Period',
    'Range',
    'Ratio',
    'Timing',
    'Reference',
    'Extension',
    'ContactPoint',
    'Organization',
    'Patient',
    'Bundle',
    'Observation',
  ].flatMap((type) => elementsOf(type)),
  ...[PROFILE, 'validityTime'].flatMap((name) => shipped(name).differential.element),
].flatMap(({ constraint = [] }) => constraint);
const expressionOf = (key) => constraints.find((one) => one.key === key).expression;

const CASES = [
  ['qty-3', 'Quantity', quantity, inExtension('Quantity')],
  ['sqty-1', 'Quantity', quantity, (low) => inExtension('Range')({ low })],
  ['drt-1', 'Duration', quantity, inExtension('Duration')],
  ['per-1', 'Period', some({ start: moment, end: moment }), inExtension('Period')],
  ['rng-2', 'Range', some({ low: amount, high: amount }), inExtension('Range')],
  ['rat-1', 'Ratio', some({ numerator: amount, denominator: amount }), inExtension('Ratio')],
  [
    'cpt-2',
    'ContactPoint',
    some({ value: of('1'), system: of('phone') }),
    inExtension('ContactPoint'),
  ],
  ['ref-1', 'Reference', some({ reference: of('#a', '#b', 'Device/a') }), inExtension('Reference')],
  [
    'ext-1',
    'Extension',
    some({
      valueCode: of('x'),
      _valueCode: absent,
      extension: absent.map(({ extension }) => extension),
    }),
    (value) => ({ ...root, extension: [value] }),
  ],
  ['tim-1 tim-2 tim-4 tim-5 tim-6 tim-7 tim-8 tim-9 tim-10', 'Timing.repeat', repeat, inTiming],
  ['org-1', 'Organization', organization, resourceOf('Organization')],
  ['org-2', 'Address', use, (value) => resourceOf('Organization')({ address: [value] })],
  ['org-3', 'ContactPoint', use, (value) => resourceOf('Organization')({ telecom: [value] })],
  ['dom-2 dom-4 dom-5', 'Patient', container, resourceOf('Patient')],
  ['bdl-3 bdl-4 bdl-7', 'Bundle', bundle, resourceOf('Bundle')],
  ['obs-7', 'Observation', observation, resourceOf('Observation')],
  ['kanta-status', 'code', of('active', 'draft', 'stopped'), inRequest('status')],
  [
    'kanta-period-unit',
    'code',
    of('d', 'h', 'wk'),
    inDosage((periodUnit) => ({ timing: { repeat: { periodUnit } } })),
  ],
  [
    'kanta-nothing-to-dispense kanta-package kanta-total-amount kanta-duration',
    'MedicationRequest.dispenseRequest',
    dispensing,
    inRequest('dispenseRequest'),
  ],
  [
    'kanta-interval-unit',
    'Duration',
    quantity,
    inRequest('dispenseRequest', (dispenseInterval) => ({ dispenseInterval })),
  ],
  [
    'kanta-duration-unit',
    'Duration',
    quantity,
    inRequest('dispenseRequest', (valueDuration) => ({
      extension: [{ url: `${KANTA}validityTime`, valueDuration }],
    })),
  ],
].flatMap(([keys, type, ...rest]) =>
  keys.split(' ').map((key) => [key, expressionOf(key), type, ...rest]),
);

// The library refuses dom-3's `as` on a collection, so it is asked only about references.
const DOM_3 = "contained.where(('#' + id in %resource.descendants().reference).not()).empty()";
const ELE_1 = 'hasValue() or (children().count() > id.count())';

test.each([
  ...CASES,
  ['dom-3', DOM_3, 'Patient', container, resourceOf('Patient')],
  [
    'ele-1',
    ELE_1,
    'Coding',
    some({ id: of('a'), code: of('x'), _code: absent }),
    inExtension('Coding'),
  ],
])('%s agrees with the fhirpath library', (key, expression, base, values, place) => {
  const evaluate = fhirpath.compile({ base, expression }, model, { traceFn() {} });
  const verdicts = new Set();
  const samples = fc.sample(values, { seed: 1, numRuns: 80 }).map((value) => JSON.stringify(value));
  for (const sample of new Set(samples)) {
    const value = JSON.parse(sample);
    const copy = JSON.parse(JSON.stringify(base === 'Patient' ? place(value) : value));
    const fails = evaluate(copy, { resource: copy, rootResource: root }).includes(false);
    const isReported = validate(place(value)).some(({ message }) => message.endsWith(`(${key}).`));
    expect({ value, fails: isReported }).toEqual({ value, fails });
    verdicts.add(fails);
  }
  expect(verdicts.size).toBe(2);
});

test('a prescription needs the library for none of its invariants', () => {
  const slow = CASES.filter(
    ([key, expression, type]) =>
      key !== 'ref-1' &&
      !NATIVE_INVARIANTS.has(`${type}: ${expression}`) &&
      !compileFastPath(expression, type),
  );
  expect(slow.map(([key]) => key)).toEqual([]);
});

test.each([
  'start < end',
  'start = end',
  'id.upper().exists()',
  "id = 'a\\'b'",
  'nothing.exists()',
  'id',
  'id.exists() id',
  "id = 'a' | id",
  '(id.exists()',
])('the fast path leaves %s to the library', (expression) =>
  expect(compileFastPath(expression, 'Period')).toBeUndefined(),
);

test("the fast path's operators bind and treat the empty answer as the library's do", () => {
  const atom = of(
    'true',
    'false',
    'userSelected',
    'code.exists()',
    "code = 'a'",
    "code != 'a'",
    'code = display',
    "code in 'a' | 'b'",
    "code.startsWith('a')",
    'code.count() + 1 > 1',
  );
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      atom,
      fc
        .tuple(tie('expression'), of('and', 'or', 'xor', 'implies'), tie('expression'))
        .map((parts) => parts.join(' ')),
      tie('expression').map((inner) => `(${inner}).not()`),
    ),
  }));
  const coding = some({ code: of('a', 'c'), display: of('a', 'b'), userSelected: fc.boolean() });
  fc.assert(
    fc.property(expression, coding, (text, value) => {
      const answer = fhirpath.evaluate(
        { ...value },
        { base: 'Coding', expression: text },
        {},
        model,
      );
      expect(compileFastPath(text, 'Coding')(value)).toBe(!answer.includes(false));
    }),
    { seed: 1, numRuns: 200 },
  );
});
