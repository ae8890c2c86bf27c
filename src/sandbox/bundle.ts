import { type JsonObject, stringifyJson } from '../fhir/json.js';
import type { Document } from './document.js';

/** One page of an answer. `total` counts every page's prescriptions. */
export interface Page {
  documents: Document[];
  total: number;
  next?: string;
  outcome?: JsonObject;
}

export function bundleText({ documents, total, next, outcome }: Page): string {
  // Prescriptions share what they refer to, and it is sent once.
  const referred = new Map(
    documents.flatMap((document) =>
      document.referred.map((entry) => [stringifyJson(entry), entry]),
    ),
  );
  const entries: JsonObject[] = [...documents.map(({ entry }) => entry), ...referred.values()];
  if (outcome) entries.push({ resource: outcome, search: { mode: 'outcome' } });
  return stringifyJson({
    resourceType: 'Bundle',
    type: 'searchset',
    total,
    link: next === undefined ? undefined : [{ relation: 'next', url: next }],
    entry: entries.length > 0 ? entries : undefined,
  });
}
