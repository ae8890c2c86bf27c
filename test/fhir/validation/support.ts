import { readFileSync } from 'node:fs';
import { createValidator } from '../../../src/fhir/validation/index.js';
import { packageFile } from '../../../src/files/mappings.js';

export const R4 = 'http://hl7.org/fhir/StructureDefinition/';
export const KANTA = 'http://resepti.kanta.fi/StructureDefinition/extension/';
export const PROFILE = 'MetaDataMedicationRequest';

/** A fresh copy of a file in mappings/profiles. */
export const shipped = (name) =>
  JSON.parse(readFileSync(packageFile(`mappings/profiles/${name}.json`), 'utf8'));

export const prescription = () => shipped(`${PROFILE}.example`);

/** Sets what a path such as `identifier[0].value` names, or with undefined removes it. */
export function changed(resource, path, value) {
  const steps = path.match(/[^.[\]]+/g);
  const last = steps.pop();
  const parent = steps.reduce((object, step) => object[step], resource);
  if (value === undefined) delete parent[last];
  else parent[last] = value;
  return resource;
}

/** Issues as `severity path`, the form that most tests compare. */
export const places = (issues) => issues.map(({ severity, path }) => `${severity} ${path}`);

/** A differential from `{ [element id]: its rules }`. */
export function profileOf(type, elements, rest = {}) {
  const element = Object.entries(elements).map(([id, rules]) => ({
    id,
    path: id.replace(/:[^.]+/g, ''),
    ...rules,
  }));
  const name = rest.name ?? 'Test';
  return {
    resourceType: 'StructureDefinition',
    url: `urn:test:${name}`,
    name,
    type,
    baseDefinition: R4 + type,
    differential: { element },
    ...rest,
  };
}

export const rule = (expression, severity = 'error') => ({
  constraint: [{ key: 't-1', severity, human: 'Rule', expression }],
});
export const slicing = (type, path, rest = {}) => ({
  slicing: { discriminator: [{ type, path }], rules: 'open', ...rest },
});
export const required = (valueSet) => ({ binding: { strength: 'required', valueSet } });

/** Checks Patients against a differential, with ids and paths given from under Patient. */
export function patientCheck(elements, ...others) {
  const entries = Object.entries(elements).map(([id, rules]) => [
    id ? `Patient.${id}` : 'Patient',
    rules,
  ]);
  const { validate } = createValidator([
    profileOf('Patient', Object.fromEntries(entries)),
    ...others,
  ]);
  return (rest) =>
    places(validate({ resourceType: 'Patient', ...rest }, 'Test'))
      .map((place) => place.replace('Patient.', ''))
      .join();
}

export const BASE = 'https://ehr.example/fhir';

/** A collection whose entries are all on one server. */
export const bundleOf = (...resources) => ({
  resourceType: 'Bundle',
  type: 'collection',
  entry: resources.map((resource) => ({
    fullUrl: `${BASE}/${resource.resourceType}/${resource.id}`,
    resource,
  })),
});
