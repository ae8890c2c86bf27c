import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseJson, stringifyJson } from '../../../src/fhir/json.js';
import { generatedAnswer } from '../../../src/sandbox/register/generate.js';
import {
  coding,
  discontinuation,
  extension,
  PATIENT,
  quantityType,
  rawDose,
  rawPrescription,
} from '../../support/prescriptions.js';
import { edit, edits, placesIn } from '../edits.js';
import { mapAll, mapBundle, mapper, summaryOf } from '../support.js';

const HL7 = 'http://hl7.org/fhir/StructureDefinition/';
const summarize = (raw, language = 'fi') =>
  mapAll([raw], []).prescriptions.map((each) => mapper.summarize(each, language))[0];
const leftOf = ({ unmapped }) =>
  Object.fromEntries(unmapped.map(({ path, value }) => [path.replace(/^\w+\./, ''), value]));

/** A prescription with every element that the summary reads. */
function fullPrescription() {
  const days = (value) => ({ value, unit: 'd', system: 'http://unitsofmeasure.org', code: 'd' });
  const group = (name, parts) =>
    extension(name, {
      extension: Object.entries(parts).map(([url, value]) => ({ url, ...value })),
    });
  const coded = (system, code) => ({ valueCoding: coding(system, code) });
  const start = (name) => [extension(name, { valueDate: '2026-02-01' })];
  const raw = rawPrescription({
    id: 'request',
    more: [
      discontinuation('2026-02-01'),
      extension('dosageIfNeeded', { valueBoolean: false }),
      extension('doseDispensing', { valueBoolean: false }),
      extension('renewalStatus', coded('5.40106.2006', '0')),
      extension('prescriptionSavedByPharmacy', coded('5.40303.201501', '1')),
      group('lockStatus', {
        lockStatus: coded('5.40124.2006', '2'),
        lockOwner: { valueString: '1.2' },
      }),
      group('dispenseStatus', {
        dispenseStatus: coded('5.40123.2006', '2'),
        invalidationReason: coded('5.40103.2006', '1'),
      }),
    ],
    dosageInstruction: [
      rawDose({
        sequence: 1,
        additionalInstruction: [{ text: 'Ruoan kanssa' }],
        site: { coding: [{ ...coding('6.9999', '2'), display: 'vasen' }] },
        timing: {
          repeat: {
            boundsDuration: { ...days(5), extension: start('boundsDurationStartDate') },
            ...{ frequency: 1, frequencyMax: 2, period: 1, periodMax: 2, periodUnit: 'd' },
            ...{ dayOfWeek: ['mon', 'tue'], when: ['MORN'] },
          },
        },
      }),
      rawDose({
        sequence: 2,
        timing: {
          repeat: {
            boundsRange: { low: days(5), high: days(7), extension: start('boundsRangeStartDate') },
            timeOfDay: ['08:00:00'],
          },
        },
        doseAndRate: [{ doseRange: { low: { value: 1 }, high: { value: 2 } } }],
      }),
      rawDose({ timing: { repeat: { boundsPeriod: { start: '2026-02-01', end: '2026-03-01' } } } }),
    ],
  });
  raw.meta.versionId = '1';
  raw.dosageInstruction[0].extension.push(
    extension('medicinePauseInterval', { valuePeriod: { start: '2026-03-01', end: '2026-03-07' } }),
    extension('weightPatientUnder12YearsOld', { valueQuantity: { value: 15, unit: 'kg' } }),
  );
  Object.assign(raw.dispenseRequest, { numberOfRepeatsAllowed: 2, dispenseInterval: days(30) });
  raw.dispenseRequest.extension.push(
    extension('totalAmount', { valueQuantity: { value: 300, unit: 'fol' } }),
    extension('realDispenseStatus', coded('5.40123.2006', '2')),
    ...['drugPrescribedQuantityText', 'drugRemainingQuantityText', 'previousDispense'].map((name) =>
      extension(name, { valueString: '100 fol' }),
    ),
  );
  const [medication, patient, , practitioner] = raw.contained;
  const manufacturer = { url: 'assignedManufacturer', valueReference: { reference: '#6' } };
  medication.batch = {
    lotNumber: 'T-1',
    extension: [{ url: `${HL7}medication-manufacturingBatch`, extension: [manufacturer] }],
  };
  patient.birthDate = '1990-01-01';
  patient.name[0]._family = {
    extension: [{ url: `${HL7}humanname-own-name`, valueString: 'Testinen' }],
  };
  patient.name.push({ use: 'nickname', given: ['Tuuli'] });
  practitioner.qualification = [{ code: { coding: [coding('6.140.2008', '034')] } }];
  return raw;
}

/** The list under "Dropped on purpose" in docs/mapping.md, as paths in `fullPrescription`. */
const DROPPED = [
  /^(\.contained\.\d+)?\.(id|meta\.(profile(\.\d+)?|versionId|lastUpdated))$/,
  /^\.contained\.1\.name\.1\.((given|family)(\.\d+)?|text)$/,
  /^\.dispenseRequest\.extension\.2\.valueQuantity\.(value|unit|system|code|comparator)$/,
];

describe('each leaf of a prescription is shown, unmapped or dropped on purpose', () => {
  test('nothing is left of one that holds only what the summary reads', () => {
    expect(summarize(fullPrescription()).unmapped).toEqual([]);
    const { prescriptions } = mapBundle(parseJson(generatedAnswer(PATIENT, 30, 1)));
    expect(prescriptions.flatMap((each) => mapper.summarize(each, 'en').unmapped)).toEqual([]);
  });

  test.each(['fi', 'en'])('when any one is changed, in %s', (language) => {
    const before = stringifyJson(summarize(fullPrescription(), language));
    const lost = placesIn(fullPrescription()).filter((_, index) => {
      const raw = fullPrescription();
      const { holder, key, path } = placesIn(raw)[index];
      const old = holder[key];
      if (typeof old === 'object' || path === '.resourceType') return false;
      holder[key] = { string: 'MARK-1', number: 424242, boolean: !old }[typeof old];
      const after = stringifyJson(summarize(raw, language));
      const isTold = typeof old === 'boolean' ? after !== before : after.includes(holder[key]);
      return !isTold && !DROPPED.some((dropped) => dropped.test(path));
    });
    expect(lost.map(({ path }) => path)).toEqual([]);
  });

  test('when several are added and changed anywhere', () => {
    const property = fc.property(edits, fc.constantFrom('fi', 'en'), (all, language) => {
      const raw = fullPrescription();
      all.forEach((each, index) => edit(raw, each, `MARK-${index}`));
      const marked = placesIn(raw).filter(({ holder, key }) => /^MARK-\d$/.test(holder[key]));
      const summary = stringifyJson(summarize(raw, language));
      const lost = marked.filter(
        ({ holder, key, path }) =>
          !summary.includes(holder[key]) && !DROPPED.some((dropped) => dropped.test(path)),
      );
      expect(lost.map(({ path }) => path)).toEqual([]);
    });
    fc.assert(property, { seed: 10, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
  });
});

describe("a medicine that is coded outside Kanta's systems", () => {
  const inline = (...codings) =>
    summaryOf({
      contained: rawPrescription().contained.slice(1),
      medicationReference: undefined,
      medicationCodeableConcept: { coding: codings },
    });

  test("is shown by its class in WHO's ATC", () => {
    const atc = { system: 'http://www.whocc.no/atc', code: 'B01AA03', display: 'varfariini' };
    expect(inline(atc)).toMatchObject({ medicine: { name: null, atc }, unmapped: [] });
  });

  test('is named by its display in another system, whose coding stays whole', () => {
    const other = { system: 'urn:test:products', code: '123', display: 'Testamol 500 mg' };
    const summary = inline(other);
    expect(summary.medicine).toMatchObject({ name: other.display, atc: null });
    expect(leftOf(summary)).toEqual({ medicationCodeableConcept: { coding: [other] } });
  });
});

test('doses keep their sequence', () => {
  const dosageInstruction = [4, 2, 1].map((value, index) =>
    rawDose({ sequence: index + 1, doseAndRate: [{ doseQuantity: { value } }] }),
  );
  const { doses } = summaryOf({ dosageInstruction }).dosage;
  expect(doses.map(({ sequence, amount }) => `${sequence}: ${amount.value}`)).toEqual([
    '1: 4',
    '2: 2',
    '3: 1',
  ]);
});

test('what a dose has no room for is unmapped', () => {
  const instruction = { coding: [coding('6.9998', '1'), coding('6.9998', '2')] };
  const dose = rawDose({
    additionalInstruction: [instruction],
    site: { coding: [coding('6.9999', '2')], text: 'vasempaan silmään' },
    doseAndRate: [{ doseQuantity: { unit: 'tippa' } }],
  });
  expect(leftOf(summaryOf({ dosageInstruction: [dose] }))).toEqual({
    'dosageInstruction[0].additionalInstruction[0]': instruction,
    'dosageInstruction[0].site.text': 'vasempaan silmään',
    'dosageInstruction[0].doseAndRate[0].doseQuantity': { unit: 'tippa' },
  });
});

test.each([
  [
    [
      { use: 'old', family: 'Entinen' },
      { use: 'usual', family: 'Nykyinen' },
    ],
    'Nykyinen',
  ],
  [[{ use: 'maiden', family: 'Entinen' }, { family: 'Nykyinen' }], 'Nykyinen'],
  [
    [{ use: 'official', family: 'Entinen', period: { end: '2020' } }, { family: 'Nykyinen' }],
    'Nykyinen',
  ],
  [
    [
      { family: 'Entinen', period: { start: '1990' } },
      { family: 'Nykyinen', period: { start: '2020' } },
    ],
    'Nykyinen',
  ],
  [[{ family: 'Tuleva', period: { start: '2999' } }, { family: 'Nykyinen' }], 'Nykyinen'],
  [[{ use: 'official' }, { use: 'usual', family: 'Nykyinen' }], 'Nykyinen'],
  [[{ use: 'old', family: 'Entinen' }], null],
])('of the names %j, the current one is shown and the other is unmapped', (names, shown) => {
  const raw = rawPrescription();
  raw.contained[1].name = raw.contained[3].name = names;
  const summary = summarize(raw);
  expect([summary.patient.name, summary.prescriber.name]).toEqual([shown, shown]);
  expect(leftOf(summary)).toMatchObject({
    'contained[1].name[0]': names[0],
    'contained[3].name[0]': names[0],
  });
});

test("another mode's quantity is unmapped when the prescription's own is missing", () => {
  const total = extension('totalAmount', { valueQuantity: { value: 5, unit: 'g' } });
  expect(summaryOf({ quantity: [quantityType('1'), total] }).unmapped).toMatchObject([
    { value: total },
  ]);
});

test('a modifier is marked, however deep in something unread it lies', () => {
  const modifierExtension = [extension('x', { valueBoolean: true })];
  const quantity = [quantityType('1')];
  const dispenseRequest = { extension: quantity, initialFill: { modifierExtension } };
  expect(summaryOf({ dispenseRequest }).unmapped).toMatchObject([{ isModifier: true }]);
});
