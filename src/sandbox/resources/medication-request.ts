import type * as r4 from 'fhir/r4.js';
import type { Fhir, JsonObject } from '../../fhir/json.js';
import { documentIdOf } from '../register/ids.js';
import type { Prescription } from '../register/prescription.js';
import { referencesOf } from '../register/references.js';
import { dispenseRequest, dispensingState } from './dispensing.js';
import { rotateExtensions } from './distortions.js';
import { dosageInstructions } from './dosage.js';
import { atcConcept } from './medicines.js';
import { PHARMACY_ID } from './parties.js';
import { coding, concept, extensionUrl, oidIdentifier } from './vocabulary.js';

export function medicationRequest(prescription: Prescription): JsonObject {
  const { setId, messageType, medicine, guardianDisclosure, layout } = prescription;
  const id = documentIdOf(setId, prescription.version);
  const { medication, subject, requester, resources } = referencesOf(prescription);
  let resource: JsonObject = {
    resourceType: 'MedicationRequest',
    id,
    meta: guardianDisclosure
      ? { security: [coding('guardianDisclosure', guardianDisclosure)] }
      : undefined,
    contained: layout === 'entries' ? undefined : resources,
    extension: [...standingExtensions(prescription), ...occasionalExtensions(prescription)],
    identifier: [oidIdentifier('documentId', id), oidIdentifier('setId', setId)],
    // A scenario may give one that FHIR does not have.
    status: prescription.status as 'active',
    statusReason: concept('messageType', messageType),
    intent: 'order',
    category: [concept('category', '1')],
    medicationReference: medication,
    medicationCodeableConcept: medication
      ? undefined
      : { ...atcConcept(medicine), text: medicine.name },
    subject,
    authoredOn: prescription.authoredOn,
    requester,
    dosageInstruction: dosageInstructions(prescription.dosage, medicine),
    dispenseRequest: dispenseRequest(prescription),
    substitution: { allowedBoolean: true },
  } satisfies Fhir<r4.MedicationRequest>;
  if (prescription.distort) resource = prescription.distort(resource);
  return prescription.rotation ? rotateExtensions(resource, prescription.rotation) : resource;
}

function standingExtensions(prescription: Prescription): Fhir<r4.Extension>[] {
  const { continuum, dosage, medicine, status } = prescription;
  const dispensing = [{ url: 'dispenseStatus', valueCoding: dispensingState(prescription) }];
  if (status === 'cancelled') {
    dispensing.push({ url: 'invalidationReason', valueCoding: coding('cancellationType', '1') });
  }
  return [
    { url: extensionUrl('versionNumber'), valuePositiveInt: prescription.version },
    { url: extensionUrl('neRep'), valueBoolean: prescription.isRenewalForbidden ?? false },
    { url: extensionUrl('permanentMedication'), valueBoolean: !dosage.asNeeded },
    { url: extensionUrl('doseDispensing'), valueBoolean: false },
    { url: extensionUrl('dosageIfNeeded'), valueBoolean: dosage.asNeeded ?? false },
    { url: extensionUrl('usage'), valueString: medicine.purpose },
    { url: extensionUrl('dispenseStatus'), extension: dispensing },
    complex('medicineId', [
      { url: 'medicineId', valueIdentifier: oidIdentifier('uri', continuum.id) },
      { url: 'medicineIdPart', valuePositiveInt: continuum.part },
    ]),
  ];
}

function occasionalExtensions(prescription: Prescription): Fhir<r4.Extension>[] {
  const { isReserved, isLocked, renewal, savedByPharmacy, discontinuation } = prescription;
  return [
    isReserved &&
      complex('reservedStatus', [
        { url: 'reservedStatus', valueCoding: coding('reservation', '3') },
        { url: 'reservedLockOwner', valueString: PHARMACY_ID },
      ]),
    isLocked &&
      complex('lockStatus', [
        { url: 'lockStatus', valueCoding: coding('lock', '2') },
        { url: 'lockOwner', valueString: PHARMACY_ID },
      ]),
    renewal && { url: extensionUrl('renewalStatus'), valueCoding: coding('renewal', renewal) },
    savedByPharmacy && {
      url: extensionUrl('prescriptionSavedByPharmacy'),
      valueCoding: coding('savedByPharmacy', savedByPharmacy),
    },
    discontinuation &&
      complex('medicineDiscontinuation', [
        { url: 'stopDate', valueDate: discontinuation.date },
        { url: 'stopReasonCode', valueCoding: coding('stopReason', discontinuation.reason) },
        { url: 'stopReasonText', valueString: discontinuation.text },
      ]),
  ].filter((extension) => typeof extension === 'object');
}

function complex(name: string, parts: Fhir<r4.Extension>[]): Fhir<r4.Extension> {
  return { url: extensionUrl(name), extension: parts };
}
