import type { RelatedPerson } from 'fhir/r4.js';
import type { Fhir, Resource } from '../../fhir/json.js';
import { Nested } from '../../shapes/shape.js';
import { type BuildOptions, checked, compact, validated } from '../building.js';
import { ClientInput, personElements, PersonInput } from './person.js';

const PROFILE = 'https://shark.kanta.fi/fhir/StructureDefinition/SocialWelfareServiceRelatedPerson';

export class LegalRepresentativeInput {
  @Nested(() => PersonInput) representative!: PersonInput;
  /** The social-welfare client who is represented. */
  @Nested(() => ClientInput) patient!: ClientInput;
}

export function buildLegalRepresentative(
  input: LegalRepresentativeInput,
  options: BuildOptions = {},
): Resource {
  const { representative, patient } = checked(LegalRepresentativeInput, input);
  const relatedPerson = compact<Fhir<RelatedPerson>>({
    resourceType: 'RelatedPerson',
    meta: { profile: [PROFILE] },
    contained: [{ resourceType: 'Patient', id: 'patient', ...personElements(patient, 'patient') }],
    ...personElements(representative, 'representative'),
    patient: { reference: '#patient' },
  });
  return validated(relatedPerson, PROFILE, options);
}
