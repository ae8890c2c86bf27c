import { at, bareOid } from '../../fhir/elements.js';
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

/** Says only that an identifier's value is a URI. */
const URI_SYSTEM = 'urn:ietf:rfc:3986';

export function summarize(
  { id, setId, patient }: Pick<Prescription, 'id' | 'setId' | 'patient'>,
  read: Reader,
): PrescriptionSummary {
  const { request, layout } = read;
  const { extensions, codeSystems, identifierSystems } = layout;
  read.repeatsIdentifier(request, identifierSystems.document, bareOid, id);
  read.repeatsIdentifier(request, identifierSystems.set, bareOid, setId);
  read.repeats(request, 'intent', 'order');
  const status = read.text(request, 'status') ?? 'unknown';
  const messageType = knownMessageTypeOf(request, layout);
  const validityPeriod = read.element(request.dispenseRequest, 'validityPeriod');
  const validUntil = read.text(validityPeriod, 'end');
  const substitution = read.flag(read.element(request, 'substitution'), 'allowedBoolean');
  return {
    id,
    setId,
    version: read.extension(request, extensions.version, read.integer),
    patient: patientOf(read, patient),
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
    medicineId: medicineIdOf(read),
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
    unmapped: unmappedOf(read),
  };
}

function medicineIdOf(read: Reader): MedicineId | null {
  const { extensions, parts } = read.layout;
  const found = read.groups(read.request, extensions.medicineId);
  if (found.length === 0) return null;
  const id = read.extension(found, parts.medicineId, (holder, name) => {
    const identifier = at(holder, name);
    read.repeats(identifier, 'system', URI_SYSTEM);
    return read.text(identifier, 'value');
  });
  return { id: id && bareOid(id), part: read.extension(found, parts.medicineIdPart, read.integer) };
}

function lastFinnishDay(time: string): string | null {
  const span = timeSpan(time);
  return span ? finnishClock(span.end - 1).slice(0, 10) : null;
}
