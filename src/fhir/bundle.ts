import { hash } from 'node:crypto';
import { type Issue, operationOutcome } from './outcome.js';

/** Tells the adapter's own warnings from Kanta's, when a served Bundle is mapped again. */
export const OWN_OUTCOME_ID = 'adapter-warnings';

export interface Searchset {
  total: number;
  matches: readonly { fullUrl?: string; json: Buffer }[];
  issues: readonly Issue[];
  links?: readonly { relation: string; url: string }[];
}

/** A searchset Bundle around resources that are already serialised, which it parses only for want of a `fullUrl`. */
export function searchsetBytes({ total, matches, issues, links }: Searchset): Buffer {
  const link = links?.length ? `,"link":${JSON.stringify(links)}` : '';
  let text = `{"resourceType":"Bundle","type":"searchset","total":${total}${link}`;
  let separator = ',"entry":[';
  const chunks: Buffer[] = [];
  const urls = new Set<string>();
  for (const [index, { fullUrl, json }] of matches.entries()) {
    // Two prescriptions may share an id, but FHIR forbids two entries with one fullUrl (bdl-7).
    const url = fullUrl && !urls.has(fullUrl) ? fullUrl : uuidUrl(`${index} ${idIn(json)}`);
    urls.add(url);
    chunks.push(
      Buffer.from(`${text}${separator}{"fullUrl":${JSON.stringify(url)},"resource":`),
      json,
    );
    text = ',"search":{"mode":"match"}}';
    separator = ',';
  }
  if (issues.length > 0) {
    const { resourceType, issue } = operationOutcome(issues);
    const resource = { resourceType, id: OWN_OUTCOME_ID, issue };
    const fullUrl = uuidUrl(JSON.stringify(issue));
    text += separator + JSON.stringify({ fullUrl, resource, search: { mode: 'outcome' } });
  }
  chunks.push(Buffer.from(text + (matches.length + issues.length > 0 ? ']}' : '}')));
  return Buffer.concat(chunks);
}

function idIn(json: Buffer): string {
  return (JSON.parse(json.toString()) as { id: string }).id;
}

/**
 * The `fullUrl` of an entry that no route serves: a version 8 UUID, which is the same for the same
 * name. https://www.rfc-editor.org/rfc/rfc9562#section-5.8
 */
export function uuidUrl(name: string): string {
  const digits = hash('sha256', name);
  return digits.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, 'urn:uuid:$1-$2-8$3-a$4-$5');
}
