import { expect, test } from '@jest/globals';
import { readdirSync } from 'node:fs';
import { readJsonFile } from '../../../src/fhir/json-file.js';
import { parseJson } from '../../../src/fhir/json.js';
import { describeWithExamples, examplePath } from '../../support/examples.js';
import { rawAnswer } from '../../support/prescriptions.js';
import { baseR4Errors } from '../../support/second-opinions.js';
import { mapBundle, mapper, served } from '../support.js';

const read = (name) => readJsonFile(examplePath('kela-prescriptions', name));
const readAll = () => readdirSync(examplePath('kela-prescriptions')).map(read);
const example = (number) => read(`medicationrequestesim${number}.json`);

function mapExample(number) {
  const others = readAll().filter(({ resourceType }) => resourceType !== 'MedicationRequest');
  return mapBundle(rawAnswer([example(number), ...others]), []).prescriptions[0];
}

/** Each value with its path, in order, blind to lists and to JSON types. */
const leaves = (value, path = '') =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, child]) =>
        leaves(child, Array.isArray(value) ? path : `${path}.${key}`),
      )
    : [`${path}=${String(value).replace(/^(#|[A-Za-z]+\/(?=\w+esim))/, '')}`];

describeWithExamples("Kela's prescriptions", () => {
  test.each(['1', '2', '3', '4', '5', '6', '7A', '7B', '8', '9'])(
    'example %s loses nothing, and becomes valid R4',
    (number) => {
      const { id, resource } = mapExample(number);
      const { contained, ...request } = resource;
      const raw = example(number);
      expect(id).toBe(raw.identifier[0].value.replace('urn:oid:', ''));
      expect(leaves({ ...request, id: raw.id, meta: { ...request.meta, profile: [] } })).toEqual(
        leaves(raw),
      );
      expect(contained).toHaveLength(6);
      for (const each of contained) expect(leaves(each)).toEqual(leaves(read(`${each.id}.json`)));
      expect(baseR4Errors(resource)).toEqual([]);
      expect(mapper.summarize(mapExample(number), 'fi').unmapped).toEqual([]);
    },
  );

  test('all ten are served from one answer, and mapping them again changes nothing', () => {
    const answer = mapBundle(rawAnswer(readAll()), []);
    expect(answer.prescriptions).toHaveLength(10);
    expect(answer.isComplete).toBe(true);
    expect(baseR4Errors(JSON.parse(served(answer)))).toEqual([]);
    expect(served(mapBundle(parseJson(served(answer)), []))).toBe(served(answer));
  });

  test.each([
    [
      '5',
      { asNeeded: false, doses: [{ asNeeded: false }, { asNeeded: true, amount: { value: 0.5 } }] },
    ],
    ['6', { pauses: [{ start: '2020-03-01', end: '2020-06-30' }] }],
    ['7A', { doses: [{ start: '2021-01-15', duration: { value: 5 } }] }],
    ['8', { asNeeded: true, doses: [{ asNeeded: false }] }],
    ['9', { asNeeded: true, doses: [{ period: 3, periodMax: 4, periodUnit: 'h' }] }],
  ])('the dosage of example %s is summarised', (number, dosage) => {
    expect(mapper.summarize(mapExample(number), 'fi').dosage).toMatchObject(dosage);
  });
});
