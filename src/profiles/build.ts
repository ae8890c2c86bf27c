import { InputError } from '../failures/command.js';
import type { Json, Resource } from '../fhir/json.js';
import type { Shape } from '../shapes/shape.js';
import { checked } from './building.js';
import { ManufacturingBatchInput } from './extensions/batch-input.js';
import {
  CareplanIdentifierInput,
  withCareplanIdentifier,
} from './extensions/careplan-identifier.js';
import { withManufacturingBatch } from './extensions/manufacturing-batch.js';
import { buildInsulinDose, InsulinDoseInput } from './personal-record/insulin-dose.js';
import { buildSelfCarePlan, SelfCarePlanInput } from './personal-record/self-care-plan.js';
import {
  buildDisclosureProvenance,
  DisclosureProvenanceInput,
  type SigningOptions,
} from './social-welfare/disclosure-provenance.js';
import {
  buildLegalRepresentative,
  LegalRepresentativeInput,
} from './social-welfare/legal-representative.js';

export { BuildError } from './building.js';
export { NoSigningKeyError } from './social-welfare/disclosure-provenance.js';

type Builder<Input> = (input: Input, options: SigningOptions) => Resource | Promise<Resource>;

function fromJson<T extends object>(shape: Shape<T>, builder: Builder<T>): Builder<Json> {
  return (input, options) => builder(checked(shape, input), options);
}

/** The fields of the profile that the URL names. */
export type BuildInput =
  | DisclosureProvenanceInput
  | LegalRepresentativeInput
  | SelfCarePlanInput
  | InsulinDoseInput
  | CareplanIdentifierInput
  | ManufacturingBatchInput;

const BUILDERS = new Map([
  ['disclosure-provenance', fromJson(DisclosureProvenanceInput, buildDisclosureProvenance)],
  ['legal-representative', fromJson(LegalRepresentativeInput, buildLegalRepresentative)],
  ['self-care-plan', fromJson(SelfCarePlanInput, buildSelfCarePlan)],
  ['insulin-dose', fromJson(InsulinDoseInput, buildInsulinDose)],
  [
    'careplan-identifier',
    fromJson(CareplanIdentifierInput, ({ appointment, identifier }, options) =>
      withCareplanIdentifier(appointment, identifier, options),
    ),
  ],
  [
    'manufacturing-batch',
    fromJson(ManufacturingBatchInput, ({ medication, batch }, options) =>
      withManufacturingBatch(medication, batch, options),
    ),
  ],
]);

export const BUILDABLE: readonly string[] = [...BUILDERS.keys()];

/** Builds a profile by its name. Throws BuildError for faulty input. */
export async function build(
  profile: string,
  input: Json,
  options: SigningOptions = {},
): Promise<Resource> {
  const builder = BUILDERS.get(profile);
  if (!builder) throw new InputError(`The profile must be one of ${BUILDABLE.join(', ')}.`);
  return builder(input, options);
}
