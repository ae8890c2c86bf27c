import type * as r4 from 'fhir/r4.js';
import type { Fhir } from '../../fhir/json.js';
import { concept, oidIdentifier, SYSTEMS } from './vocabulary.js';

export interface Organization {
  id: string;
  name: string;
}

export interface Prescriber {
  id: string;
  given: string;
  organization: Organization;
}

export const PARENT_ORGANIZATION = { id: '1.2.246.10.99999999.20.0', name: 'Testilän terveys' };
export const PHARMACY_ID = '1.2.246.10.99999999.30.1';
export const PHARMACY = { id: PHARMACY_ID, name: 'Testilän apteekki' };

export const PRESCRIBERS = {
  usual: {
    id: '999001',
    given: 'Tuuli',
    organization: { id: '1.2.246.10.99999999.20.1', name: 'Testilän terveysasema' },
  },
  other: {
    id: '999002',
    given: 'Tarmo',
    organization: { id: '1.2.246.10.99999999.20.2', name: 'Testilän sairaala' },
  },
} satisfies Record<string, Prescriber>;

export function birthDateOf(identityCode: string): string {
  const sign = identityCode.charAt(6);
  const century = sign === '+' ? 18 : 'ABCDEF'.includes(sign) ? 20 : 19;
  const part = (start: number): string => identityCode.slice(start, start + 2);
  return `${century}${part(4)}-${part(2)}-${part(0)}`;
}

export function patientResource(
  identityCode: string,
  birthDate: string,
  id: string,
): Fhir<r4.Patient> {
  return {
    resourceType: 'Patient',
    id,
    identifier: [{ system: SYSTEMS.patient, value: identityCode }],
    name: [{ use: 'official', family: 'Testipotilas', given: ['Tyyne'] }],
    birthDate,
  };
}

export function practitionerResource(prescriber: Prescriber, id: string): Fhir<r4.Practitioner> {
  return {
    resourceType: 'Practitioner',
    id,
    identifier: [{ system: SYSTEMS.prescriber, value: prescriber.id }],
    name: [{ use: 'official', family: 'Testilääkäri', given: [prescriber.given] }],
    qualification: [{ code: concept('profession', '034') }],
  };
}

export function organizationResource(
  organization: Organization,
  id: string,
  partOf?: Fhir<r4.Reference>,
): Fhir<r4.Organization> {
  const identifier = [oidIdentifier('uri', organization.id)];
  return { resourceType: 'Organization', id, identifier, name: organization.name, partOf };
}
