import type * as r4 from 'fhir/r4.js';
import type { Fhir, JsonObject } from '../../fhir/json.js';
import { documentIdOf } from '../register/ids.js';
import type { Prescription } from '../register/prescription.js';
import {
  dispenseRequest,
  dispensingState,
  PRESCRIBED_PACKAGES,
  QUANTITY_TYPES,
} from '../resources/dispensing.js';
import { withShapeErrors } from '../resources/distortions.js';
import { dosageInstructions } from '../resources/dosage.js';
import { FORMS } from '../resources/medicines.js';
import { organizationResource, patientResource, PHARMACY } from '../resources/parties.js';
import { coding, concept, extensionUrl, oidIdentifier, ucum } from '../resources/vocabulary.js';
import {
  containedAuthor,
  containedMedicine,
  continuumExtension,
  derivedId,
  identifiers,
  LIST_MESSAGE_TYPES,
  listMeta,
  listUrl,
  profiled,
  versionExtensions,
} from './parts.js';

/** The list has these in `dosageInfo`, and not in each instruction. */
const MOVED_FROM_DOSAGE = ['sic', 'onlyTextDosageInUse'].map(extensionUrl);

export function listPrescription(prescription: Prescription): JsonObject {
  const { setId, version, authoredOn, dosage, medicine, guardianDisclosure } = prescription;
  const id = documentIdOf(setId, version);
  const request = requestBase(prescription, 'LAL', 'MedicationRequest');
  const basics = [renewalRequest(prescription), reservation(prescription)].filter(
    (basic) => !!basic,
  );
  return {
    ...request,
    id,
    meta: {
      ...request.meta,
      security: guardianDisclosure ? [coding('guardianDisclosure', guardianDisclosure)] : undefined,
    },
    contained: [...request.contained, ...basics.flatMap(({ contained }) => contained)],
    extension: [
      ...versionExtensions(version, authoredOn),
      // Each continuum has one prescription here, so it is the newest.
      continuumExtension(prescription.continuum, true),
      ...prescriptionExtensions(prescription),
      statusInformation(prescription),
      ...basics.map(({ reference }) => reference),
    ],
    identifier: [oidIdentifier('documentId', id), oidIdentifier('setId', setId)],
    status: prescription.status,
    statusReason: concept('messageType', prescription.messageType),
    category: [concept('category', '1')],
    authoredOn,
    courseOfTherapyType: concept('courseOfTherapy', dosage.asNeeded ? 'KER' : 'PYS'),
    dosageInstruction: dosageInstructions(dosage, medicine).map((instruction) => {
      const kept = instruction.extension?.filter(({ url }) => !MOVED_FROM_DOSAGE.includes(url));
      return { ...instruction, extension: kept?.length ? kept : undefined };
    }),
    dispenseRequest: {
      ...dispenseRequest(prescription),
      extension: [
        prescribedAmount(prescription),
        { url: extensionUrl('realDispenseStatus'), valueCoding: dispensingState(prescription) },
      ],
    },
    substitution: { allowedBoolean: true },
  };
}

/** What a prescription and a stop have in common. */
export function requestBase(
  { medicine, patient, birthDate, prescriber }: Prescription,
  role: string,
  profile: string,
): JsonObject & { meta: Fhir<r4.Meta>; contained: JsonObject[] } {
  return {
    resourceType: 'MedicationRequest',
    meta: listMeta(profile),
    contained: [
      ...containedMedicine(medicine),
      profiled(patientResource(patient, birthDate, '3')),
      ...containedAuthor(prescriber, role),
    ],
    intent: 'order',
    medicationReference: { reference: '#1' },
    subject: { reference: '#3' },
    requester: { reference: '#4' },
  };
}

function prescriptionExtensions(prescription: Prescription): Fhir<r4.Extension>[] {
  const { dosage, medicine, status, isRenewalForbidden = false } = prescription;
  const invalidation = { url: 'invalidationType', valueCoding: coding('cancellationType', '1') };
  return [
    { url: extensionUrl('dosageIfNeeded'), valueBoolean: dosage.asNeeded ?? false },
    { url: extensionUrl('usage'), valueString: medicine.purpose },
    complex('dosageInfo', [
      { url: 'sicLabel', valueBoolean: false },
      { url: 'onlyTextDosageInUse', valueBoolean: dosage.doses?.length === 0 },
    ]),
    complex('administrativeInformation', [{ url: 'dosePackaging', valueBoolean: false }]),
    complex('renewalNotAllowed', [{ url: 'renewalNotAllowed', valueBoolean: isRenewalForbidden }]),
    ...(status === 'cancelled' ? [complex('invalidation', [invalidation])] : []),
  ];
}

function statusInformation(prescription: Prescription): Fhir<r4.Extension> {
  const { isLocked, isReserved, renewal } = prescription;
  const reserved = { url: 'reservedStatus', valueCoding: coding('reservation', '3') };
  const parts = [
    isLocked && { url: 'lockStatus', valueCoding: coding('lock', '2') },
    isReserved && { url: 'reservedStatus', extension: [reserved] },
    renewal && { url: 'renewalStatus', valueCoding: coding('renewal', renewal) },
    { url: 'dispenseStatus', valueCoding: dispensingState(prescription) },
  ];
  return complex(
    'statusInformation',
    parts.filter((part) => typeof part === 'object'),
  );
}

function prescribedAmount({
  medicine,
  quantity,
  hasLeftoverQuantities,
}: Prescription): Fhir<r4.Extension> {
  const { size, unit } = FORMS[medicine.form].package;
  const amounts = {
    packages: [{ url: 'package', valuePositiveInt: PRESCRIBED_PACKAGES }],
    // Assumed: the parts of types 2 and 3 have not been seen.
    total: [{ url: 'totalAmount', valueQuantity: { value: PRESCRIBED_PACKAGES * size, unit } }],
    duration: [{ url: 'validityTime', valueQuantity: ucum(1, 'a') }],
    none: [],
  };
  return complex('prescribedAmount', [
    { url: 'prescriptionType', valueCoding: coding('quantityType', QUANTITY_TYPES[quantity]) },
    ...(hasLeftoverQuantities ? Object.values(amounts).flat() : amounts[quantity]),
  ]);
}

interface ContainedBasic {
  reference: Fhir<r4.Extension>;
  contained: JsonObject[];
}

function renewalRequest(prescription: Prescription): ContainedBasic | undefined {
  // `slips` needs one to show the error in Basic.subject.
  if (!prescription.renewal && prescription.distort !== withShapeErrors) return undefined;
  const request = basic(prescription, LIST_MESSAGE_TYPES.renewalRequest, prescription.authoredOn);
  return {
    reference: { url: listUrl('renewalBasicReference'), valueReference: { reference: '#8' } },
    // Its subject is the organisation that is asked to renew.
    contained: [
      { ...request, id: '8', meta: listMeta('RenewalBasic'), subject: { reference: '#6' } },
    ],
  };
}

function reservation(prescription: Prescription): ContainedBasic | undefined {
  const { isReserved, authoredOn, reservedAt = authoredOn } = prescription;
  if (!isReserved) return undefined;
  const status = basic(prescription, LIST_MESSAGE_TYPES.reservation, reservedAt);
  return {
    reference: { url: listUrl('statusBasicReference'), valueReference: { reference: '#9' } },
    contained: [
      { ...status, id: '9', meta: listMeta('StatusBasic'), author: { reference: '#10' } },
      profiled(organizationResource(PHARMACY, '10')),
    ],
  };
}

function basic({ setId }: Prescription, messageType: string, at: string): Fhir<r4.Basic> {
  return {
    resourceType: 'Basic',
    extension: [{ url: listUrl('effectiveTime'), valueDateTime: at }],
    identifier: identifiers(derivedId(setId, messageType)),
    code: concept('messageType', messageType),
  };
}

function complex(name: string, parts: Fhir<r4.Extension>[]): Fhir<r4.Extension> {
  return { url: listUrl(name), extension: parts };
}
