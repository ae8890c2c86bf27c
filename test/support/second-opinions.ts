import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
let validators;

function load() {
  const medplum = require('@medplum/core');
  const folder = join(dirname(require.resolve('@medplum/definitions')), 'fhir/r4');
  for (const name of ['profiles-types.json', 'profiles-resources.json']) {
    medplum.indexStructureDefinitionBundle(JSON.parse(readFileSync(join(folder, name), 'utf8')));
  }
  const { Fhir } = require('fhir');
  return { medplum, fhir: new Fhir() };
}

function medplumErrors(resource) {
  let issues;
  try {
    issues = validators.medplum.validateResource(resource);
  } catch (error) {
    if (!error.outcome) throw error;
    issues = error.outcome.issue;
  }
  return issues
    .filter(({ severity }) => severity === 'error' || severity === 'fatal')
    .map(({ expression, details }) => `@medplum/core: ${expression}: ${details?.text}`);
}

function fhirErrors(resource) {
  return validators.fhir
    .validate(resource, { errorOnUnexpected: true })
    .messages.filter(({ severity }) => severity === 'error' || severity === 'fatal')
    .map(({ location, message }) => `fhir: ${location}: ${message}`);
}

/** What two validators that share no code with ours find wrong by base R4. */
export function baseR4Errors(resource): string[] {
  validators ??= load();
  // Both want plain numbers, and each gets a copy of its own.
  const text = JSON.stringify(resource);
  return [...medplumErrors(JSON.parse(text)), ...fhirErrors(JSON.parse(text))];
}
