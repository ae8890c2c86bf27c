import type * as r4 from 'fhir/r4.js';
import type { Fhir } from '../../fhir/json.js';
import { medicationResource } from '../resources/medicines.js';
import {
  organizationResource,
  PARENT_ORGANIZATION,
  patientResource,
  practitionerResource,
} from '../resources/parties.js';
import { patientNumber } from './ids.js';
import type { Prescription } from './prescription.js';

export interface References {
  /** Undefined when the medicine is inline. */
  medication?: Fhir<r4.Reference>;
  subject: Fhir<r4.Reference>;
  requester: Fhir<r4.Reference>;
  resources: Fhir<r4.FhirResource>[];
}

// Kanta's medication list uses the same few ids in every prescription.
const CONTAINED_IDS = {
  medication: '1',
  patient: '2',
  role: '3',
  practitioner: '4',
  unit: '5',
  parent: '6',
};

/** The resources that a prescription refers to, and its references to them. */
export function referencesOf(prescription: Prescription): References {
  const { layout, medicine, patient, prescriber } = prescription;
  const ids = layout === 'entries' ? entryIds(prescription) : CONTAINED_IDS;
  const to = (type: string, id: string): Fhir<r4.Reference> => ({
    reference: layout === 'entries' ? `${type}/${id}` : `#${id}`,
  });
  const isInline = layout === 'inline-medicine';
  return {
    medication: isInline ? undefined : to('Medication', ids.medication),
    subject: to('Patient', ids.patient),
    requester: to('PractitionerRole', ids.role),
    resources: [
      ...(isInline ? [] : [medicationResource(medicine, ids.medication)]),
      patientResource(patient, prescription.birthDate, ids.patient),
      {
        resourceType: 'PractitionerRole',
        id: ids.role,
        practitioner: to('Practitioner', ids.practitioner),
        organization: to('Organization', ids.unit),
      },
      practitionerResource(prescriber, ids.practitioner),
      organizationResource(prescriber.organization, ids.unit, to('Organization', ids.parent)),
      organizationResource(PARENT_ORGANIZATION, ids.parent),
    ],
  };
}

function entryIds({ medicine, patient, prescriber }: Prescription): typeof CONTAINED_IDS {
  return {
    medication: medicine.vnr,
    patient: String(patientNumber(patient)),
    role: `role-${prescriber.id}`,
    practitioner: `practitioner-${prescriber.id}`,
    unit: prescriber.organization.id,
    parent: PARENT_ORGANIZATION.id,
  };
}
