import { afterEach, expect, jest, test } from '@jest/globals';
import { createValidator } from '../../../src/fhir/validation/index.js';
import fc from 'fast-check';
import { patientCheck } from './support.js';

const ucum = (value, code, rest) => ({ value, system: 'http://unitsofmeasure.org', code, ...rest });

/** The severity of what a limit makes of a value, or '' when it is within. */
function verdict(limits, type, value) {
  const check = patientCheck({ [`extension.value${type}`]: limits });
  return check({ extension: [{ url: 'urn:test:x', [`value${type}`]: value }] }).split(' ')[0];
}

afterEach(() => jest.restoreAllMocks());

test.each([
  [ucum(5000, 'mg'), 'error'],
  [ucum(1000, 'mg'), ''],
  [ucum(1_000_000, 'ug'), ''],
  [ucum(0.0001, 'kg'), ''],
  [ucum(99, 'mg'), 'error'],
  [ucum(2, 'g{total}'), 'error'],
  [ucum(1, 'mL'), 'warning'],
  [ucum(undefined, 'g'), 'warning'],
  [{ value: 0.5, unit: 'g' }, 'warning'],
  [{ value: 0.5, system: 'urn:test:units', code: 'g' }, 'warning'],
])('%j against 0.1 g to 1 g: "%s"', (quantity, severity) => {
  const limits = { minValueQuantity: ucum(0.1, 'g'), maxValueQuantity: ucum(1, 'g') };
  expect(verdict(limits, 'Quantity', quantity)).toBe(severity);
});

test.each([
  ['Quantity', ucum(38, 'Cel'), ucum(100, '[degF]'), ucum(101, '[degF]')],
  ['Quantity', ucum(10, '10*9/L'), ucum(10_000, '/uL'), ucum(10_001, '/uL')],
  ['Quantity', ucum(1, 'mg/kg/d'), ucum(1, 'mg.kg-1.d-1'), ucum(1, 'mg/kg/h')],
  ['Quantity', { value: 3 }, ucum(3, 'g'), ucum(4, 'mg')],
  ['Duration', ucum(1, 'wk'), ucum(7, 'd'), ucum(169, 'h')],
])('a %s of at most %j may be %j but not %j', (type, maxValueQuantity, within, past) => {
  expect([within, past].map((value) => verdict({ maxValueQuantity }, type, value))).toEqual([
    '',
    'error',
  ]);
});

test.each([
  ['<', 1, ''],
  ['<', 2, 'warning'],
  ['>', 1, 'error'],
  ['>=', 1, 'warning'],
  ['>=', 2, 'error'],
])('%s %d g against a maximum of 1 g: "%s"', (comparator, value, severity) => {
  const limits = { maxValueQuantity: ucum(1, 'g') };
  expect(verdict(limits, 'Quantity', ucum(value, 'g', { comparator }))).toBe(severity);
});

test('a Duration limits a date by the present time', () => {
  jest.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-01-15T12:00:00Z'));
  const limits = { minValueQuantity: ucum(1, 'a'), maxValueDuration: ucum(2, 'd') };
  const dates = ['2025-01-14', '2025-01-15', '2026-01-17T12:00:00Z', '2026-01-17T12:00:01Z'];
  expect(dates.map((date) => verdict(limits, 'DateTime', date))).toEqual([
    'error',
    '',
    '',
    'error',
  ]);
});

test("a time's fractions of a second count", () => {
  const times = ['08:00:00.250', '08:00:00.251'];
  expect(times.map((time) => verdict({ maxValueTime: '08:00:00.25' }, 'Time', time))).toEqual([
    '',
    'error',
  ]);
});

test('a limit of another type than the value warns', () => {
  expect(verdict({ maxValueInteger: 1 }, 'Quantity', ucum(5, 'g'))).toBe('warning');
});

test('no unit makes the conversion throw or print', () => {
  const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
  const check = patientCheck({ 'extension.valueQuantity': { maxValueQuantity: ucum(1, 'g') } });
  const part = fc.constantFrom(
    ..."m g Cel B x / . - 2 0 % 10* [IU] [pH] [x'] [ { } ( toString".split(' '),
  );
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 5 }), (parts) => {
      check({ extension: [{ url: 'urn:test:x', valueQuantity: ucum(1, parts.join('')) }] });
      expect(log).not.toHaveBeenCalled();
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('equal temperatures on two scales are equal at zero too', () => {
  const degrees = (value, code) => ({ value, code, system: 'http://unitsofmeasure.org' });
  const issuesFor = (fahrenheit) =>
    createValidator([])
      .validate({
        resourceType: 'Observation',
        status: 'final',
        code: { text: 'Range' },
        valueRange: { low: degrees(fahrenheit, '[degF]'), high: degrees(0, 'Cel') },
      })
      .filter(({ severity }) => severity === 'error').length;
  expect([issuesFor(32), issuesFor(33)]).toEqual([0, 1]);
});
