import type { Action } from '../audit/entry.js';
import type { Answer, KeptPrescription } from './answer.js';

/** One patient of a list. */
export interface Member {
  hash: string;
  patient: string;
  /** Why the latest fetch failed. Null when it did not. */
  failure: string | null;
  /** No run has fetched the patient yet. */
  isPending: boolean;
  /** When a bulk export last left the patient out. */
  omittedAt: number | null;
}

export interface ListedPatient extends Member {
  /** Their snapshot, if one is kept and stands. */
  answer?: Answer<KeptPrescription>;
}

/** All that a plan for an export may know of a prescription. */
export type PrescriptionOutline = Pick<KeptPrescription, 'id' | 'setId' | 'issues'>;

export interface OutlinedPatient<Prescription = PrescriptionOutline> extends Omit<
  Member,
  'patient'
> {
  answer?: Pick<Answer, 'fetchedAt' | 'issues'> & { resources: Prescription[] };
}

/** What a file says of one patient. */
export interface PatientLines {
  patient: string;
  lines: Buffer[];
  /** The prescriptions that the lines tell of, for the audit log. */
  ids: string[];
  kantaRequestIds?: string[];
}

/** One way to write a list's snapshots as NDJSON, a page of patients at a time. */
export interface ListView {
  action: Action;
  /** For the audit log, in place of Kanta's parameters. */
  query?: object;
  render(page: ListedPatient[]): PatientLines[] | Promise<PatientLines[]>;
}

export function outlineOf({
  hash,
  failure,
  isPending,
  omittedAt,
  answer,
}: ListedPatient): OutlinedPatient {
  const outline = answer && {
    fetchedAt: answer.fetchedAt,
    issues: answer.issues,
    resources: answer.resources.map(({ id, setId, issues }) => ({ id, setId, issues })),
  };
  return { hash, failure, isPending, omittedAt, answer: outline };
}
