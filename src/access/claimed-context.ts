import type { JWTPayload } from 'jose';
import { SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { bareOid } from '../fhir/elements.js';
import { CONTEXT_FIELDS, type RequestLayout } from '../settings/request-layout.js';
import type { Jwt } from '../settings/settings.js';
import type { FieldReader } from './context.js';

/** The fields of the access context that `jwt.contextClaims` takes from a token, by their names. */
export type ClaimedContext = ReadonlyMap<string, { claim: string; value: unknown }>;

/** A request states the organisation, and the settings then give its id and name. */
const ORGANIZATION = { setting: 'organizationId', field: 'statedOrganization' };

export function claimedContext(
  payload: JWTPayload,
  claims: Jwt['contextClaims'] = {},
): ClaimedContext {
  return new Map(
    Object.entries(claims).map(([name, claim]) => [
      name === ORGANIZATION.setting ? ORGANIZATION.field : name,
      { claim, value: payload[claim] },
    ]),
  );
}

/** A misspelt field would be left to the client's word, unnoticed. */
export function checkContextClaims(jwt: Jwt | undefined, { contextFields }: RequestLayout): void {
  const known = [...CONTEXT_FIELDS, ...contextFields].map(({ name }) =>
    name === ORGANIZATION.field ? ORGANIZATION.setting : name,
  );
  const unknown = Object.keys(jwt?.contextClaims ?? {}).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new SetupError(
    `jwt.contextClaims.${unknown} is no field of the access context (known: ${known.join(', ')}).`,
  );
}

/** Reads a claimed field from the token alone, also when the token lacks it, and the others from `headers`. */
export function preferClaims(claimed: ClaimedContext, headers: FieldReader): FieldReader {
  return (field) => {
    const { claim, value } = claimed.get(field.name) ?? {};
    if (claim === undefined) return headers(field);
    const text = textOf(value);
    if (text !== undefined || (!field.required && (value ?? '') === '')) return text;
    const message = `The token needs one text in its "${claim}" claim, which stands for ${field.header}.`;
    throw new Failure('forbidden', message, { field: 'Authorization' });
  };
}

/** A header may repeat a claim, but not differ from it or stand in for one that the token lacks. */
export function refuseContradictions(claimed: ClaimedContext, headers: FieldReader): FieldReader {
  const claims = preferClaims(claimed, headers);
  return (field) => {
    const value = claims(field);
    const claim = claimed.get(field.name)?.claim;
    const stated = claim && headers(field)?.trim();
    if (!stated || bareOid(stated) === bareOid(value ?? '')) return value;
    const message = `${field.header} contradicts the token's "${claim}" claim.`;
    throw new Failure('forbidden', message, { field: field.header });
  };
}

/** Issuers give a number for some codes, and a list for some single values, such as `amr`. */
function textOf(value: unknown): string | undefined {
  const [only, ...others] = [value].flat();
  const isText = typeof only === 'string' || Number.isSafeInteger(only);
  return (isText && others.length === 0 && String(only).trim()) || undefined;
}
