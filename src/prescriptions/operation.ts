import type { Pages } from '../kanta/pages.js';
import type { KantaEndpoint, KantaRequest, Query } from '../kanta/request.js';
import type { MappedAnswer } from '../mapping/answer.js';
import type { KeptResource } from './answer.js';

/**
 * All that is particular to one of Kanta's operations. Transport, resilience, the cache,
 * invalidation and the audit log are written over this, and know nothing else of it.
 */
export interface KantaOperation<Kept extends KeptResource = KeptResource> extends KantaEndpoint {
  /** Its answer has every prescription that is in use, so one that it lacks has been stopped or hidden. */
  holdsAllInUse?: boolean;
  /** Withholds what was not asked for, and fails on what is no answer. */
  map(pages: Pages, query: Query): Promise<MappedResources<Kept>>;
  /** The resource as audit records name it: `Type/id`. */
  referenceTo(resource: Kept): string;
  /** What answers are compared by, to find the outdated ones. Undefined if the resource has no say. */
  versionOf(resource: Kept): Version | undefined;
}

export type MappedResources<Kept> = Omit<MappedAnswer, 'prescriptions' | 'medicationList'> & {
  resources: Kept[];
};

export type OperationRequest<Kept extends KeptResource = KeptResource> = KantaRequest<
  KantaOperation<Kept>
>;

/** One version of a document, as Kanta sent it. */
export interface Version {
  id: string;
  set: string;
  digest: string;
  authoredOn: string | null;
  /** Its value for each of Kanta's parameters whose meaning is known. */
  matches: Partial<Record<string, string | null>>;
  standing?: Standing;
  /** An active prescription with no stop. */
  isInUse?: boolean;
}

/** What can change within one version, and every operation spells alike. What is left out is not told. */
export interface Standing {
  status?: string;
  dispensed?: string;
  isStopped?: boolean;
}
