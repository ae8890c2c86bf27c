import { badField } from '../../failures/failure.js';
import { bareOid } from '../../fhir/elements.js';
import type { Token } from '../../mapping/resources/facts.js';
import { WHO_ATC } from '../../mapping/resources/unknowns.js';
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

/** International names of the systems that Kanta calls by a Finnish OID. */
const ALIASES = new Map([[WHO_ATC, 'urn:oid:1.2.246.537.6.32.2007']]);

export function matchesSystem({ system }: TokenValue, token: Token): boolean {
  const plain = (name: string): string => bareOid(ALIASES.get(name) ?? name);
  return system === undefined || plain(system) === plain(token.system ?? '');
}

/** An OID matches with or without `urn:oid:`, and letter case does not count. */
export function matchesToken(asked: TokenValue, token: Token): boolean {
  const plain = (code: string): string => bareOid(code.toLowerCase());
  return (
    matchesSystem(asked, token) && (asked.code === '' || plain(asked.code) === plain(token.code))
  );
}
