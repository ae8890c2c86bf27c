import { type JsonObject, stringifyJson } from '../../fhir/json.js';
import type { Document } from '../register/document.js';

/** One page of an answer. `total` counts every page's prescriptions, or a list's entries. */
export interface Page {
  documents: Document[];
  total: number;
  next?: string;
  outcome?: JsonObject;
}

export function bundleText({ documents, total, next, outcome }: Page): string {
  // Prescriptions share what they refer to, and it is sent once.
  const referred = new Set(documents.flatMap((document) => document.referred));
  const entries = [...documents.map(({ entry }) => entry), ...referred];
  if (outcome) entries.push(stringifyJson({ resource: outcome, search: { mode: 'outcome' } }));
  const link = next === undefined ? undefined : [{ relation: 'next', url: next }];
  const empty = JSON.stringify({ resourceType: 'Bundle', type: 'searchset', total, link });
  return entries.length === 0 ? empty : `${empty.slice(0, -1)},"entry":[${entries.join(',')}]}`;
}
