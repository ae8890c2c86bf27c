import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { packageFile } from '../../src/files/mappings.js';
import { BUILDABLE } from '../../src/profiles/build.js';
import { baseR4Errors } from '../support/second-opinions.js';
import { errorsOf, expectFlawless, neighbour, validator } from './support.js';

const definitions = readdirSync(packageFile('mappings/neighbours'))
  .filter((file) => !file.endsWith('.example.json'))
  .map((file) => file.replace('.json', ''));

test.each(definitions)('the definition %s is valid R4 itself', (name) => {
  expect(errorsOf(neighbour(name))).toEqual([]);
  expect(baseR4Errors(neighbour(name))).toEqual([]);
});

test.each(BUILDABLE)('the example of %s conforms', (name) => {
  expectFlawless(neighbour(`${name}.example`), name);
});

function issuesAfter(name, change) {
  const resource = neighbour(`${name}.example`);
  change(resource);
  return validator
    .validate(resource, name)
    .map(({ severity, message }) => `${severity}: ${message}`);
}

const codings = (dose) => dose.medicationCodeableConcept.coding;
const HOUR = { start: '2026-01-15T08:00:00Z', end: '2026-01-15T09:00:00Z' };
const batchParts = (medication) => medication.batch.extension[0].extension;

// prettier-ignore
test.each([
  ['disclosure-provenance', 'a third agent', (it) => it.agent.push(it.agent[1]), /^error: .*at most 2/],
  ['disclosure-provenance', 'an agent in another role', (it) => (it.agent[1].role[0].coding[0].code = '11'), /^error: role is not allowed/],
  ['disclosure-provenance', 'a person as the custodian', (it) => (it.agent[0].who.reference = '#professional'), /^error: .*Organization/],
  ['disclosure-provenance', 'a custodian that is not contained', (it) => (it.agent[0].who.reference = 'Organization/1'), /^error: .*contained/],
  ['legal-representative', 'a wrong check character', (it) => (it.identifier[0].value = '010190-900A'), /^error: .*check character/],
  ['legal-representative', 'text for an identity code', (it) => (it.identifier[0].value = 'unknown'), /^error: .*well formed/],
  ['self-care-plan', 'no meta', (it) => delete it.meta, /^error: .*meta\.profile/],
  ['self-care-plan', 'category 49', (it) => (it.category[0].coding[0].code = '49'), /^error: .*careplancategory/],
  ['self-care-plan', 'a local identifier alone', (it) => (it.identifier = [{ system: 'urn:x:y', value: '1' }]), /^warning: .*globally unique/],
  ['self-care-plan', 'an identity code in a text', (it) => (it.title = 'For 010190-900P.'), /^error: .*pseudonymous/],
  ['self-care-plan', 'an identity code in the narrative', (it) => (it.text.div = it.text.div.replace('uni', '010190-900P')), /^error: .*pseudonymous/],
  ['insulin-dose', 'an identity code as the patient', (it) => (it.subject.reference = 'Patient/010190-900P'), /^error: .*pseudonymous/],
  ['insulin-dose', 'the system of identity codes', (it) => (it.subject.identifier = { system: 'urn:oid:1.2.246.21', value: 'x' }), /^error: .*pseudonymous/],
  ['insulin-dose', 'an unknown type of insulin', (it) => (codings(it)[1].code = 'ins-other'), /^error: .*insulincode/],
  ['insulin-dose', 'a rate at one moment', (it) => (it.dosage = { rateQuantity: { value: 1 } }), /^warning: A point in time/],
  ['insulin-dose', 'a dose and a rate', (it) => { delete it.effectiveDateTime; it.effectivePeriod = HOUR; it.dosage.rateQuantity = { value: 1 }; }, /^warning: A point in time/],
  ['careplan-identifier', 'a string as the value', (it) => (it.extension[0] = { url: it.extension[0].url, valueString: 'x' }), /^error: .*Identifier/],
  ['careplan-identifier', 'no such extension', (it) => delete it.extension, /^error: .*does not carry/],
  ['manufacturing-batch', 'a part of the wrong type', (it) => (batchParts(it)[0] = { url: 'manufacturingDate', valueString: 'x' }), /^error: .*dateTime/i],
  ['manufacturing-batch', 'the extension outside batch', (it) => { it.extension = it.batch.extension; delete it.batch; }, /^error: .*Medication\.batch/],
  ['manufacturing-batch', 'the extension twice', (it) => it.batch.extension.push(it.batch.extension[0]), /^error: .*once/],
])('%s reports %s', (name, _, change, issue) => {
  expect(issuesAfter(name, change)).toContainEqual(expect.stringMatching(issue));
});

test("a guardian's id is not held to the form of an identity code", () => {
  const identifier = [{ system: 'urn:oid:1.2.246.10.99999999.14', value: 'EV-1' }];
  expect(issuesAfter('legal-representative', (it) => (it.identifier = identifier))).toEqual([]);
});

test('a Substance may carry a manufacturing batch', () => {
  const { extension } = neighbour('manufacturing-batch.example').batch;
  const substance = { resourceType: 'Substance', extension, code: { text: 'Testiaine' } };
  expectFlawless(substance, 'manufacturing-batch');
});

test('every part of a manufacturing batch is known by its URL, and held to its type', () => {
  const medication = neighbour('manufacturing-batch.example');
  const parts = batchParts(medication).flatMap((part) => part.extension ?? part);
  for (const part of parts) {
    delete part[Object.keys(part).find((key) => key.startsWith('value'))];
    part.valueBoolean = true;
  }
  const faulty = errorsOf(medication).map(({ path }) => path.replace(/\.value.*/, ''));
  expect([parts.length, new Set(faulty).size]).toEqual([12, 12]);
});
