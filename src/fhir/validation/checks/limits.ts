import { numberOf, textOf } from '../../elements.js';
import { isObject, type Json, type JsonObject, stringifyJson } from '../../json.js';
import { choiceOf } from '../compile/element-tree.js';
import { compareDates } from './primitives.js';
import { UCUM, valueInUnitOf } from './quantities.js';
import type { Check } from './walk.js';

/** `side` is the sign of a value's distance from the limit when it is past it. */
const LIMITS = [
  { name: 'minValue', side: -1, words: 'at least', fromNow: 'ago' },
  { name: 'maxValue', side: 1, words: 'at most', fromNow: 'from now' },
];

const DATE_TYPES = new Set(['date', 'dateTime', 'instant']);

/** The checks of minValue[x] and maxValue[x] on values of the given type. */
export function limitChecks(definition: JsonObject, key: string, type: string): Check[] {
  return LIMITS.flatMap(({ name, side, words, fromNow }): Check | [] => {
    const limit = choiceOf(definition, name);
    if (limit === undefined) return [];
    const isRelative = DATE_TYPES.has(type) && isObject(limit);
    const stated = textOf(limit) ?? stringifyJson(limit);
    const demand = isRelative ? `at most ${stated} ${fromNow}` : `${words} ${stated}`;
    return (value, walk) => {
      const excess = side * compare(value, isRelative ? dateFromNow(limit, side) : limit, type);
      const isPast = isPastLimit(excess, side, isObject(value) ? textOf(value.comparator) : null);
      if (isPast) walk.error('value', `${key} must be ${demand}.`);
      else if (isPast === undefined)
        walk.warn('not-supported', `${key} could not be compared with its limit: ${demand}.`);
    };
  });
}

/** Undefined where it cannot be told, as of `> 5 mg` against a maximum of 10 mg. */
function isPastLimit(excess: number, side: number, comparator: string | null): boolean | undefined {
  if (Number.isNaN(excess)) return undefined;
  if (comparator === null) return excess > 0;
  const pointsOutward = comparator.startsWith(side > 0 ? '>' : '<');
  if (!pointsOutward) return excess > 0 ? undefined : false;
  return excess > 0 || (excess === 0 && !comparator.endsWith('=')) ? true : undefined;
}

/** Negative, zero or positive. NaN when the two cannot be compared. */
function compare(value: Json, limit: Json, type: string): number {
  if (typeof value === 'string' && typeof limit === 'string') {
    if (type === 'time') return compareDates(`1970-01-01T${value}Z`, `1970-01-01T${limit}Z`);
    return DATE_TYPES.has(type) ? compareDates(value, limit) : NaN;
  }
  if (isObject(value) && isObject(limit)) {
    const hasUnit = (limit.code ?? limit.unit) !== undefined;
    return (hasUnit ? valueInUnitOf(value, limit) : amountOf(value.value)) - amountOf(limit.value);
  }
  return amountOf(value) - amountOf(limit);
}

function amountOf(value: Json | undefined): number {
  return Number(numberOf(value) ?? NaN);
}

/** A Duration limits a date by the present time: back for a minimum, and ahead for a maximum. */
function dateFromNow(duration: JsonObject, side: number): string | null {
  const distance = valueInUnitOf(duration, { system: UCUM, code: 'ms' });
  const date = new Date(Date.now() + side * distance);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date.toISOString() : null;
}
