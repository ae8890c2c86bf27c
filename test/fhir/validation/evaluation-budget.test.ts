import { afterEach, expect, jest, test } from '@jest/globals';
import { loadValidator } from '../../../src/fhir/validation/index.js';

const { validate } = loadValidator(['profiles']);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

afterEach(() => jest.restoreAllMocks());

test('a rule that would take quadratic time is an error, never a pass', () => {
  const guide = (length) => ({
    resourceType: 'ImplementationGuide',
    definition: {
      grouping: times(length, (index) => ({ id: `g${index}`, name: 'Testi' })),
      resource: times(length, (index) => ({
        groupingId: `g${index}`,
        reference: { display: 'x' },
      })),
    },
  });
  const refusals = (length) => validate(guide(length)).filter(({ code }) => code === 'too-costly');
  expect(refusals(100)).toEqual([]);
  expect(refusals(1000)).toContainEqual(
    expect.objectContaining({ severity: 'error', path: 'ImplementationGuide.definition' }),
  );
});

test('a Bundle of many small entries is checked in full', () => {
  const entry = times(10_000, (index) => ({
    fullUrl: `urn:test:${index}`,
    resource: { resourceType: 'Patient' },
  }));
  expect(validate({ resourceType: 'Bundle', type: 'collection', entry })).toEqual([]);
});

test.each(['Testi Testinen', `${'g.'.repeat(1000)}g`])(
  'a range with an unusual unit warns, and the unit is not printed (%#)',
  (code) => {
    const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
    const amount = (unit) => ({ value: 1, system: 'http://unitsofmeasure.org', code: unit });
    const extension = [
      { url: 'urn:test:x', valueRange: { low: amount(code), high: amount('kg') } },
    ];
    expect(validate({ resourceType: 'Patient', extension })).toMatchObject([
      { severity: 'warning', code: 'processing' },
    ]);
    expect(log).not.toHaveBeenCalled();
  },
);
