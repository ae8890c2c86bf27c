import type { MedicineRow } from '../medicines/medicines.js';
import type {
  Amount,
  Coded,
  Discontinuation,
  ExactNumber,
  Medicine,
  Organization,
  Prescriber,
  PrescriptionSummary,
  Unmapped,
} from '../summary/summary-types.js';

export interface Money {
  value: ExactNumber | null;
  currency: string | null;
}

export interface ListMedicine extends Medicine {
  activeIngredients: string[];
  package: {
    size: string | null;
    factor: ExactNumber | null;
    amount: Amount | null;
    type: string | null;
  };
  marketingAuthorizationHolder: string | null;
}

/** A renewal request, its answer, a lock or a reservation, as `type` tells. */
export interface Notice {
  id: string | null;
  setId: string | null;
  type: Coded | null;
  effectiveTime: string | null;
  text: string | null;
  author: Organization | null;
  /** The Basic's `subject`. */
  recipient: Organization | null;
}

export interface ListPrescription extends PrescriptionSummary {
  medicine: ListMedicine;
  effectiveTime: string | null;
  /** Kanta's word that it is the newest of its medicine. */
  isNewest: boolean | null;
  courseOfTherapy: Coded | null;
  indication: Coded | null;
  isInitiation: boolean | null;
  forContagiousDisease: boolean | null;
  originalStart: string | null;
  regularity: Coded | null;
  sicReason: Coded | null;
  sicText: string | null;
  dosageChangesAllowed: boolean | null;
  messageToPharmacy: string | null;
  treatmentType: Coded | null;
  doctorFee: Money | null;
  specialistFee: boolean | null;
  cancellation: { text: string | null; by: Coded | null; consent: Coded | null } | null;
  notices: Notice[];
}

export interface DocumentFields extends Pick<
  ListPrescription,
  | 'id'
  | 'setId'
  | 'version'
  | 'messageType'
  | 'effectiveTime'
  | 'medicineId'
  | 'medicine'
  | 'hiddenFromGuardians'
  | 'guardianDisclosure'
  | 'unmapped'
> {
  status: string | null;
}

/** A discontinuation's own document. Its status is of the stop, and not of the medicine. */
export interface Stop extends DocumentFields, Discontinuation {
  patient: PrescriptionSummary['patient'];
  stoppedBy: Prescriber | null;
}

export interface Dispensation extends DocumentFields {
  prescriptionId: string | null;
  prescriptionSetId: string | null;
  handedOverAt: string | null;
  quantity: Amount | null;
  packageCount: ExactNumber | null;
  totalDispensed: Amount | null;
  /** As the pharmacy wrote it, such as `7X98` and `fol`. */
  remaining: { text: string | null; unit: string | null } | null;
  fullyDispensed: boolean | null;
  doseDispensing: boolean | null;
  wasSubstituted: boolean | null;
  dosageText: string | null;
  purpose: string | null;
  pharmacy: Organization | null;
  cost: Money | null;
  notes: string[];
  information: string | null;
}

/** Who recorded a document, and when. */
export interface Provenance {
  id: string;
  documentIds: string[];
  recorded: string | null;
  serviceEventId: string | null;
  agents: { role: Coded | null; who: Prescriber | null }[];
  unmapped: Unmapped[];
}

/** One medicine of Kanta's list. */
export interface ListRow extends Pick<
  MedicineRow,
  'patient' | 'medicineId' | 'state' | 'reason' | 'facts'
> {
  /** Null when no document of it has come. */
  medicine: ListMedicine | null;
  /** Newest first. A stop is never one of them. */
  prescriptions: ListPrescription[];
  /** Newest first. */
  dispensations: Dispensation[];
  /** Of the latest stop. Its date may still be to come. */
  discontinuation: Discontinuation | null;
  stops: Stop[];
  provenances: Provenance[];
  /** What is left of its List. */
  unmapped: Unmapped[];
}
