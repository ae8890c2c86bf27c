import { searchsetBytes } from '../../src/fhir/bundle.js';
import { parseJson, stringifyJson } from '../../src/fhir/json.js';
import { createMapper } from '../../src/mapping/mapper.js';
import { PATIENT, rawAnswer, rawPrescription } from '../support/prescriptions.js';

export const mapper = createMapper();

/** Through text, as an answer really arrives. */
export const mapBundle = (bundle, patients = [PATIENT], using = mapper) =>
  using.mapAnswer([parseJson(stringifyJson(bundle))], { patients });

export const mapAll = (resources, patients = [PATIENT]) =>
  mapBundle(rawAnswer(resources), patients);

export const mapOne = (options = {}) => mapAll([rawPrescription(options)]).prescriptions[0];

export const summaryOf = (options = {}, language = 'fi') =>
  mapper.summarize(mapOne(options), language);

export const issuesOf = (answer) => [
  ...answer.issues,
  ...answer.prescriptions.flatMap((each) => each.issues),
];

/** The text of the Bundle that is served for a mapped answer. */
export const served = (answer) =>
  searchsetBytes({
    total: answer.prescriptions.length,
    matches: answer.prescriptions.map(({ resource }) => ({
      json: Buffer.from(stringifyJson(resource)),
    })),
    issues: issuesOf(answer),
  }).toString();
