import { describe, expect, test } from '@jest/globals';
import { Decimal, stringifyJson } from '../../src/fhir/json.js';
import {
  readCareplanIdentifier,
  withCareplanIdentifier,
} from '../../src/profiles/extensions/careplan-identifier.js';
import {
  readManufacturingBatch,
  withManufacturingBatch,
} from '../../src/profiles/extensions/manufacturing-batch.js';
import { INPUTS } from './inputs.js';
import { expectFlawless, refusedPaths } from './support.js';

const OTHER = { url: 'https://example.org/other', valueDecimal: new Decimal('1.10') };

describe('a care plan identifier', () => {
  const { appointment, identifier } = INPUTS['careplan-identifier'];

  test('is read back as it was written', () => {
    expect(readCareplanIdentifier(appointment)).toEqual([]);
    expect(readCareplanIdentifier(withCareplanIdentifier(appointment, identifier))).toEqual([
      identifier,
    ]);
  });

  test('replaces an earlier one, and leaves other extensions as they are', () => {
    const first = withCareplanIdentifier({ ...appointment, extension: [OTHER] }, identifier);
    const second = withCareplanIdentifier(first, { value: '8' });
    expect(readCareplanIdentifier(second)).toEqual([{ value: '8' }]);
    expect(readCareplanIdentifier(first)).toEqual([identifier]);
    expect(stringifyJson(second.extension[0])).toBe(stringifyJson(OTHER));
    expectFlawless(second, 'careplan-identifier');
  });

  test('is read every time that it occurs, also without a value', () => {
    const [first] = withCareplanIdentifier(appointment, identifier).extension;
    const extension = [first, { url: first.url, valueIdentifier: { system: 'urn:x:y' } }];
    expect(readCareplanIdentifier({ ...appointment, extension })).toEqual([
      identifier,
      { system: 'urn:x:y' },
    ]);
  });

  test.each([
    [{ resourceType: 'Patient' }, identifier, 'appointment'],
    [{ ...appointment, extension: OTHER }, identifier, 'appointment.extension'],
    [{ ...appointment, status: 'maybe' }, identifier, 'Appointment.status'],
    [appointment, { system: identifier.system }, 'identifier.value'],
  ])('fault %# is refused at its path', async (resource, given, path) => {
    expect(await refusedPaths(() => withCareplanIdentifier(resource, given))).toEqual([path]);
  });
});

describe('a manufacturing batch', () => {
  const { medication, batch } = INPUTS['manufacturing-batch'];

  test('is read back with all its parts and containers', () => {
    const two = { ...batch, containers: [...batch.containers, { lotNumber: 'T-2601-B' }] };
    const written = withManufacturingBatch(medication, two);
    expect(readManufacturingBatch(written)).toMatchObject(two);
    expect(readManufacturingBatch(medication)).toBeNull();
    expectFlawless(written, 'manufacturing-batch');
  });

  test("keeps a quantity's digits and comparator", () => {
    const quantity = { value: new Decimal('2.50'), comparator: '<', unit: 'kg' };
    const read = readManufacturingBatch(withManufacturingBatch(medication, { quantity }));
    expect(stringifyJson(read.quantity)).toContain('"value":2.50,"comparator":"<"');
  });

  test('replaces earlier manufacturing data, and keeps the lot and other extensions', () => {
    const first = withManufacturingBatch({ ...medication, batch: { extension: [OTHER] } }, batch);
    const second = withManufacturingBatch(first, { manufacturer: 'Toinen Testi Oy' });
    expect(readManufacturingBatch(second)).toMatchObject({
      lotNumber: 'T-2601',
      manufacturer: 'Toinen Testi Oy',
      manufacturingDate: null,
    });
    expect(second.batch.extension).toEqual([OTHER, expect.anything()]);
  });

  test.each([
    [medication, { lotNumber: 'T-1' }, 'batch'],
    [medication, { containers: [{}] }, 'batch.containers[0]'],
    [medication, { utilization: {} }, 'batch.utilization'],
    [medication, { utilization: { system: 'urn:x:y' } }, 'batch.utilization'],
    [medication, { manufacturingDate: '5.1.2026' }, 'batch.manufacturingDate'],
    [{ ...medication, batch: { lotNumber: 'T-1' } }, batch, 'batch.lotNumber'],
    [{ ...medication, batch: [] }, batch, 'medication.batch'],
  ])('fault %# is refused at its path', async (resource, given, path) => {
    expect(await refusedPaths(() => withManufacturingBatch(resource, given))).toEqual([path]);
  });
});
