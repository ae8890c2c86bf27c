import { expect, test } from '@jest/globals';
import { parseJson, stringifyJson } from '../../src/fhir/json.js';
import { repairResource } from '../../src/fhir/repair.js';

function repair(type, text) {
  const element = parseJson(text);
  const repairs = [];
  const repaired = (kind, path) => repairs.push(`${kind} ${path}`);
  repairResource(element, type, type, { repaired, visited() {}, sawModifierExtension() {} });
  return [stringifyJson(element), ...repairs];
}

test.each([
  ['Patient', '{"name":{"given":["A"]}}', '{"name":[{"given":["A"]}]}', 'list Patient.name'],
  ['Patient', '{"gender":["other"]}', '{"gender":"other"}', 'single Patient.gender'],
  ['Patient', '{"active":"false"}', '{"active":false}', 'boolean Patient.active'],
  ['Patient', '{"name":[]}', '{}', 'empty Patient.name'],
  ['Patient', '{"birthDate":null}', '{}', 'empty Patient.birthDate'],
  ['Dosage', '{"sequence":"2"}', '{"sequence":2}', 'number Dosage.sequence'],
  ['Dosage', '{"sequence":2.0}', '{"sequence":2}', 'number Dosage.sequence'],
  ['Quantity', '{"value":"0.50"}', '{"value":0.50}', 'number Quantity.value'],
  ['Coding', '{"code":1.10}', '{"code":"1.10"}', 'text Coding.code'],
  ['Dosage', '{"site":{"code":"1"}}', '{"site":{"coding":[{"code":"1"}]}}', 'concept Dosage.site'],
  ['Flag', '{"author":"#1"}', '{"author":{"reference":"#1"}}', 'reference Flag.author'],
])("R4's definition of %s repairs %s", (type, text, repaired, report) => {
  expect(repair(type, text)).toEqual([repaired, report]);
});

test.each([
  ['Patient', '{"gender":["male","female"]}'],
  ['Patient', '{"active":"yes"}'],
  ['Patient', '{"active":1}'],
  ['Patient', '{"newElement":{"coding":null}}'],
  ['Patient', '{"__proto__":{"active":"true"},"constructor":1}'],
  ['Dosage', '{"sequence":"1.5"}'],
  ['Dosage', '{"sequence":"1.000"}'],
  ['Quantity', '{"value":"1,000"}'],
  ['Quantity', '{"value":"1-2"}'],
  ['HumanName', '{"given":[null,"B"],"_given":[{"id":"a"},null]}'],
])('%s %s has no single repair, and stays', (type, text) => {
  expect(repair(type, text)).toEqual([text]);
});
