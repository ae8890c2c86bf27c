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
export { loadValidator, readDefinitionFile } from './fhir/validation/load.js';
export { createValidator, type Validator } from './fhir/validation/validator.js';
export { identityCodeFault, tidyIdentityCode } from './finland/identity-code.js';

export type * from './mapping/answer.js';
export type { Assumption } from './mapping/assumptions.js';
export type { Language } from './mapping/language.js';
export { createMapper, type Mapper, NotABundleError } from './mapping/mapper.js';
export type { MedicineState } from './mapping/medicine-state.js';
export { groupMedicines, type MedicineRow } from './mapping/medicines.js';
export type { SummaryBody } from './mapping/summary-body.js';
export type * from './mapping/summary-types.js';

export type { BatchInput } from './profiles/batch-input.js';
export { BuildError, type BuildOptions } from './profiles/building.js';
export {
  type CareplanIdentifier,
  readCareplanIdentifier,
  withCareplanIdentifier,
} from './profiles/careplan-identifier.js';
export {
  buildDisclosureProvenance,
  type DisclosureProvenanceInput,
  NoSigningKeyError,
  type SigningOptions,
  verifyDisclosureProvenance,
} from './profiles/disclosure-provenance.js';
export { buildInsulinDose, type InsulinDoseInput } from './profiles/insulin-dose.js';
export {
  buildLegalRepresentative,
  type LegalRepresentativeInput,
} from './profiles/legal-representative.js';
export { readManufacturingBatch, withManufacturingBatch } from './profiles/manufacturing-batch.js';
export { buildSelfCarePlan, type SelfCarePlanInput } from './profiles/self-care-plan.js';
