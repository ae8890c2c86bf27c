import { describe, expect, test } from '@jest/globals';
import { parseJson, stringifyJson } from '../../../src/fhir/json.js';
import { createMapper } from '../../../src/mapping/mapper.js';
import { build } from '../../../src/profiles/build.js';
import { buildInsulinDose } from '../../../src/profiles/personal-record/insulin-dose.js';
import { generatedAnswer } from '../../../src/sandbox/register/generate.js';
import { INPUTS } from '../inputs.js';
import { expectFlawless, refusal, refusedPaths } from '../support.js';

const dose = (changes) => buildInsulinDose({ ...INPUTS['insulin-dose'], ...changes });
const HOUR = { start: '2026-07-15T05:00:00Z', end: '2026-07-15T06:00:30Z' };
const units = (value, code) => expect.objectContaining({ value, code });

test('a bolus is a time and a dose', () => {
  const bolus = dose();
  expect(bolus.effectiveDateTime).toBe('2026-01-15T08:00:00+02:00');
  expect(bolus.dosage).toEqual({ dose: units(4.5, '[IU]') });
});

test('an extended bolus is a period and a dose, told in Finnish time', () => {
  const extended = dose({ bolus: undefined, extendedBolus: { ...HOUR, units: 6 } });
  expect([extended.effectivePeriod, extended.dosage]).toEqual([HOUR, { dose: units(6, '[IU]') }]);
  expect(extended.text.div).toMatch(/2026-07-15 08:00 .* – 2026-07-15 09:00:30 /);
  expectFlawless(extended, 'insulin-dose');
});

test.each([
  ['fi', 0.85, '0,85 yksikköä tunnissa'],
  ['sv', 1, '1 enhet per timme'],
  ['en', 0, '0 units per hour'],
])('basal insulin is a period and a rate, told in %s', (language, unitsPerHour, words) => {
  const basal = dose({ language, bolus: undefined, basal: { ...HOUR, unitsPerHour } });
  expect(basal.effectivePeriod).toEqual(HOUR);
  expect(basal.dosage).toEqual({ rateQuantity: units(unitsPerHour, '[IU]/h') });
  expect(basal.text.div).toContain(` ${words}<`);
  expectFlawless(basal, 'insulin-dose');
});

test('a dose keeps its digits', async () => {
  const input = parseJson(JSON.stringify(INPUTS['insulin-dose']).replace('4.5', '0.50'));
  const built = await build('insulin-dose', input);
  expect(stringifyJson(built)).toContain('"value":0.50,');
  expect(built.text.div).toContain('0.50 units');
  expectFlawless(built, 'insulin-dose');
});

test.each([
  [{ vnr: '990013', name: 'TESTI <&>' }, ['990013'], 'TESTI <&>'],
  [{ type: 'ins-short-fast' }, ['ins-short-fast'], 'Fast-acting insulin'],
])('%j is enough for the medicine', (medicine, codes, text) => {
  const built = dose({ medicine, site: { code: 'T1', display: 'Testi' } });
  expect(built.medicationCodeableConcept).toMatchObject({
    coding: codes.map((code) => ({ code })),
    text,
  });
  expectFlawless(built, 'insulin-dose');
});

test.each([
  [{ bolus: undefined }, /exactly one of bolus/],
  [{ basal: { ...HOUR, unitsPerHour: 1 } }, /exactly one of bolus/],
  [{ bolus: { time: HOUR.start, units: 0 } }, /^bolus.units must be a number above 0/],
  [{ bolus: { time: HOUR.start, units: '4' } }, /^bolus.units must be a number/],
  [{ bolus: { time: '2026-01-15T08:00:00', units: 4 } }, /^bolus.time .*zone/],
  [
    { bolus: undefined, basal: { start: HOUR.end, end: HOUR.start, unitsPerHour: 1 } },
    /^basal.end/,
  ],
  [{ medicine: undefined }, /exactly one of medicine, prescription/],
  [{ prescription: {} }, /exactly one of medicine, prescription/],
  [{ medicine: { vnr: '990013' } }, /^medicine.name is required/],
  [{ medicine: { name: 'TESTIRAPID' } }, /^medicine needs/],
])('%j is refused', async (changes, cause) => {
  expect((await refusal(() => dose(changes))).message).toMatch(cause);
});

describe('the medicine of a prescription', () => {
  const mapper = createMapper();
  const { prescriptions } = mapper.mapAnswer([parseJson(generatedAnswer('010190-900P', 20, 1))]);
  const served = (atc) => {
    const found = prescriptions.find(
      (each) => mapper.summarize(each, 'fi').medicine.atc?.code === atc,
    );
    return { resource: found.resource, summary: mapper.summarize(found, 'fi') };
  };
  const from = (prescription) => dose({ medicine: undefined, prescription });
  const summaryWith = (code, rest) => ({
    medicine: { ...served('A10AE04').summary.medicine, atc: code && { code }, ...rest },
  });

  test.each(['resource', 'summary'])('is taken from the %s, and its patient is not', (form) => {
    const prescription = served('A10AE04')[form];
    const built = from(prescription);
    expect(built.medicationCodeableConcept.coding).toMatchObject([
      { system: 'urn:oid:1.2.246.537.6.55', code: '990003', display: 'TESTISULIN' },
      { code: 'ins-intermediate-long' },
    ]);
    expect(JSON.stringify(prescription)).toContain('010190-900P');
    expect(JSON.stringify(built)).not.toContain('010190-900P');
    expectFlawless(built, 'insulin-dose');
  });

  test.each(['resource', 'summary'])('is refused when the %s is for metformin', async (form) => {
    expect((await refusal(() => from(served('A10BA02')[form]))).message).toMatch(/not insulin/);
  });

  test.each([
    ['A10AB05', {}, ['990003', 'ins-short-fast']],
    ['A10AC01', {}, ['990003', 'ins-intermediate-long']],
    ['A10AD05', { vnr: null }, ['ins-intermediate-long']],
    ['A10AE04', { name: null }, ['ins-intermediate-long']],
    ['A10AF01', {}, ['990003']],
  ])('%s with %j is coded as %j', (atc, rest, codes) => {
    const { coding } = from(summaryWith(atc, rest)).medicationCodeableConcept;
    expect(coding.map(({ code }) => code)).toEqual(codes);
  });

  test('is refused when it cannot be told, or holds an identity code', async () => {
    const unclear = [
      null,
      [],
      { resourceType: 'Bundle' },
      summaryWith(null),
      summaryWith('A10AF01', { vnr: null }),
    ];
    for (const prescription of unclear) {
      expect(await refusedPaths(() => from(prescription))).toEqual(['prescription']);
    }
    const named = summaryWith('A10AB05', { name: 'For 010190-900P' });
    expect(await refusedPaths(() => from(named))).toEqual(['prescription.medicine.name']);
  });
});
