import { createHash } from 'node:crypto';
import type { Action } from '../audit/entry.js';
import { parseJson, type Resource } from '../fhir/json.js';
import type { Issue } from '../fhir/outcome.js';
import type { ListDocument, Prescription } from '../mapping/answer.js';
import type { PrescriptionFacts } from '../mapping/resources/facts.js';
import type { Version } from './operation.js';

/** A resource as it is kept: serialised, so that no one can change it for the next caller. */
export interface KeptResource {
  /** The tidied identity code, or null when the patient can't be told. */
  patient: string | null;
  json: Buffer;
  /** Warnings about this resource alone. */
  issues: Issue[];
}

export interface KeptPrescription extends KeptResource, Omit<Prescription, 'resource'> {
  facts: PrescriptionFacts;
}

export interface KeptDocument extends KeptResource, Omit<ListDocument, 'resource'> {
  resourceType: string;
  version: Version | undefined;
}

/** What Kanta answered to one query in one access context. */
export interface Answer<Kept extends KeptResource = KeptResource> {
  resources: Kept[];
  issues: Issue[];
  isComplete: boolean;
  /** When Kanta was asked, in epoch milliseconds. */
  fetchedAt: number;
  kantaRequestIds: string[];
}

/** One patient's complete answer, as a sync run stores it. */
export interface Snapshot extends Answer<KeptPrescription> {
  /** Only the observations that are numbered after this can supersede it. */
  observedThrough: number;
}

/** One way to show an answer, such as a FHIR search's page or the summary in Finnish. */
export interface View<Kept extends KeptResource = KeptPrescription> {
  action: Action;
  /** Views with one key render an answer alike. Left out when the result depends on the clock. */
  key?: string;
  render(answer: Answer<Kept>): Rendering | Promise<Rendering>;
}

export interface Rendering {
  body: Buffer;
  etag: string;
  /** What the body tells of, for the audit log. */
  shown: readonly KeptResource[];
  /** Warnings that the body has no room for. */
  warnings?: readonly Issue[];
}

export function resourceOf({ json }: Pick<KeptResource, 'json'>): Resource {
  return parseJson(json.toString()) as Resource;
}

export function bytesOf(resources: readonly KeptResource[]): number {
  return resources.reduce((sum, { json }) => sum + json.length, 0);
}

/** The answer's own warnings, then those of the resources shown. */
export function issuesOf(
  answer: Pick<Answer, 'issues'>,
  shown: readonly Pick<KeptResource, 'issues'>[],
): Issue[] {
  return [...answer.issues, ...shown.flatMap(({ issues }) => issues)];
}

export function weakEtag(...parts: (Buffer | string)[]): string {
  const digest = createHash('sha256');
  for (const part of parts) digest.update(part);
  return `W/"${digest.digest('base64url').slice(0, 27)}"`;
}
