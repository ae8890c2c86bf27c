import { searchsetBytes } from '../../../src/fhir/bundle.js';
import { stringifyJson } from '../../../src/fhir/json.js';
import { listAnswer } from '../../support/medication-list.js';
import { mapBundle, mapper } from '../support.js';

export const NOW = Date.UTC(2026, 5);

export const mapList = (resources, patients) => mapBundle(listAnswer(resources), patients);

export const rowsOf = ({ medicationList = [], isComplete }, language = 'fi') =>
  mapper.summarizeList(medicationList, language, { now: NOW, isComplete });

export const warningsIn = ({ issues, medicationList = [] }) => [
  ...issues,
  ...medicationList.flatMap((each) => each.issues),
];

/** The text of the Bundle that is served. */
export function servedList(answer) {
  const matches = answer.medicationList.map(({ fullUrl, resource }) => ({
    fullUrl,
    json: Buffer.from(stringifyJson(resource)),
  }));
  return searchsetBytes({ total: matches.length, matches, issues: warningsIn(answer) }).toString();
}
