import canonicalize from 'canonicalize';
import { at, codingsOf, listOf, numberOf, objectsOf, textOf, valueOf } from '../../elements.js';
import { isObject, type Json } from '../../json.js';
import { compareDates } from '../checks/primitives.js';
import { haveSameUnit, UCUM, valueInUnitOf } from '../checks/quantities.js';
import type { InvariantTest } from './full-path.js';

const URLS_DIFFER =
  "(type = 'history') or entry.where(fullUrl.exists()).select(fullUrl&resource.meta.versionId).isDistinct()";
const COMPONENTS_DIFFER =
  'value.empty() or component.code.where(coding.intersect(%resource.code.coding).exists()).empty()';

/** R4's invariants that are beyond the fast path, or too frequent even for it, by expression. */
export const NATIVE_INVARIANTS = new Map<string, InvariantTest>([
  ['Extension: extension.exists() != value.exists()', hasValueOrParts],
  ['Period: start.hasValue().not() or end.hasValue().not() or (start <= end)', isPeriodInOrder],
  ['Range: low.empty() or high.empty() or (low <= high)', isRangeInOrder],
  [`Observation: ${COMPONENTS_DIFFER}`, hasNoComponentOfOwnCode],
  entriesHave('request', ['batch', 'transaction', 'history']),
  entriesHave('response', ['batch-response', 'transaction-response', 'history']),
  [`Bundle: ${URLS_DIFFER}`, hasDistinctUrls],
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

function isRangeInOrder(range: Json): boolean {
  if (!isObject(range) || !isObject(range.low) || !isObject(range.high)) return true;
  const { low, high } = range;
  const most = numberOf(high.value);
  if (most === null || numberOf(low.value) === null) return true;
  if (!haveSameUnit(low, high) && (low.system !== UCUM || high.system !== UCUM)) return true;
  const least = valueInUnitOf(low, high);
  if (Number.isNaN(least)) throw new RangeError('The units do not convert.');
  return least <= Number(most);
}

function hasNoComponentOfOwnCode(observation: Json): boolean {
  if (!isObject(observation) || valueOf(observation) === undefined) return true;
  const own = new Set(codingsOf(observation.code).map((coding) => canonicalize(coding)));
  return objectsOf(observation.component)
    .flatMap((component) => codingsOf(at(component, 'code')))
    .every((coding) => !own.has(canonicalize(coding)));
}

/** Every entry has `part` in a Bundle of the given types, and none has in any other. */
function entriesHave(part: string, types: string[]): [string, InvariantTest] {
  const isOfTypes = types.map((type) => `%resource.type = '${type}'`).join(' or ');
  return [
    `Bundle: entry.all(${part}.exists() = (${isOfTypes}))`,
    (bundle) => {
      const isWanted = types.includes(textOf(at(bundle, 'type')) ?? '');
      return objectsOf(at(bundle, 'entry')).every(
        (entry) => (entry[part] !== undefined) === isWanted,
      );
    },
  ];
}

function hasDistinctUrls(bundle: Json): boolean {
  const urls = objectsOf(at(bundle, 'entry')).flatMap(({ fullUrl, resource }) =>
    typeof fullUrl === 'string' ? fullUrl + (textOf(at(resource, 'meta', 'versionId')) ?? '') : [],
  );
  return at(bundle, 'type') === 'history' || new Set(urls).size === urls.length;
}
