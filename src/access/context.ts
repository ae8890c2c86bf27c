import { isUtf8 } from 'node:buffer';
import { badField, Failure } from '../failures/failure.js';
import { CONTEXT_FIELDS, type ContextField } from '../settings/request-layout.js';
import type { Client, Party } from '../settings/settings.js';

/** The person whom a request names. Further fields may be declared in mappings/request.yaml. */
export interface StatedUser {
  userId: string;
  userName: string;
  authMethod: string;
  reason: string;
  unitId?: string;
  unitName?: string;
  [declared: string]: string | undefined;
}

/** With an organisation that is the client's own. */
export interface ContextValues extends StatedUser {
  organizationId: string;
  organizationName: string;
}

/** Who is asking. Kanta's answer for one patient differs by all of this. */
export interface AccessContext {
  client: string;
  values: ContextValues;
}

/** Equal for two contexts only when all that Kanta would be told is equal. */
export function contextKey(context: AccessContext): string {
  return JSON.stringify([context.client, context.values]);
}

const SPELLINGS_AND_LOGIN = new Set(['userName', 'organizationName', 'unitName', 'authMethod']);

/** Equal for one user in one role, however the names are spelled today. */
export function roleKey({ client, values }: AccessContext): string {
  const fields = Object.keys(values).filter((name) => !SPELLINGS_AND_LOGIN.has(name));
  return JSON.stringify([client, JSON.stringify(values, fields.sort())]);
}

export function isSameRole(one: AccessContext, other: AccessContext): boolean {
  return roleKey(one) === roleKey(other);
}

/** Gives a field's decoded value, from a header or from a command's option. */
export type FieldReader = (field: ContextField) => string | undefined;

export function statedUser(declared: readonly ContextField[], valueOf: FieldReader): StatedUser {
  const values: Record<string, string> = {};
  for (const field of [...CONTEXT_FIELDS, ...declared]) {
    const value = valueOf(field)?.trim();
    if (value) values[field.name] = checked(value, field.header);
    else if (field.required) throw badField(field.header, 'is required');
  }
  return values as StatedUser;
}

export function accessContext(
  client: Client,
  declared: readonly ContextField[],
  valueOf: FieldReader,
): AccessContext {
  const user = statedUser(declared, valueOf);
  const { id, name } = organizationOf(client, user.statedOrganization);
  delete user.statedOrganization;
  const values = Object.assign(user, { organizationId: id, organizationName: name });
  return { client: client.id, values };
}

/** A header's value as its sender meant it: percent-encoded UTF-8, raw UTF-8 or Latin-1. */
export function decodeHeader(raw: string): string {
  if (/^[ -$&-~]*$/.test(raw)) return raw;
  // Node hands over each byte of a header as one Latin-1 character.
  const unescaped = raw.replace(/%([0-9a-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const bytes = Buffer.from(unescaped, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : unescaped;
}

const MAX_VALUE_LENGTH = 256;

function checked(value: string, header: string): string {
  if (value.length > MAX_VALUE_LENGTH) {
    throw badField(header, `may have at most ${MAX_VALUE_LENGTH} characters`);
  }
  if (/\p{Cc}/u.test(value)) throw badField(header, 'may not hold control characters');
  return value;
}

function organizationOf({ organizations }: Client, named: string | undefined): Party {
  const field = 'X-Kanta-Organization';
  const [only, another] = organizations;
  if (!named) {
    if (only && !another) return only;
    throw badField(field, 'is required, because this client has several organisations');
  }
  const found = organizations.find(({ id }) => named === id || named === `urn:oid:${id}`);
  if (found) return found;
  throw new Failure('forbidden', `${field} is not one of this client's organisations.`, { field });
}
