import { badField, Failure } from '../failures/failure.js';
import { objectsOf } from '../fhir/elements.js';
import { parseJsonBody } from '../fhir/json-body.js';
import { isResource, type Json, parseJson, type Resource } from '../fhir/json.js';
import { operationOutcome } from '../fhir/outcome.js';
import { isResourceType } from '../fhir/r4.js';
import { createValidator, type Validator } from '../fhir/validation/index.js';
import type { Task } from '../workers/task.js';

interface Input {
  /** The resource type and the profile that the URL names. */
  type: string;
  profile: string | undefined;
  bytes: Buffer;
  /** The service's own, as JSON. They stay the same for as long as it runs. */
  definitions: Buffer;
}

export const VALIDATE_BODY: Task<Input, Resource> = {
  kind: 'validation',
  file: 'profiles/validate-body.js',
  run: validateBody,
  takesBytes: true,
};

let validator: Validator | undefined;

/** FHIR's `$validate`. */
export function validateBody({ type, bytes, definitions, profile: inUrl }: Input): Resource {
  validator ??= createValidator(parseJson(definitions.toString()) as Resource[]);
  const json = parseJsonBody(bytes);
  if (!isResourceType(type))
    throw new Failure('not-found', 'The URL names no FHIR R4 resource type.');
  const { resource, profile = inUrl } = unwrap(json, type);
  if (!isResource(resource) || resource.resourceType !== type)
    throw badField('resourceType', `must be ${type}, as in the URL`);
  if (profile !== undefined && !validator.findProfile(profile))
    throw badField('profile', 'names no known profile');
  return operationOutcome(validator.validate(resource, profile));
}

/** The resource may come bare, or in the operation's Parameters. */
function unwrap(body: Json, type: string): { resource: Json | undefined; profile?: string } {
  if (!isResource(body) || body.resourceType !== 'Parameters' || type === 'Parameters')
    return { resource: body };
  const parameters = objectsOf(body.parameter);
  const named = parameters.find(({ name }) => name === 'profile');
  const profile = named && (named.valueUri ?? named.valueCanonical ?? named.valueString ?? null);
  if (profile !== undefined && typeof profile !== 'string')
    throw badField('profile', 'must have a valueUri');
  return { resource: parameters.find(({ name }) => name === 'resource')?.resource, profile };
}
