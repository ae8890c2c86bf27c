import { bareOid } from '../../fhir/elements.js';
import { finnishClock, timeSpan } from '../../finland/time.js';
import type { Prescription } from '../answer.js';
import { knownMessageTypeOf } from '../resources/status.js';
import { discontinuationOf } from './discontinuation.js';
import { dispensingOf, holdOf } from './dispensing.js';
import { dosageOf } from './dosage.js';
import { medicineOf } from './medicine.js';
import { guardianAccessOf, patientOf, prescriberOf } from './people.js';
import { quantityOf } from './quantity.js';
import type { Reader } from './reader.js';
import type { MedicineId, PrescriptionSummary } from './summary-types.js';
import { unmappedOf } from './unmapped.js';

export type Identity = Pick<Prescription, 'id' | 'setId' | 'patient'>;

export function summarize(identity: Identity, read: Reader): PrescriptionSummary {
  return { ...prescriptionFields(identity, read), unmapped: unmappedOf(read) };
}

/** What every document of Kanta's has. */
export function documentFields(
  { id, setId }: Identity,
  read: Reader,
): Pick<PrescriptionSummary, 'id' | 'setId' | 'version'> {
  const { request, layout } = read;
  read.repeatsIdentifier(request, layout.identifierSystems.document, bareOid, id);
  read.repeatsIdentifier(request, layout.identifierSystems.set, bareOid, setId);
  return { id, setId, version: read.extension(request, layout.extensions.version, read.integer) };
}

/** Read from the search's elements. The medication list has some of them too. */
export function prescriptionFields(
  identity: Identity,
  read: Reader,
): Omit<PrescriptionSummary, 'unmapped'> {
  const { request, layout } = read;
  const { extensions, codeSystems } = layout;
  read.repeats(request, 'intent', 'order');
  const status = read.text(request, 'status') ?? 'unknown';
  const messageType = knownMessageTypeOf(request, layout);
  const validityPeriod = read.element(request.dispenseRequest, 'validityPeriod');
  const validUntil = read.text(validityPeriod, 'end');
  const substitution = read.flag(read.element(request, 'substitution'), 'allowedBoolean');
  return {
    ...documentFields(identity, read),
    patient: patientOf(read, identity.patient),
    validity: layout.validityOfStatus.get(status) ?? 'unknown',
    status,
    messageType: read.concept(request, 'statusReason', codeSystems.messageType),
    isCancellationMessage:
      messageType === null ? null : messageType === layout.cancellationMessageType,
    category: read.concept(request, 'category', codeSystems.category),
    authoredOn: read.text(request, 'authoredOn'),
    validFrom: read.text(validityPeriod, 'start'),
    validUntil,
    lastValidDay: validUntil && lastFinnishDay(validUntil),
    medicineId: medicineIdOf(read, extensions.medicineId),
    medicine: medicineOf(read),
    purpose: read.extension(request, extensions.purpose, read.text),
    permanent: read.extension(request, extensions.permanent, read.flag),
    doseDispensing: read.extension(request, extensions.doseDispensing, read.flag),
    substitutionAllowed:
      substitution === null ? null : substitution === (layout.substitutionTrueMeans === 'allowed'),
    dosage: dosageOf(read),
    quantity: quantityOf(read),
    dispensing: dispensingOf(read),
    discontinuation: discontinuationOf(read),
    reservation: holdOf(read, 'reservation'),
    lock: holdOf(read, 'lock'),
    renewal: read.codedExtension(request, extensions.renewal, codeSystems.renewal),
    renewalForbidden: read.extension(request, extensions.renewalForbidden, read.flag),
    savedByPharmacy: read.codedExtension(
      request,
      extensions.savedByPharmacy,
      codeSystems.savedByPharmacy,
    ),
    prescriber: prescriberOf(read),
    ...guardianAccessOf(read),
  };
}

export function medicineIdOf(read: Reader, urls: readonly string[]): MedicineId | null {
  const { parts } = read.layout;
  const found = read.groups(read.request, urls);
  if (found.length === 0) return null;
  return {
    id: read.extension(found, parts.medicineId, read.oid),
    part: read.extension(found, parts.medicineIdPart, read.integer),
  };
}

function lastFinnishDay(time: string): string | null {
  const span = timeSpan(time);
  return span ? finnishClock(span.end - 1).slice(0, 10) : null;
}
