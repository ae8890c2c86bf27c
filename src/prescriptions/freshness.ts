import { badField } from '../failures/failure.js';
import type { Issue } from '../fhir/outcome.js';
import type { Answer } from './answer.js';

/** How old an answer the caller accepts, in seconds. */
export interface Freshness {
  maxAge?: number;
  staleIfError?: number;
}

/** Reads a request's Cache-Control. Where directives disagree, the strictest holds. */
export function freshnessOf(cacheControl: string | undefined): Freshness {
  const freshness: Freshness = {};
  for (const directive of cacheControl?.toLowerCase().split(',') ?? []) {
    const [name = '', value = ''] = directive.split('=').map((part) => part.trim());
    if (name === 'no-cache' || name === 'no-store') freshness.maxAge = 0;
    if (name !== 'max-age' && name !== 'stale-if-error') continue;
    const seconds = /^"?(\d+)"?$/.exec(value)?.[1];
    if (seconds === undefined)
      throw badField('Cache-Control', `must give ${name} in whole seconds`);
    const field = name === 'max-age' ? 'maxAge' : 'staleIfError';
    freshness[field] = Math.min(Number(seconds), freshness[field] ?? Infinity);
  }
  return freshness;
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
