import type { PrescriptionSummary } from '../summary/summary-types.js';

/** A reading of Kanta's answer that Kela's material did not confirm. */
export interface Assumption {
  /** Its key in response.yaml. An operator confirms or corrects it by stating that key. */
  key: string;
  claim: string;
  /** The summary's field whose meaning rests on it. */
  field?: keyof PrescriptionSummary;
}

export const ASSUMPTIONS: readonly Assumption[] = [
  {
    key: 'substitutionTrueMeans',
    claim: 'substitution.allowed: true allows substitution. It may as well be a ban',
    field: 'substitutionAllowed',
  },
  { key: 'totalCounts', claim: "The Bundle's total counts prescriptions, and no other entries" },
  {
    key: 'dispensedLevels',
    claim: 'Dispensing codes 1, 2 and 3 mean not, partly and fully dispensed',
  },
  {
    key: 'extensions.discontinuation',
    claim: "A discontinuation's URL ends in medicineDiscontinuation",
  },
  { key: 'profile', claim: "The profile's canonical URL is formed as its extensions' are" },
];
