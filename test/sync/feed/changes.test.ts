import { expect, test } from '@jest/globals';
import { parseJson } from '../../../src/fhir/json.js';
import { createMapper } from '../../../src/mapping/mapper.js';
import { keep } from '../../../src/prescriptions/map-pages.js';
import { generatedAnswer, generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { changesBetween } from '../../../src/sync/feed/changes.js';
import { fingerprintsOf } from '../../../src/sync/feed/fingerprint.js';
import { rawAnswer, rawPrescription, separated } from '../../support/prescriptions.js';

const mapper = createMapper();
const patient = generatedIdentityCode(0);
const TEXT = generatedAnswer(patient, 4, 1);
const fingerprints = (text) =>
  fingerprintsOf(
    mapper
      .mapAnswer([parseJson(text)], { patients: [patient] })
      .prescriptions.map((each) => keep(each, mapper)),
    mapper,
  );
const typesBetween = (before, after) =>
  changesBetween(before, after, patient).map(({ type }) => type);

test('the order of entries, keys and lists, and the ids of contained resources, are no change', () => {
  const reversed = (_, value) => {
    if (Array.isArray(value)) return value.toReversed();
    return typeof value === 'object' ? Object.fromEntries(Object.entries(value).reverse()) : value;
  };
  const plain = JSON.stringify(JSON.parse(TEXT));
  const shuffled = JSON.stringify(JSON.parse(TEXT, reversed)).replace(
    /("id":"|"reference":"#)(\d)"/g,
    '$1other$2"',
  );
  expect(shuffled).toContain('#other');
  expect(typesBetween(fingerprints(plain), fingerprints(shuffled))).toEqual([]);
});

test('a change within a contained resource is an update', () => {
  expect(
    typesBetween(fingerprints(TEXT), fingerprints(TEXT.replace('"form":{"text":"', '$&other '))),
  ).toEqual(['updated']);
});

test('whether a target is contained is no change, and a change within an entry is an update', () => {
  const of = (resources) => fingerprints(JSON.stringify(rawAnswer(resources)));
  const prescription = (medicine) => rawPrescription({ patient, medicine });
  const before = of([prescription('A')]);
  expect(typesBetween(before, of(separated(prescription('A'), 'x')))).toEqual([]);
  expect(typesBetween(before, of(separated(prescription('B'), 'x')))).toEqual(['updated']);
});

const BASE = {
  id: '1',
  version: 1,
  validity: 'valid',
  isCorrection: false,
  discontinuation: null,
  lastDispensedAt: 5,
  dispensedLevel: 2,
  digests: ['a'],
};

test.each([
  [{ lastDispensedAt: 4, dispensedLevel: 1 }, ['updated']],
  [{ validity: 'unknown' }, ['updated']],
  [{ id: '2', version: 2 }, ['updated']],
  [{ dispensedLevel: 3 }, ['dispensed']],
  [
    { validity: 'cancelled', discontinuation: 'x', lastDispensedAt: 6 },
    ['dispensed', 'discontinued', 'cancelled'],
  ],
])('%j is %j', (difference, types) => {
  expect(typesBetween({ set: BASE }, { set: { ...BASE, ...difference, digests: ['b'] } })).toEqual(
    types,
  );
});
