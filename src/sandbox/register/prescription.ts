import type * as r4 from 'fhir/r4.js';
import type { Fhir, JsonObject } from '../../fhir/json.js';
import type { Medicine } from '../resources/medicines.js';
import { birthDateOf, type Prescriber, PRESCRIBERS } from '../resources/parties.js';
import { MESSAGE_TYPES } from '../resources/vocabulary.js';
import { day, morning } from './calendar.js';
import { setIdOf } from './ids.js';

/** One dosage instruction. What it leaves out is the medicine's usual dose, once a day. */
export interface Dose {
  amount?: string;
  /** Makes the amount a range. */
  amountUpTo?: string;
  /** Elements of FHIR's Timing.repeat. */
  repeat?: Fhir<r4.TimingRepeat>;
  asNeeded?: boolean;
  site?: Fhir<r4.CodeableConcept>;
}

export interface Dosage {
  text?: string;
  /** An empty list is a dosage given as text alone. */
  doses?: Dose[];
  asNeeded?: boolean;
  instruction?: string;
  pause?: { start: string; end: string };
  weightKg?: number;
}

/** The facts of a prescription. Changes work on these, and resources are written from them. */
export interface Prescription {
  patient: string;
  birthDate: string;
  setId: string;
  version: number;
  messageType: string;
  status: string;
  authoredOn: string;
  validUntil: string;
  prescriber: Prescriber;
  medicine: Medicine;
  continuum: { id: string; part: number };
  dosage: Dosage;
  quantity: 'packages' | 'total' | 'duration' | 'none';
  /** Sends the data of every quantity type, as Kela's examples do. */
  hasLeftoverQuantities?: boolean;
  repeats?: number;
  /** `at` is the latest package's time, and `earlier` has those of the others. */
  dispensed?: { packages: number; at: string; earlier?: string[] };
  discontinuation?: { date: string; reason: string; text: string; at?: string };
  guardianDisclosure?: string;
  isReserved?: boolean;
  reservedAt?: string;
  isLocked?: boolean;
  isRenewalForbidden?: boolean;
  renewal?: string;
  savedByPharmacy?: string;
  isDenied?: boolean;
  /** How it refers to other resources. They are contained unless this says otherwise. */
  layout?: 'entries' | 'inline-medicine';
  /** How many places its lists of extensions are rotated by. */
  rotation?: number;
  /** Alters the finished resource, for what the profile does not allow. */
  distort?: (resource: JsonObject) => JsonObject;
}

const VALID_DAYS = 730;

/** When each dispensed package was handed over. */
export function dispensingTimes({ dispensed, authoredOn }: Prescription): string[] {
  if (!dispensed) return [];
  const { packages, at, earlier = [] } = dispensed;
  return [...Array.from({ length: packages - 1 }, (_, index) => earlier[index] ?? authoredOn), at];
}

/** A valid first version that nothing has happened to. */
export function newPrescription(
  patient: string,
  index: number,
  medicine: Medicine,
  ageInDays: number,
): Prescription {
  const setId = setIdOf(patient, index);
  return {
    patient,
    birthDate: birthDateOf(patient),
    setId,
    version: 1,
    messageType: MESSAGE_TYPES.prescription,
    status: 'active',
    authoredOn: morning(-ageInDays),
    validUntil: day(VALID_DAYS - ageInDays),
    prescriber: PRESCRIBERS.usual,
    medicine,
    continuum: { id: `${setId}.0`, part: 1 },
    dosage: {},
    quantity: 'packages',
  };
}
