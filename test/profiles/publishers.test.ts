import { expect, test } from '@jest/globals';
import { readJsonFile } from '../../src/fhir/json-file.js';
import { elementsOf, shapeOf } from '../../src/fhir/r4.js';
import {
  readCareplanIdentifier,
  withCareplanIdentifier,
} from '../../src/profiles/extensions/careplan-identifier.js';
import { describeWithExamples, examplePath } from '../support/examples.js';
import { errorsOf, neighbour, validator } from './support.js';

const published = (path) => readJsonFile(examplePath(path));

/** R4's own cardinality at a path. */
function baseOf(path) {
  const [root, ...names] = path.split('.');
  let [type, element] = [root, { min: 0, max: '*' }];
  for (const name of names) {
    element = elementsOf(type.split('.')[0]).find((each) => each.path === `${type}.${name}`);
    const choice = { 'medication[x]': 'CodeableConcept', 'value[x]': 'Identifier' }[name];
    type = choice ?? shapeOf(type).get(name)?.type;
  }
  return element;
}

/** Every cardinality that differs from R4's, and every fixed value, outside forbidden elements. */
function rulesOf(elements) {
  const forbidden = elements.filter(({ max }) => max === '0').map(({ id }) => `${id}.`);
  const rules = elements
    .filter(({ id }) => !forbidden.some((parent) => id.startsWith(parent)))
    .flatMap((element) => {
      const base = { ...baseOf(element.path), ...(element.sliceName ? { min: 0 } : {}) };
      const { min = base.min, max = base.max } = element;
      const fixed = Object.entries(element).find(([key]) => /^(fixed|pattern)/.test(key));
      // A choice narrowed to one type says the same as a required slice of that type.
      const id = element.id.replace(':valueString', '');
      return [
        ...(min === base.min && max === base.max ? [] : [`${id} ${min}..${max}`]),
        ...(fixed ? [`${id} ${fixed.join(' ')}`] : []),
      ];
    });
  return rules.sort();
}

describeWithExamples("the publishers' files", () => {
  test.each([
    ['self-care-plan', 'phr/FIPHRSDCarePlan.json'],
    ['insulin-dose', 'phr/FIPHRSDInsulinDosageR4.json'],
    ['creating-application', 'phr/FIPHREXTCreatingApplication.json'],
    ['careplan-identifier', 'scheduling/StructureDefinition-careplan-identifier.json'],
  ])('%s agrees with the original on every cardinality and fixed value', (name, path) => {
    const [ours, theirs] = [neighbour(name), published(path)];
    expect([ours.url, ours.type, ours.context]).toEqual([theirs.url, theirs.type, theirs.context]);
    const rules = rulesOf(theirs.snapshot.element);
    expect(rules.length).toBeGreaterThan(2);
    expect(rulesOf(ours.differential.element)).toEqual(rules);
  });

  test.each([
    ['care-plan-categories', 'phr/fiphr-cs-careplancategory.json'],
    ['insulin-types', 'phr/fiphr-cs-insulincode.json'],
  ])('%s has the official codes and names', (name, path) => {
    const names = ({ url, concept }) =>
      concept.map(({ code, display, designation }) => ({
        url,
        code,
        fi: display,
        ...Object.fromEntries(designation.map(({ language, value }) => [language, value])),
      }));
    expect(names(neighbour(name))).toEqual(names(published(path)));
  });

  const NOT_UNIQUE = /^warning: .*globally unique/;
  const DOSE_KIND = /^warning: A point in time/;
  test.each([
    ['example-CarePlan-mandatory.json', 'self-care-plan', [/^error: status/, NOT_UNIQUE]],
    ['example-CarePlan-optional.json', 'self-care-plan', [NOT_UNIQUE, /^warning: .*not loaded/]],
    ['MedicationAdministration-InsulinDosage-mandatory.json', 'insulin-dose', [DOSE_KIND]],
    ['InsulinDosage-example-optional.json', 'insulin-dose', [DOSE_KIND]],
  ])('%s gets its known verdict', (file, profile, expected) => {
    const issues = validator.validate(published(`phr/${file}`), profile);
    const found = issues.map(({ severity, message }) => `${severity}: ${message}`).sort();
    expect(found).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  test("HL7 Finland's Appointment takes a care plan and keeps everything else", () => {
    const appointment = published('scheduling/appointment.json');
    expect(errorsOf(appointment)).toEqual([]);
    const written = withCareplanIdentifier(appointment, { value: '7' });
    expect(readCareplanIdentifier(written)).toEqual([{ value: '7' }]);
    expect({ ...written, extension: written.extension.slice(0, -1) }).toEqual(appointment);
  });
});
