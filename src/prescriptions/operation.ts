import type { AccessContext } from '../access/context.js';
import { type Query, queryKey } from '../kanta/request.js';
import type { Freshness } from './freshness.js';

/** Who asks what, and how old an answer will do. */
export interface Question {
  readonly context: AccessContext;
  readonly query: Query;
  readonly freshness: Freshness;
  /** Questions with one key have one answer. */
  readonly key: string;
}

export function questionOf(context: AccessContext, query: Query, freshness: Freshness): Question {
  return { context, query, freshness, key: queryKey(context, query) };
}
