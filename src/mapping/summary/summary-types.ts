import type { Decimal, Json } from '../../fhir/json.js';

export type Validity = 'valid' | 'cancelled' | 'expired' | 'unknown';

/** A Decimal keeps digits that a number would lose, as in `0.50`. Both are JSON numbers. */
export type ExactNumber = number | Decimal;

/** @asType integer */
type Integer = number;

export interface Coded {
  system: string | null;
  code: string | null;
  display: string | null;
}

export interface Amount {
  value: ExactNumber | null;
  /** Such as `<`. Present only when the value is a limit. */
  comparator?: string;
  unit: string | null;
  system: string | null;
  code: string | null;
}

export interface AmountRange {
  low: Amount | null;
  high: Amount | null;
}

export interface Period {
  start: string | null;
  end: string | null;
}

export interface BatchContainer {
  lotNumber: string | null;
  type: Coded | null;
  quantity: { numerator: Amount | null; denominator: Amount | null } | null;
  closureSystemDescription: string | null;
  closureType: Coded | null;
}

export interface Batch {
  lotNumber: string | null;
  expirationDate: string | null;
  expirationDateClassification: Coded | null;
  manufacturingDate: string | null;
  manufacturingDateClassification: Coded | null;
  manufacturer: string | null;
  utilization: Coded | null;
  quantity: Amount | null;
  additionalInformation: string | null;
  containers: BatchContainer[];
}

export interface Medicine {
  name: string | null;
  strength: string | null;
  form: string | null;
  atc: Coded | null;
  vnr: string | null;
  productType: Coded | null;
  /** Set for a medicine that acts mainly on the central nervous system (PKV). */
  cnsClass: Coded | null;
  narcotic: boolean | null;
  batch: Batch | null;
}

export interface Dose {
  /** As Kanta sent it. It does not tell whether doses are concurrent or follow each other. */
  sequence: Integer | null;
  /** This dose alone. The whole dosage has its own `asNeeded`. */
  asNeeded: boolean | null;
  amount: Amount | null;
  amountRange: AmountRange | null;
  /** `frequency` to `frequencyMax` times in each `period` to `periodMax`. */
  frequency: ExactNumber | null;
  frequencyMax: ExactNumber | null;
  period: ExactNumber | null;
  periodMax: ExactNumber | null;
  periodUnit: string | null;
  daysOfWeek: string[];
  timesOfDay: string[];
  /** FHIR's event codes, such as `MORN`. */
  when: string[];
  start: string | null;
  end: string | null;
  duration: Amount | null;
  durationRange: AmountRange | null;
  route: Coded | null;
  /** Every coding of the site, laterality among them. */
  site: Coded[];
  instructions: string[];
}

export interface Dosage {
  /** Kanta's own text, which covers every dose. */
  text: string | null;
  /** The texts of later doses, where they differ from the first. */
  otherTexts: string[];
  asNeeded: boolean | null;
  textOnly: boolean | null;
  /** The prescriber confirms that an unusual dosage is meant. */
  sic: boolean | null;
  childWeight: Amount | null;
  pauses: Period[];
  /** Only the text tells whether they are concurrent or follow each other. */
  doses: Dose[];
}

export type PrescribedQuantity =
  | {
      mode: 'packages';
      packageCount: ExactNumber | null;
      packageFactor: ExactNumber | null;
      packageSize: string | null;
      text: string | null;
    }
  | { mode: 'total'; total: Amount | null; text: string | null }
  | { mode: 'duration'; duration: Amount | null; text: string | null }
  | { mode: 'none' }
  | { mode: 'unknown'; type: Coded | null; text: string | null };

export interface Dispensing {
  status: Coded | null;
  realStatus: Coded | null;
  statusText: string | null;
  cancellationType: Coded | null;
  remainingText: string | null;
  lastDispensedAt: string | null;
  lastDispensedText: string | null;
  repeatsAllowed: ExactNumber | null;
  interval: Amount | null;
}

/** Its date may still be to come. */
export interface Discontinuation {
  date: string | null;
  reason: Coded | null;
  text: string | null;
}

/** A reservation or a lock. The owner is an organisation's bare OID. */
export interface Hold {
  status: Coded | null;
  owner: string | null;
}

export interface Organization {
  id: string | null;
  name: string | null;
}

export interface Prescriber {
  id: string | null;
  name: string | null;
  qualifications: Coded[];
  organization: Organization | null;
  parentOrganization: Organization | null;
}

/** Together, the two name one medicine's continuum across prescriptions. */
export interface MedicineId {
  id: string | null;
  part: number | null;
}

/** An element or extension that has no place in the summary, as Kanta sent it. */
export interface Unmapped {
  path: string;
  /** True when it may change the meaning of the rest. */
  isModifier: boolean;
  value: Json;
}

/** Throughout, null means that Kanta did not say, or said it in a way that can't be read. */
export interface PrescriptionSummary {
  /** The document's bare OID. */
  id: string;
  setId: string | null;
  version: number | null;
  patient: { identityCode: string | null; name: string | null; birthDate: string | null };
  /** Kanta's word, which can still be `valid` after `lastValidDay`. */
  validity: Validity;
  /** The FHIR status that `validity` comes from. */
  status: string;
  messageType: Coded | null;
  /** Null also for a message type whose meaning is not known. */
  isCancellationMessage: boolean | null;
  category: Coded | null;
  authoredOn: string | null;
  validFrom: string | null;
  validUntil: string | null;
  /** The Finnish day of `validUntil`. The prescription is valid through it. */
  lastValidDay: string | null;
  medicineId: MedicineId | null;
  medicine: Medicine;
  purpose: string | null;
  permanent: boolean | null;
  doseDispensing: boolean | null;
  /** May mean the opposite while the answer's `assumed` names it. */
  substitutionAllowed: boolean | null;
  dosage: Dosage;
  quantity: PrescribedQuantity;
  dispensing: Dispensing;
  discontinuation: Discontinuation | null;
  reservation: Hold | null;
  lock: Hold | null;
  renewal: Coded | null;
  renewalForbidden: boolean | null;
  savedByPharmacy: Coded | null;
  prescriber: Prescriber | null;
  hiddenFromGuardians: boolean | null;
  guardianDisclosure: Coded | null;
  unmapped: Unmapped[];
}
