import { badField } from '../failures/failure.js';
import type { Token } from '../mapping/facts.js';
import { bareOid } from '../prescriptions/query.js';
import { splitUnescaped } from './query-string.js';

/** `code`, `system|code`, `|code` (no system) or `system|` (any code). */
export interface TokenValue {
  system?: string;
  code: string;
}

export function parseToken(text: string, field: string): TokenValue {
  const parts = splitUnescaped(text, '|').map((part) => part.replace(/\\([\\,|$])/g, '$1').trim());
  const [first = '', second] = parts;
  if (parts.length > 2 || (first === '' && !second))
    throw badField(field, 'must be code or system|code');
  return second === undefined ? { code: first } : { system: first, code: second };
}

/** An OID matches with or without `urn:oid:`, since the resource's id is the bare one. */
export function matchesToken({ system, code }: TokenValue, token: Token): boolean {
  return (
    (system === undefined || system === (token.system ?? '')) &&
    (code === '' || bareOid(code) === bareOid(token.code))
  );
}
