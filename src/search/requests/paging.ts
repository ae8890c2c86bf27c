import { badField } from '../../failures/failure.js';
import { isFormatParameter } from '../parameters/format.js';
import type { Pair } from '../parameters/query-string.js';
import { parseCount, type SearchRequest } from './search-request.js';

/** What a paging link carries. */
export interface Page {
  pairs: readonly Pair[];
  offset: number;
  /** Of the matches when the link was made. If they have changed, a page could skip or repeat one. */
  digest?: string;
}

/** What `self` shows beside its token: https://hl7.org/fhir/R4/search.html#conformance */
export function selfParameters({ used, count }: SearchRequest): Pair[] {
  return [...used, ['_count', String(count)]];
}

/**
 * The page's size, when a link comes with `given` beside its token. Clients add a `_count` of their
 * own, which can only shorten the page. Any other addition would be ignored, so it is refused.
 */
export function countBeside(given: readonly Pair[], search: SearchRequest): number {
  let { count } = search;
  for (const pair of given) {
    const [name, value] = pair;
    if (name === '_page' || value === '' || isFormatParameter(pair)) continue;
    if (name === '_count') count = Math.min(count, parseCount(value));
    else if (!search.used.some((used) => used[0] === name && used[1] === value))
      throw badField('_page', 'continues its own search. Only _count may be added to a link');
  }
  return count;
}
