// The package's exports. None of them needs a running service, or loads Nest.

export {
  AdapterClient,
  AdapterError,
  type ClientOptions,
  contextHeaders,
} from './client/client.js';
export type * from './client/types.js';

export { InputError, SetupError } from './failures/command.js';
export {
  Decimal,
  type Json,
  JsonError,
  type JsonObject,
  parseJson,
  type Resource,
  stringifyJson,
} from './fhir/json.js';
export { isError, type Issue, operationOutcome } from './fhir/outcome.js';
export {
  createValidator,
  loadValidator,
  readDefinitionFile,
  type Validator,
} from './fhir/validation/index.js';
export { identityCodeFault, tidyIdentityCode } from './finland/identity-code.js';

export type * from './mapping/answer.js';
export type { Assumption } from './mapping/rules/assumptions.js';
export type { Language } from './mapping/language.js';
export { createMapper, type Mapper, NotABundleError } from './mapping/mapper.js';
export type * from './mapping/medication-list/summary-types.js';
export type { MedicineState } from './mapping/medicines/medicine-state.js';
export { groupMedicines, type MedicineRow } from './mapping/medicines/medicines.js';
export type * from './mapping/summary/summary-types.js';

export type { BatchInput } from './profiles/extensions/batch-input.js';
export { BuildError, type BuildOptions } from './profiles/building.js';
export {
  type CareplanIdentifier,
  readCareplanIdentifier,
  withCareplanIdentifier,
} from './profiles/extensions/careplan-identifier.js';
export {
  buildDisclosureProvenance,
  type DisclosureProvenanceInput,
  NoSigningKeyError,
  type SigningOptions,
  verifyDisclosureProvenance,
} from './profiles/social-welfare/disclosure-provenance.js';
export {
  buildInsulinDose,
  type InsulinDoseInput,
} from './profiles/personal-record/insulin-dose.js';
export {
  buildLegalRepresentative,
  type LegalRepresentativeInput,
} from './profiles/social-welfare/legal-representative.js';
export {
  readManufacturingBatch,
  withManufacturingBatch,
} from './profiles/extensions/manufacturing-batch.js';
export {
  buildSelfCarePlan,
  type SelfCarePlanInput,
} from './profiles/personal-record/self-care-plan.js';
