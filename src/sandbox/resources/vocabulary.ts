import type * as r4 from 'fhir/r4.js';
import type { Fhir } from '../../fhir/json.js';

// Spelled out here, not read from mappings/, so that a mistake there shows up against the sandbox.
export const SYSTEMS = {
  patient: 'urn:oid:1.2.246.21',
  prescriber: 'urn:oid:1.2.246.537.25',
  uri: 'urn:ietf:rfc:3986',
  documentId: 'http://resepti.kanta.fi/fhir/id/id',
  setId: 'http://resepti.kanta.fi/fhir/id/setId',
  ucum: 'http://unitsofmeasure.org',
  atc: 'urn:oid:1.2.246.537.6.32.2007',
  cancellationType: 'urn:oid:1.2.246.537.5.40103.2006',
  category: 'urn:oid:1.2.246.537.6.605.2014',
  centralNervousSystem: 'urn:oid:1.2.246.537.5.40118.2006',
  courseOfTherapy: 'urn:oid:1.2.246.537.5.40003.2003',
  dispensing: 'urn:oid:1.2.246.537.5.40123.2006',
  doseUnit: 'urn:oid:1.2.246.537.6.138.202001',
  error: 'urn:oid:1.2.246.537.5.40112.2006',
  fieldName: 'urn:oid:1.2.246.537.6.12.2002.126',
  guardianDisclosure: 'urn:oid:1.2.246.537.5.40202.201901',
  lock: 'urn:oid:1.2.246.537.5.40124.2006',
  messageType: 'urn:oid:1.2.246.537.5.40105.2006',
  productType: 'urn:oid:1.2.246.537.6.604.2014',
  profession: 'urn:oid:1.2.246.537.6.140.2008',
  quantityType: 'urn:oid:1.2.246.537.5.40100.2006',
  renewal: 'urn:oid:1.2.246.537.5.40106.2006',
  reservation: 'urn:oid:1.2.246.537.5.40122.2006',
  role: 'urn:oid:1.2.246.537.5.40006.2003',
  route: 'urn:oid:1.2.246.537.6.1403.202001',
  savedByPharmacy: 'urn:oid:1.2.246.537.5.40303.201501',
  stopReason: 'urn:oid:1.2.246.537.6.600.2013',
  vnr: 'urn:oid:1.2.246.537.6.55.2004',
} as const;

type SystemName = keyof typeof SYSTEMS;

export const MESSAGE_TYPES = { prescription: '1', cancellation: '2', correction: '3' } as const;

export function extensionUrl(name: string): string {
  return `http://resepti.kanta.fi/StructureDefinition/extension/${name}`;
}

export function coding(system: SystemName, code: string): Fhir<r4.Coding> {
  return { system: SYSTEMS[system], code };
}

export function concept(system: SystemName, code: string): Fhir<r4.CodeableConcept> {
  return { coding: [coding(system, code)] };
}

export function oidIdentifier(system: SystemName, oid: string): Fhir<r4.Identifier> {
  return { system: SYSTEMS[system], value: `urn:oid:${oid}` };
}

export function ucum(value: number, code: string): Fhir<r4.Quantity> {
  return { value, unit: code, system: SYSTEMS.ucum, code };
}
