import type * as r4 from 'fhir/r4.js';
import type { Fhir, JsonObject } from '../../fhir/json.js';
import type { Prescription } from '../register/prescription.js';
import { atcConcept, FORMS, type Medicine } from '../resources/medicines.js';
import {
  type Organization,
  organizationResource,
  PARENT_ORGANIZATION,
  practitionerResource,
  type Prescriber,
} from '../resources/parties.js';
import { concept, extensionUrl, oidIdentifier, SYSTEMS } from '../resources/vocabulary.js';

export const LIST_PROFILES = 'http://resepti.kanta.fi/fhir/StructureDefinition/MedicationList';

export const LIST_MESSAGE_TYPES = {
  reservation: '6',
  renewalRequest: '8',
  dispensation: '10',
  stop: '23',
} as const;

/** The list's own extensions have `/fhir/` after the host. */
export function listUrl(name: string): string {
  return `http://resepti.kanta.fi/fhir/StructureDefinition/extension/${name}`;
}

export function listMeta(name: string): Fhir<r4.Meta> {
  return { profile: [LIST_PROFILES + name] };
}

export function profiled(resource: JsonObject & { resourceType: string }): JsonObject {
  return { ...resource, meta: listMeta(resource.resourceType) };
}

/** No version is numbered 0, so these never meet a prescription's document id. */
export function derivedId(oid: string, messageType: string, number = 1): string {
  return `${oid}.0.${messageType}.${number}`;
}

export function identifiers(id: string): Fhir<r4.Identifier>[] {
  return [oidIdentifier('documentId', id), oidIdentifier('setId', id)];
}

export function continuumExtension(
  { id, part }: Prescription['continuum'],
  isNewest?: boolean,
): Fhir<r4.Extension> {
  return {
    url: listUrl('continuum'),
    extension: [
      { url: 'medicineId', valueIdentifier: oidIdentifier('uri', id) },
      { url: 'medicineIdPart', valuePositiveInt: part },
      ...(isNewest === undefined ? [] : [{ url: 'newest', valueBoolean: isNewest }]),
    ],
  };
}

export function versionExtensions(version: number, at: string): Fhir<r4.Extension>[] {
  return [
    { url: extensionUrl('versionNumber'), valuePositiveInt: version },
    { url: listUrl('effectiveTime'), valueDateTime: at },
  ];
}

/** The Medication `#1`, and the product in its MedicationKnowledge. */
export function containedMedicine(medicine: Medicine): JsonObject[] {
  const { text, package: pack } = FORMS[medicine.form];
  const medication = {
    resourceType: 'Medication',
    id: '1',
    extension: [
      { url: extensionUrl('pharmaceuticalProductStrength'), valueString: medicine.strength },
      { url: listUrl('medicationKnowledgeReference'), valueReference: { reference: '#2' } },
    ],
    code: atcConcept(medicine),
    ingredient: [{ itemCodeableConcept: { text: medicine.substance }, isActive: true }],
  } satisfies Fhir<r4.Medication>;
  const knowledge = {
    resourceType: 'MedicationKnowledge',
    id: '2',
    extension: [{ url: extensionUrl('narcotic'), valueBoolean: false }],
    code: { coding: [{ system: SYSTEMS.vnr, code: medicine.vnr, display: medicine.name }] },
    doseForm: { text },
    amount: {
      extension: [
        { url: listUrl('packageFactor'), valuePositiveInt: 1 },
        { url: listUrl('packageAmountText'), valueString: `${pack.size} ${pack.unit}` },
      ],
      value: pack.size,
      unit: pack.unit,
    },
    medicineClassification: [
      { type: concept('fieldName', '164'), classification: [concept('productType', '1')] },
    ],
  } satisfies Fhir<r4.MedicationKnowledge>;
  return [medication, knowledge].map(profiled);
}

/** The PractitionerRole `#4` of a prescriber or a pharmacy, and what it refers to. */
export function containedAuthor(author: Prescriber | Organization, role: string): JsonObject[] {
  const isPerson = 'organization' in author;
  const practitionerRole = {
    resourceType: 'PractitionerRole',
    id: '4',
    practitioner: isPerson ? { reference: '#5' } : undefined,
    organization: { reference: '#6' },
    code: [concept('role', role)],
  } satisfies Fhir<r4.PractitionerRole>;
  const others = isPerson
    ? [
        practitionerResource(author, '5'),
        organizationResource(author.organization, '6', { reference: '#7' }),
        organizationResource(PARENT_ORGANIZATION, '7'),
      ]
    : [organizationResource(author, '6')];
  return [practitionerRole, ...others].map(profiled);
}
