import { listOf } from '../elements.js';
import { Decimal, isObject, type Json } from '../json.js';
import { compileFastPath } from './fast-path.js';
import { compileFullPath, type InvariantTest } from './full-path.js';
import { compareDates } from './primitives.js';
import type { Check } from './walk.js';

export interface Invariant {
  key: string;
  severity: 'error' | 'warning';
  human: string;
  expression: string;
}

const UCUM = 'http://unitsofmeasure.org';
const RANGE_IN_ORDER = 'low.empty() or high.empty() or (low <= high)';

/** R4's invariants that are beyond the fast path, or too frequent even for it, by expression. */
const WRITTEN_OUT = new Map<string, InvariantTest>([
  ['Extension: extension.exists() != value.exists()', hasValueOrParts],
  ['Period: start.hasValue().not() or end.hasValue().not() or (start <= end)', isPeriodInOrder],
  [`Range: ${RANGE_IN_ORDER}`, rangeOrderTest()],
]);

function hasValueOrParts(extension: Json): boolean {
  if (!isObject(extension)) return true;
  const hasParts = listOf(extension.extension).length > 0;
  for (const key in extension) {
    const isValue = key !== 'url' && (key.startsWith('value') || key.startsWith('_value'));
    if (isValue && extension[key] !== undefined) return !hasParts;
  }
  return hasParts;
}

function isPeriodInOrder(period: Json): boolean {
  if (!isObject(period)) return true;
  const { start, end } = period;
  return typeof start !== 'string' || typeof end !== 'string' || !(compareDates(start, end) > 0);
}

function rangeOrderTest(): InvariantTest {
  const withConversion = lazily(RANGE_IN_ORDER, 'Range');
  const numberOf = (value: Json | undefined): number =>
    typeof value === 'number' || value instanceof Decimal ? Number(value) : NaN;
  return (range, walk) => {
    if (!isObject(range) || !isObject(range.low) || !isObject(range.high)) return true;
    const { low, high } = range;
    if (low.system === high.system && (low.code ?? low.unit) === (high.code ?? high.unit)) {
      return !(numberOf(low.value) > numberOf(high.value));
    }
    return low.system !== UCUM || high.system !== UCUM || withConversion(range, walk);
  };
}

function lazily(expression: string, type: string): InvariantTest {
  let test: InvariantTest | undefined;
  return (value, walk) => (test ??= compileFullPath(expression, type))(value, walk);
}

/** One of R4's own invariants. The library is loaded only when a resource meets one that needs it. */
export function r4InvariantCheck(invariant: Invariant, type: string): Check {
  return toCheck(invariant, nativeTest(invariant, type) ?? lazily(invariant.expression, type));
}

/** A profile's invariant. Throws at once if its expression is not FHIRPath. */
export function invariantCheck(invariant: Invariant, type: string): Check {
  return toCheck(
    invariant,
    nativeTest(invariant, type) ?? compileFullPath(invariant.expression, type),
  );
}

function nativeTest({ expression }: Invariant, type: string): InvariantTest | undefined {
  return WRITTEN_OUT.get(`${type}: ${expression}`) ?? compileFastPath(expression, type);
}

function toCheck({ key, severity, human }: Invariant, test: InvariantTest): Check {
  const message = `${human.trim().replace(/\.$/, '')} (${key}).`;
  return (value, walk) => {
    try {
      if (!test(value, walk)) walk.report(severity, 'invariant', message);
    } catch {
      // The cause is left out, because the library's errors quote the data.
      walk.warn('processing', `The rule ${key} could not be evaluated here.`);
    }
  };
}
