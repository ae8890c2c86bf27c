import { expect, test } from '@jest/globals';
import { baseR4Errors } from '../../support/second-opinions.js';

const request = (medication = {}, rest = {}) => ({
  resourceType: 'MedicationRequest',
  contained: [{ resourceType: 'Medication', id: 'm', code: { text: 'Testilääke' }, ...medication }],
  status: 'active',
  intent: 'order',
  medicationReference: { reference: '#m' },
  subject: { display: 'Testi' },
  ...rest,
});
const bundle = (resource) => ({ resourceType: 'Bundle', type: 'searchset', entry: [{ resource }] });
const objectors = (resource) => [...new Set(baseR4Errors(resource).map((e) => e.split(':')[0]))];

test('a valid Bundle passes both', () => {
  expect(baseR4Errors(bundle(request()))).toEqual([]);
});

test.each([
  ['an unknown element', request({}, { colour: 'red' })],
  ['a missing element', request({}, { intent: undefined })],
  ['an object for a list', request({}, { category: { text: 'Resepti' } })],
  ['an unknown element of a contained resource', request({ colour: 'red' })],
  ['an object for a list in a contained resource', request({ identifier: { value: '1' } })],
])('both catch %s, alone and in a Bundle', (_, resource) => {
  expect(objectors(resource)).toEqual(['@medplum/core', 'fhir']);
  expect(objectors(bundle(resource))).toEqual(['@medplum/core', 'fhir']);
});

test.each([
  ['a code outside a required binding', request({ status: 'lost' })],
  ['a string for a number', request({ extension: [{ url: 'urn:x:y', valuePositiveInt: '8' }] })],
  ['a broken invariant', request({ extension: [{ url: 'urn:x:y' }] })],
])('one at least catches %s inside a Bundle', (_, resource) => {
  expect(baseR4Errors(bundle(resource))).not.toEqual([]);
});
