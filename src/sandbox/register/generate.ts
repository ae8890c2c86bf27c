import { checkCharacter } from '../../finland/identity-code.js';
import { bundleText } from '../protocol/bundle.js';
import { PRESCRIBED_PACKAGES } from '../resources/dispensing.js';
import { type Medicine, MEDICINES } from '../resources/medicines.js';
import { PRESCRIBERS } from '../resources/parties.js';
import { MESSAGE_TYPES } from '../resources/vocabulary.js';
import { morning } from './calendar.js';
import { documentOf } from './document.js';
import { patientNumber } from './ids.js';
import { newPrescription, type Prescription } from './prescription.js';

// Born from 1930 to 1989, before every named test patient, with a hundred test codes for each day.
const BIRTH_DAYS = 21_915;
export const MAX_GENERATED_PATIENTS = BIRTH_DAYS * 100;
const USUAL_MAX_PRESCRIPTIONS = 6;
const CATALOGUE: Medicine[] = Object.values(MEDICINES);

export function generatedIdentityCode(index: number): string {
  if (!Number.isInteger(index) || index < 0 || index >= MAX_GENERATED_PATIENTS) {
    throw new RangeError(`The index must be from 0 to ${MAX_GENERATED_PATIENTS - 1}.`);
  }
  const born = new Date(Date.UTC(1930, 0, 1 + (index % BIRTH_DAYS))).toISOString();
  const individual = 900 + Math.floor(index / BIRTH_DAYS);
  const start = `${born.slice(8, 10)}${born.slice(5, 7)}${born.slice(2, 4)}-${individual}`;
  return start + checkCharacter(start);
}

/** The same seed and patient always give the same prescriptions, so none needs to be kept. */
export function generatedPrescriptions(
  patient: string,
  seed: number,
  count?: number,
): Prescription[] {
  const below = randomIntegers(patientNumber(patient) ^ Math.imul(seed, 0x85ebca6b));
  const usualCount = 1 + below(USUAL_MAX_PRESCRIPTIONS);
  const firstMedicine = below(CATALOGUE.length);
  return Array.from({ length: count ?? usualCount }, (_, index) => {
    const medicine = medicineAt(firstMedicine + index);
    // The first one is plain and valid, so that every change to it shows.
    if (index === 0) return newPrescription(patient, index, medicine, 2 + below(300));
    const isExpired = below(8) === 0;
    const age = (isExpired ? 740 : 2) + below(600);
    return withHistory(newPrescription(patient, index, medicine, age), age, isExpired, below);
  });
}

/** The JSON text that the sandbox would answer with. */
export function generatedAnswer(patient: string, count: number, seed: number): string {
  const documents = generatedPrescriptions(patient, seed, count).map(documentOf);
  return bundleText({ documents, total: count });
}

export function medicineAt(position: number): Medicine {
  return CATALOGUE[position % CATALOGUE.length] ?? MEDICINES.ramipril;
}

function withHistory(
  prescription: Prescription,
  age: number,
  isExpired: boolean,
  below: (limit: number) => number,
): Prescription {
  if (below(4) === 0) prescription.prescriber = PRESCRIBERS.other;
  if (below(4) === 0) prescription.quantity = below(2) === 0 ? 'total' : 'duration';
  if (below(2) === 0) {
    prescription.dispensed = { packages: 1 + below(PRESCRIBED_PACKAGES), at: morning(1 - age) };
  }
  if (isExpired) return { ...prescription, status: 'stopped' };
  const { cancellation, correction } = MESSAGE_TYPES;
  switch (below(12)) {
    case 0:
      return { ...prescription, version: 2, messageType: cancellation, status: 'cancelled' };
    case 1:
      return { ...prescription, version: 2, messageType: correction };
    default:
      return prescription;
  }
}

/** Seeded whole numbers below a limit, by the SplitMix32 generator. */
function randomIntegers(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  };
}
