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

export interface ListAssumption extends Omit<Assumption, 'field'> {
  field: 'state' | keyof PrescriptionSummary;
}

/** The medication list's own. It shares the one on substitution. */
export const LIST_ASSUMPTIONS: readonly ListAssumption[] = [
  {
    key: 'stopStatuses',
    claim: 'A stop that is active is in force, and one that is completed has been carried out',
    field: 'state',
  },
  {
    key: 'permanentCourses',
    claim: 'courseOfTherapyType PYS is a permanent medicine, and KER is not',
    field: 'permanent',
  },
];
