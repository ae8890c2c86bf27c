import { badField } from '../../failures/failure.js';
import type { KeptPrescription } from '../../prescriptions/answer.js';
import { SEARCH_PARAMETERS } from './parameters.js';

export type Sorter = (prescriptions: readonly KeptPrescription[]) => KeptPrescription[];

export function parseSort(text = '-authoredon'): Sorter {
  // The id breaks ties, so that pages never depend on the order in which Kanta answered.
  const rules = [...new Set([...text.split(','), '_id'])].map((rule) => {
    const name = rule.trim().replace(/^-/, '');
    const keyOf = SEARCH_PARAMETERS.find((parameter) => parameter.name === name)?.sortKey;
    if (keyOf) return { keyOf, direction: rule.trim().startsWith('-') ? -1 : 1 };
    const sortable = SEARCH_PARAMETERS.filter(({ sortKey }) => sortKey).map((each) => each.name);
    throw badField('_sort', `may name only ${sortable.join(', ')}`);
  });
  return (prescriptions) =>
    prescriptions
      .map((prescription) => ({
        prescription,
        keys: rules.map(({ keyOf }) => keyOf(prescription)),
      }))
      .sort((one, other) => {
        for (const [index, { direction }] of rules.entries()) {
          const [a, b] = [one.keys[index], other.keys[index]];
          if (a === b) continue;
          // A missing value comes last in either direction.
          if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
          return a < b ? -direction : direction;
        }
        return Buffer.compare(one.prescription.json, other.prescription.json);
      })
      .map(({ prescription }) => prescription);
}
