import { describe, expect, test } from '@jest/globals';
import { Decimal, parseJson, stringifyJson } from '../../../src/fhir/json.js';
import { languageOf } from '../../../src/mapping/language.js';
import {
  coding,
  discontinuation,
  documentOid,
  extension,
  packages,
  PATIENT,
  quantityType,
  rawDose,
  rawPrescription,
  X,
} from '../../support/prescriptions.js';
import { mapAll, mapOne, mapper, summaryOf } from '../support.js';

const named = (system, code, display) => ({ ...coding(system, code), display });
const summarize = (raw) => mapper.summarize(mapAll([raw]).prescriptions[0], 'fi');
const dosageOf = (...dosageInstruction) => summaryOf({ dosageInstruction }).dosage;

test('the summary says who prescribed what for whom', () => {
  expect(summaryOf({ number: 2, set: 1, version: 2 })).toMatchObject({
    id: documentOid(2),
    setId: documentOid(1),
    version: 2,
    patient: { identityCode: PATIENT, name: 'Testi Tuulia Testinen' },
    validity: 'valid',
    messageType: named('5.40105.2006', '1', 'Lääkemääräys'),
    category: named('6.605.2014', '1', 'Resepti'),
    medicineId: { id: '1.2.246.10.99999999.94.1', part: 1 },
    medicine: {
      name: 'TESTIPRIL',
      strength: '10 mg',
      form: 'tabletti',
      atc: named('6.32.2007', 'C09AA02', 'enalapriili'),
      vnr: '999001',
      narcotic: false,
    },
    purpose: 'Verenpaineeseen',
    permanent: true,
    renewalForbidden: false,
    substitutionAllowed: true,
    prescriber: {
      id: '999992',
      name: 'Taito Testilääkäri',
      organization: { id: '1.2.246.10.99999999.10.1', name: 'Testiasema' },
      parentOrganization: { id: '1.2.246.10.99999999.10.0', name: 'Testialue' },
    },
    unmapped: [],
  });
});

test('what Kanta did not say is null, never false or 0', () => {
  const { identifier } = rawPrescription();
  const summary = summarize({ resourceType: 'MedicationRequest', identifier });
  expect(stringifyJson(summary)).not.toMatch(/:(false|0)\b/);
  expect(summary).toMatchObject({ validity: 'unknown', quantity: { mode: 'unknown' } });
});

test.each([
  ['active', 'valid'],
  ['cancelled', 'cancelled'],
  ['stopped', 'expired'],
  ['3', 'expired'],
  ['completed', 'unknown'],
])('the status %s is the validity %s, and no discontinuation', (status, validity) => {
  expect(summaryOf({ status })).toMatchObject({ validity, discontinuation: null });
});

test("a last valid day that has passed is a fact beside Kanta's validity", () => {
  expect(summaryOf({ validUntil: '2020-01-15T22:30:00Z' })).toMatchObject({
    validity: 'valid',
    lastValidDay: '2020-01-16',
  });
});

test.each([
  ['1', false],
  ['2', false],
  ['3', true],
  ['4', true],
  ['5', null],
  ['1 3', true],
  ['1 5', null],
  ['', null],
])('guardian codes "%s" give hiddenFromGuardians %s', (codes, hidden) => {
  const security = (codes.match(/\d/g) ?? []).map((code) => coding('5.40202.201901', code));
  expect(summaryOf({ meta: { security } }).hiddenFromGuardians).toBe(hidden);
});

describe('quantity', () => {
  const amounts = [
    packages(),
    extension('totalAmount', { valueQuantity: { value: 200, unit: 'ml' } }),
    extension('validityTime', { valueDuration: { value: 6, unit: 'mo' } }),
  ];
  const amount = (value, unit) => ({ value, unit, system: null, code: null });

  test.each([
    [
      '1',
      { mode: 'packages', packageCount: 3, packageFactor: 1, packageSize: '100 fol', text: null },
    ],
    ['2', { mode: 'total', total: amount(200, 'ml'), text: null }],
    ['3', { mode: 'duration', duration: amount(6, 'mo'), text: null }],
    ['9', { mode: 'none' }],
  ])("type %s shows that mode's data only", (type, expected) => {
    const { quantity, unmapped } = summaryOf({ quantity: [quantityType(type), ...amounts] });
    expect([quantity, unmapped]).toEqual([expected, []]);
  });

  test('an unknown type chooses no quantity, and hides none', () => {
    const { quantity, unmapped } = summaryOf({ quantity: [quantityType('4'), ...amounts] });
    expect(quantity).toEqual({
      mode: 'unknown',
      type: named('5.40100.2006', '4', null),
      text: null,
    });
    expect(unmapped.map(({ value }) => value)).toEqual(amounts);
  });
});

describe('discontinuation', () => {
  const of = (...parts) =>
    summaryOf({ more: [extension('medicineDiscontinuation', { extension: parts })] });

  test('is read by value type, whatever its parts are called', () => {
    const summary = of(
      { url: 'a', valueString: 'Yskä' },
      { url: 'b', valueCodeableConcept: { coding: [coding('6.600.2013', '3')] } },
      { url: 'c', valueDateTime: '2026-02-01T10:00:00+02:00' },
    );
    expect(summary.discontinuation).toEqual({
      date: '2026-02-01T10:00:00+02:00',
      reason: named('6.600.2013', '3', 'Lääkkeen haittavaikutus'),
      text: 'Yskä',
    });
    expect(summary.validity).toBe('valid');
  });

  test('of two dates, only the likely name is chosen', () => {
    const recorded = { url: 'recorded', valueDate: '2026-01-01' };
    const stop = (url) => ({ url, valueDate: '2026-02-01' });
    expect(of(recorded, stop('stopDate')).discontinuation.date).toBe('2026-02-01');
    expect(of(recorded, stop('other')).discontinuation.date).toBeNull();
    expect(of(recorded, stop('other')).unmapped).toHaveLength(2);
  });

  test('one without readable parts is still a discontinuation', () => {
    expect(of().discontinuation).toEqual({ date: null, reason: null, text: null });
  });
});

describe('dosage', () => {
  test('as needed is kept apart for the whole dosage and for one dose', () => {
    const whole = summaryOf({ more: [extension('dosageIfNeeded', { valueBoolean: true })] });
    expect(whole.dosage).toMatchObject({ asNeeded: true, doses: [{ asNeeded: false }] });
    expect(dosageOf(rawDose(), rawDose({ asNeededBoolean: true }))).toMatchObject({
      asNeeded: null,
      doses: [{ asNeeded: false }, { asNeeded: true }],
    });
  });

  test('texts are never joined, and one that differs is not lost', () => {
    expect(dosageOf(...['A', 'A', 'B'].map((text) => rawDose({ text })))).toMatchObject({
      text: 'A',
      otherTexts: ['B'],
    });
  });

  test('pauses, laterality, ranges and start dates are read', () => {
    const days = (value) => ({ value, unit: 'd', system: 'http://unitsofmeasure.org', code: 'd' });
    const pause = { start: '2026-03-01', end: '2026-03-07' };
    const side = named('6.9999', '2', 'vasen');
    const start = extension('boundsRangeStartDate', { valueDate: '2026-02-01' });
    const dosage = dosageOf(
      rawDose({
        extension: [extension('medicinePauseInterval', { valuePeriod: pause })],
        site: { coding: [side] },
        timing: { repeat: { boundsRange: { extension: [start], low: days(5), high: days(7) } } },
      }),
    );
    expect(dosage).toMatchObject({
      pauses: [pause],
      doses: [
        { site: [side], start: '2026-02-01', durationRange: { low: days(5), high: days(7) } },
      ],
    });
  });

  test('a dose keeps its digits and its comparator, also from cached JSON', () => {
    const doseAndRate = [{ doseQuantity: { value: new Decimal('0.50'), comparator: '<' } }];
    const prescription = mapOne({ dosageInstruction: [rawDose({ doseAndRate })] });
    const resource = parseJson(stringifyJson(prescription.resource));
    const summary = mapper.summarize({ ...prescription, resource }, 'fi');
    expect(stringifyJson(summary)).toContain('"amount":{"value":0.50,"comparator":"<"');
  });
});

test('reservation, lock and renewal give codes and owners, and no invented names', () => {
  const owner = '1.2.246.10.99999999.20.1';
  const hold = (name, system, ownerName) =>
    extension(name, {
      extension: [
        { url: name, valueCoding: coding(system, '2') },
        { url: ownerName, valueString: owner },
      ],
    });
  const more = [
    hold('reservedStatus', '5.40122.2006', 'reservedLockOwner'),
    hold('lockStatus', '5.40124.2006', 'lockOwner'),
    extension('renewalStatus', { valueCoding: coding('5.40106.2006', '0') }),
  ];
  expect(summaryOf({ more })).toMatchObject({
    reservation: { status: named('5.40122.2006', '2', null), owner },
    lock: { status: named('5.40124.2006', '2', null), owner },
    renewal: named('5.40106.2006', '0', null),
  });
});

test('a cancellation gives its type and text', () => {
  const parts = [
    { url: 'dispenseStatus', valueCoding: coding('5.40123.2006', '1') },
    { url: 'invalidationReason', valueCoding: coding('5.40103.2006', '2') },
    { url: 'anyName', valueString: 'Väärä vahvuus' },
  ];
  const summary = summaryOf({
    statusReason: { coding: [coding('5.40105.2006', '2')] },
    more: [extension('dispenseStatus', { extension: parts })],
  });
  expect(summary).toMatchObject({
    isCancellationMessage: true,
    dispensing: {
      status: { code: '1' },
      statusText: 'Väärä vahvuus',
      cancellationType: { display: 'Tekninen syy' },
    },
  });
});

test('batch data shows when the medicine carries it', () => {
  const raw = rawPrescription();
  raw.contained[0].batch = {
    lotNumber: 'T-1',
    expirationDate: '2028-01-31',
    extension: [
      {
        url: 'http://hl7.org/fhir/StructureDefinition/medication-manufacturingBatch',
        extension: [
          { url: 'manufacturingDate', valueDateTime: '2025-01-31' },
          { url: 'assignedManufacturer', valueReference: { reference: '#6' } },
          { url: 'batchQuantity', valueQuantity: { value: 5000 } },
          ...['A', 'B'].map((lot) => ({
            url: 'container',
            extension: [{ url: 'lotNumber', valueString: lot }],
          })),
        ],
      },
    ],
  };
  expect(summarize(raw).unmapped).toEqual([]);
  expect(summarize(raw).medicine.batch).toMatchObject({
    lotNumber: 'T-1',
    expirationDate: '2028-01-31',
    manufacturingDate: '2025-01-31',
    manufacturer: 'Testialue',
    quantity: { value: 5000 },
    containers: [{ lotNumber: 'A' }, { lotNumber: 'B' }],
  });
  expect(summaryOf().medicine.batch).toBeNull();
});

test('both spellings of extension URLs give the same summary', () => {
  const raw = rawPrescription({ more: [discontinuation('2026-02-01')] });
  const respelt = JSON.stringify(raw).replaceAll(X, X.replace('.fi/', '.fi/fhir/'));
  expect(summarize(JSON.parse(respelt))).toEqual(summarize(raw));
});

test('whatever has no place, or contradicts itself, is shown as it came', () => {
  const news = extension('nextVersion', { valueString: 'uusi' });
  const summary = summaryOf({
    more: [news, extension('neRep', { valueBoolean: true })],
    dosageInstruction: [rawDose({ asNeededBoolean: 'kyllä', patientInstruction: 'Ravista' })],
    doNotPerform: true,
  });
  expect(summary.renewalForbidden).toBeNull();
  expect(summary.unmapped.map(({ path, isModifier }) => [path.slice(18), isModifier])).toEqual([
    ['extension[1]', false],
    ['extension[5]', false],
    ['extension[6]', false],
    ['dosageInstruction[0].asNeededBoolean', false],
    ['dosageInstruction[0].patientInstruction', false],
    ['doNotPerform', true],
  ]);
  expect(summary.unmapped[1].value).toEqual(news);
});

test.each([
  ['fi', 'suun kautta', 'tabletti'],
  ['en', 'by mouth', 'tablet'],
  ['sv', 'suun kautta', 'tabletti'],
])("names follow the language %s, and Kanta's dosage text does not", (language, route, unit) => {
  expect(summaryOf({}, language).dosage).toMatchObject({
    text: '1 tabletti kerran päivässä',
    doses: [{ route: { display: route }, amount: { unit } }],
  });
});

test.each([
  [undefined, 'fi'],
  ['de, *;q=0.1', 'fi'],
  ['EN-gb', 'en'],
  ['sv-FI,en', 'sv'],
  ['fi;q=0.3, de, en ; q=0.8', 'en'],
  ['fi;q=0, *', 'sv'],
  ['en;q=0', 'fi'],
  ['eng,;;q=x', 'fi'],
])('Accept-Language %s means %s', (header, language) => {
  expect(languageOf(header)).toBe(language);
});
