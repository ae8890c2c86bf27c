import { expect } from '@jest/globals';
import { readJsonFile } from '../../src/fhir/json-file.js';
import { isError } from '../../src/fhir/outcome.js';
import { loadValidator } from '../../src/fhir/validation/index.js';
import { packageFile } from '../../src/files/mappings.js';
import { BuildError } from '../../src/profiles/building.js';
import { baseR4Errors } from '../support/second-opinions.js';

export const validator = loadValidator(['neighbours']);

export const neighbour = (name) => readJsonFile(packageFile(`mappings/neighbours/${name}.json`));

export const errorsOf = (resource, profile) =>
  validator.validate(resource, profile).filter(isError);

/** No error or warning from our validator, and no error from two others. */
export function expectFlawless(resource, profile) {
  expect(validator.validate(resource, profile)).toEqual([]);
  expect(baseR4Errors(resource)).toEqual([]);
}

/** The BuildError that an attempt ends in. */
export async function refusal(attempt) {
  try {
    await attempt();
  } catch (error) {
    if (error instanceof BuildError) return error;
    throw error;
  }
  throw new Error('It was built.');
}

export const refusedPaths = async (attempt) =>
  (await refusal(attempt)).issues.map(({ path }) => path);
