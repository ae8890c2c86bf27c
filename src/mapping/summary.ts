import { at, bareOid, booleanOf, integerOf, textOf } from '../fhir/elements.js';
import { finnishClock, timeSpan } from '../finland/time.js';
import type { Prescription } from './answer.js';
import { discontinuationOf } from './discontinuation.js';
import { dispensingOf, holdOf } from './dispensing.js';
import { dosageOf } from './dosage.js';
import { medicineOf } from './medicine.js';
import { guardianAccessOf, patientOf, prescriberOf } from './people.js';
import { quantityOf } from './quantity.js';
import type { Reader } from './reader.js';
import { messageTypeOf } from './status.js';
import type { MedicineId, PrescriptionSummary } from './summary-types.js';
import { unmappedOf } from './unmapped.js';

export function summarize(
  { id, setId, patient }: Pick<Prescription, 'id' | 'setId' | 'patient'>,
  read: Reader,
): PrescriptionSummary {
  const { request, layout } = read;
  const { extensions, codeSystems } = layout;
  const status = textOf(request.status) ?? 'unknown';
  const messageType = messageTypeOf(request, layout);
  const validUntil = textOf(at(request.dispenseRequest, 'validityPeriod', 'end'));
  const substitution = booleanOf(at(request.substitution, 'allowedBoolean'));
  return {
    id,
    setId,
    version: read.value(request, extensions.version, integerOf),
    patient: patientOf(read, patient),
    validity: layout.validityOfStatus.get(status) ?? 'unknown',
    status,
    messageType: read.concept(request.statusReason, codeSystems.messageType),
    isCancellationMessage:
      messageType === null ? null : messageType === layout.cancellationMessageType,
    category: read.concept(request.category, codeSystems.category),
    authoredOn: textOf(request.authoredOn),
    validFrom: textOf(at(request.dispenseRequest, 'validityPeriod', 'start')),
    validUntil,
    lastValidDay: validUntil && lastFinnishDay(validUntil),
    medicineId: medicineIdOf(read),
    medicine: medicineOf(read),
    purpose: read.text(request, extensions.purpose),
    permanent: read.flag(request, extensions.permanent),
    doseDispensing: read.flag(request, extensions.doseDispensing),
    substitutionAllowed:
      substitution === null ? null : substitution === (layout.substitutionTrueMeans === 'allowed'),
    dosage: dosageOf(read),
    quantity: quantityOf(read),
    dispensing: dispensingOf(read),
    discontinuation: discontinuationOf(read),
    reservation: holdOf(read, 'reservation'),
    lock: holdOf(read, 'lock'),
    renewal: read.coded(request, extensions.renewal, codeSystems.renewal),
    renewalForbidden: read.flag(request, extensions.renewalForbidden),
    savedByPharmacy: read.coded(request, extensions.savedByPharmacy, codeSystems.savedByPharmacy),
    prescriber: prescriberOf(read),
    ...guardianAccessOf(read),
    unmapped: unmappedOf(read),
  };
}

function medicineIdOf(read: Reader): MedicineId | null {
  const { extensions, parts } = read.layout;
  const found = read.groups(read.request, extensions.medicineId);
  if (found.length === 0) return null;
  const id = read.value(found, parts.medicineId, (identifier) => textOf(at(identifier, 'value')));
  return { id: id && bareOid(id), part: read.value(found, parts.medicineIdPart, integerOf) };
}

function lastFinnishDay(time: string): string | null {
  const span = timeSpan(time);
  return span ? finnishClock(span.end - 1).slice(0, 10) : null;
}
