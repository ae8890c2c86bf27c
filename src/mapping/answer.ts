import type { Resource } from '../fhir/json.js';
import type { Issue } from '../fhir/outcome.js';

/** One valid, self-contained MetaDataMedicationRequest, and what is known about it. */
export interface Prescription {
  /** The resource's id: the document's bare OID. Two prescriptions may share one. */
  id: string;
  /** The bare OID that joins a prescription's versions. */
  setId: string | null;
  /** The tidied identity code, or null when the patient can't be told. */
  patient: string | null;
  resource: Resource;
  /** Of what Kanta sent. It changes when that says something else, and never with the mapping. */
  digest: string;
  /** Warnings about this prescription alone. */
  issues: Issue[];
  /** In a medication list, the stops of its medicine. */
  stops?: Resource[];
}

export type DocumentKind = 'list' | 'prescription' | 'stop' | 'dispensation' | 'provenance';

/** One entry of a medication list, repaired. It has its medicine's patient, even if it names none. */
export interface ListDocument extends Omit<Prescription, 'stops'> {
  kind: DocumentKind;
  /** By which the other entries refer to it. */
  fullUrl: string;
  /** The same for the documents of one medicine. */
  continuum: string;
}

/** An error of shape that could be read in only one way, and was repaired. */
export interface Repair {
  /** From a small fixed set, so that it can label a metric. */
  kind: string;
  prescription: string;
  path: string;
  message: string;
}

/** Something that Kanta sent and that we passed through without knowing its meaning. */
export interface Unknown {
  kind: 'code' | 'extension';
  /** `system|code`, or the extension's URL. */
  name: string;
}

export interface MappedAnswer {
  /** A medication list's stops are never among these. */
  prescriptions: Prescription[];
  /** Every entry, if the answer is a medication list. */
  medicationList?: ListDocument[];
  /** Warnings about the answer as a whole. */
  issues: Issue[];
  /** False when anything was withheld or missing. Such an answer is never cached or compared. */
  isComplete: boolean;
  /** Several patients were asked for and a prescription's patient can't be told: ask singly. */
  needsSingleQueries: boolean;
  /** Something was withheld as another patient's. */
  hasStranger: boolean;
  repairs: Repair[];
  unknowns: Unknown[];
}
