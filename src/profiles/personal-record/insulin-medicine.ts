import { at, textOf } from '../../fhir/elements.js';
import { isObject, isResource } from '../../fhir/json.js';
import { medicineOf } from '../../mapping/summary/medicine.js';
import { OneOf } from '../../shapes/fields.js';
import { Optional } from '../../shapes/shape.js';
import { checked, refuse } from '../building.js';
import { Text, TextLike } from '../fields.js';
import { readerOf } from '../reading.js';

const INSULIN_TYPES = ['ins-short-fast', 'ins-intermediate-long'] as const;
export type InsulinType = (typeof INSULIN_TYPES)[number];

const INSULINS = 'A10A';
// A10AF, inhaled insulin, has no type in the personal health record.
const TYPE_BY_ATC_GROUP: Record<string, InsulinType> = {
  A10AB: 'ins-short-fast',
  A10AC: 'ins-intermediate-long',
  A10AD: 'ins-intermediate-long',
  A10AE: 'ins-intermediate-long',
};

/** A VNR code with the brand name, a type, or both. */
export class InsulinInput {
  @Optional() @TextLike(/^\d{6}$/, 'must be six digits, given as text') vnr?: string;
  @Optional() @Text() name?: string;
  @Optional() @OneOf(INSULIN_TYPES) type?: InsulinType;
}

export function givenInsulin(medicine: InsulinInput): InsulinInput {
  if (medicine.vnr && !medicine.name) {
    refuse([{ path: 'medicine.name', message: 'is required with a VNR code' }]);
  }
  if (!medicine.vnr && !medicine.type) {
    refuse([{ path: 'medicine', message: 'needs a vnr with a name, a type, or both' }]);
  }
  return medicine;
}

/** Takes the VNR code, the name and the ATC code, and nothing about the patient. */
export function prescribedInsulin(prescription: unknown): InsulinInput {
  const fail = (message: string): never => refuse([{ path: 'prescription', message }]);
  const { atc, vnr, name } =
    medicineIn(prescription) ??
    fail('must be one prescription as the adapter serves it: a MedicationRequest or a summary');
  if (!atc) return fail('has no single ATC code, so it is not known to be insulin');
  if (!atc.startsWith(INSULINS)) fail(`is not insulin: its ATC code is outside ${INSULINS}`);
  const type = TYPE_BY_ATC_GROUP[atc.slice(0, 5)];
  if (!type && !(vnr && name)) {
    fail('has neither a VNR code with a name nor an ATC code that tells the type of insulin');
  }
  // The profile takes a VNR code only with its brand name.
  const insulin = { vnr: (name && vnr) ?? undefined, name: name ?? undefined, type };
  return checked(InsulinInput, insulin, 'prescription.medicine');
}

function medicineIn(
  prescription: unknown,
): Record<'atc' | 'vnr' | 'name', string | null> | undefined {
  if (isResource(prescription)) {
    if (prescription.resourceType !== 'MedicationRequest') return undefined;
    const { atc, vnr, name } = medicineOf(readerOf(prescription));
    return { atc: atc?.code ?? null, vnr, name };
  }
  if (!isObject(prescription) || !isObject(prescription.medicine)) return undefined;
  const { atc, vnr, name } = prescription.medicine;
  return { atc: textOf(at(atc, 'code')), vnr: textOf(vnr), name: textOf(name) };
}
