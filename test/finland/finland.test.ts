import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  identityCodeFault,
  maskIdentityCodes,
  tidyIdentityCode,
} from '../../src/finland/identity-code.js';
import { finnishClock, timeSpan } from '../../src/finland/time.js';

describe('identity codes', () => {
  test.each(['010594Y9032', '010594-9032', '010594+9032', '290200A900B', '150631A901K'])(
    '%s is valid',
    (code) => expect(identityCodeFault(code)).toBeUndefined(),
  );

  test.each([
    ['290200-900B', 'date of birth'],
    ['010594/9032', 'century sign'],
    ['010594-9033', 'check character'],
    ['0105949032', '11 characters'],
    ['01O594-9032', 'DDMMYY'],
  ])('%s is refused for its %s', (code, cause) => expect(identityCodeFault(code)).toContain(cause));

  test('tidying trims and upper-cases, and keeps the century sign', () => {
    expect(tidyIdentityCode(' 010594y9032\u00a0')).toBe('010594Y9032');
  });

  test('a change of any one digit is caught, and the fault never repeats the code', () => {
    const position = fc.constantFrom(0, 1, 2, 3, 4, 5, 7, 8, 9, 10);
    fc.assert(
      fc.property(
        position,
        fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
        (at, character) => {
          const code = '010190-900P'.slice(0, at) + character + '010190-900P'.slice(at + 1);
          fc.pre(code !== '010190-900P');
          expect(identityCodeFault(code)).toMatch(/^\D+(11|002)?\D*$/);
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('masking finds codes in any spelling', () => {
    expect(maskIdentityCodes('a010190-900p,010594%2B9032')).toBe(
      'a[identity code],[identity code]',
    );
  });
});

describe('dates', () => {
  const span = (text) => Object.values(timeSpan(text)).map((time) => new Date(time).toISOString());

  test.each([
    ['2026', '2025-12-31T22:00:00.000Z', '2026-12-31T22:00:00.000Z'],
    ['2026-07', '2026-06-30T21:00:00.000Z', '2026-07-31T21:00:00.000Z'],
    ['2026-03-29', '2026-03-28T22:00:00.000Z', '2026-03-29T21:00:00.000Z'],
    ['2026-10-25', '2026-10-24T21:00:00.000Z', '2026-10-25T22:00:00.000Z'],
    ['2026-01-15T23:30', '2026-01-15T21:30:00.000Z', '2026-01-15T21:31:00.000Z'],
    ['2026-01-15T23:30:00.5-05:00', '2026-01-16T04:30:00.500Z', '2026-01-16T04:30:00.600Z'],
  ])('%s is a span in Finnish time', (text, ...expected) => expect(span(text)).toEqual(expected));

  test.each([
    '2026-02-29',
    '2026-13',
    '2026-00-01',
    '0000',
    '15.1.2026',
    '2026-01-15T24:00:00Z',
    '2026-01-15Z',
    '',
  ])('"%s" is no date', (text) => expect(timeSpan(text)).toBeUndefined());

  test('every instant lies within the day that a Finnish clock shows for it', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 4e12 }), (instant) => {
        const { start, end } = timeSpan(finnishClock(instant).slice(0, 10));
        return start <= instant && instant < end;
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('whatever is accepted is a span of positive length', () => {
    const shape =
      /^\d{4}(-[01]\d(-[0-3]\d(T[0-2]\d:[0-6]\d(:[0-6]\d(\.\d{1,10})?)?(Z|[+-][01]\d:[0-6]\d)?)?)?)?$/;
    fc.assert(
      fc.property(fc.stringMatching(shape), (text) => {
        const found = timeSpan(text);
        return found === undefined || found.end > found.start;
      }),
      { seed: 2, numRuns: 2000 },
    );
  });
});
