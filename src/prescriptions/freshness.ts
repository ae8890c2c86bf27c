import { badField } from '../failures/failure.js';
import type { Issue } from '../fhir/outcome.js';
import type { Answer } from './answer.js';

/** What a request's Cache-Control asks. Times are in seconds. */
export interface Freshness {
  maxAge?: number;
  maxStale?: number;
  staleIfError?: number;
  noStore?: boolean;
}

const TIMED_DIRECTIVES = new Map<string, 'maxAge' | 'maxStale' | 'staleIfError'>([
  ['max-age', 'maxAge'],
  ['max-stale', 'maxStale'],
  ['stale-if-error', 'staleIfError'],
]);

/** Where directives disagree, the strictest holds. */
export function freshnessOf(cacheControl: string | undefined): Freshness {
  const freshness: Freshness = {};
  for (const directive of cacheControl?.toLowerCase().split(',') ?? []) {
    const [name = '', value] = directive.split('=').map((part) => part.trim());
    if (name === 'no-cache' || name === 'no-store') freshness.maxAge = 0;
    if (name === 'no-store') freshness.noStore = true;
    const field = TIMED_DIRECTIVES.get(name);
    if (!field) continue;
    // Without a value, max-stale accepts any age: https://www.rfc-editor.org/rfc/rfc9111#section-5.2.1.2
    const isUnlimited = field === 'maxStale' && value === undefined;
    const seconds = isUnlimited ? Infinity : Number(/^"?(\d+)"?$/.exec(value ?? '')?.[1]);
    if (Number.isNaN(seconds))
      throw badField('Cache-Control', `must give ${name} in whole seconds`);
    freshness[field] = Math.min(seconds, freshness[field] ?? Infinity);
  }
  return freshness;
}

/** The age up to which the caller accepts an answer. Undefined when they leave that to us. */
export function acceptedAge(
  { maxAge, maxStale }: Freshness,
  ttlSeconds: number,
): number | undefined {
  return maxStale === undefined ? maxAge : Math.min(maxAge ?? Infinity, ttlSeconds + maxStale);
}

/** In seconds. A clock that was set back must not make old data look fresh. */
export function ageOf({ fetchedAt }: Pick<Answer, 'fetchedAt'>): number {
  return Math.abs(Date.now() - fetchedAt) / 1000;
}

export function staleWarning(answer: Answer, hasKantaFailed: boolean): Issue {
  const time = new Date(answer.fetchedAt).toISOString();
  const age = `is ${Math.floor(ageOf(answer))} seconds old: it was fetched at ${time}.`;
  return hasKantaFailed
    ? {
        severity: 'warning',
        code: 'transient',
        message: `Kanta could not be asked. This stale data ${age}`,
      }
    : { severity: 'warning', code: 'informational', message: `This stale data ${age}` };
}
