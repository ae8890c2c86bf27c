import { at, listOf, objectsOf, textsOf } from '../../elements.js';
import { isObject, type Json, type JsonObject, type Resource } from '../../json.js';
import { r4ValueSet } from '../../r4.js';
import { type Check, withoutVersion } from './walk.js';

/** Codes by system. Null stands for a system whose codes are not listed: any of them passes. */
export type Codes = ReadonlyMap<string, ReadonlySet<string> | null>;

/** A value set's codes, from the given definitions or else from R4. Undefined if they are unknown. */
export function expand(
  canonical: string,
  definitions: readonly Resource[],
  within: readonly string[] = [],
): Codes | undefined {
  const url = withoutVersion(canonical);
  if (within.includes(url)) return undefined;
  const valueSet = findLast('ValueSet', url, definitions);
  if (!valueSet) {
    const systems = r4ValueSet(url);
    return (
      systems &&
      new Map(Object.entries(systems).map(([system, codes]) => [system, codes && new Set(codes)]))
    );
  }
  const { compose, expansion } = valueSet;
  if (isObject(expansion) && expansion.contains) {
    const listed = flatten(expansion.contains, 'contains');
    return union(
      listed.map(({ system, code }) => codesOf({ system, concept: [{ code }] }, [], [])),
    );
  }
  if (!isObject(compose)) return undefined;
  const [included, excluded] = [compose.include, compose.exclude].map((parts) =>
    union(objectsOf(parts).map((part) => codesOf(part, definitions, [...within, url]))),
  );
  return (
    included && excluded && filter(included, (system, code) => !excluded.get(system)?.has(code))
  );
}

/** Whether a loaded value set, which must be one that expands, picks codes by a filter. */
export function usesFilter(canonical: string, definitions: readonly Resource[]): boolean {
  const valueSet = findLast('ValueSet', withoutVersion(canonical), definitions);
  if (at(valueSet, 'expansion', 'contains')) return false;
  return objectsOf(at(valueSet, 'compose', 'include')).some(
    (part) =>
      part.filter !== undefined ||
      textsOf(part.valueSet).some((url) => usesFilter(url, definitions)),
  );
}

function codesOf(
  part: JsonObject,
  definitions: readonly Resource[],
  within: readonly string[],
): Codes | undefined {
  const sets = listOf(part.valueSet).map((url) =>
    typeof url === 'string' ? expand(url, definitions, within) : undefined,
  );
  if (typeof part.system === 'string') {
    const codeSystem = part.filter ? undefined : findLast('CodeSystem', part.system, definitions);
    const concepts =
      part.concept ?? (codeSystem?.content === 'complete' ? codeSystem.concept : undefined);
    const codes = flatten(concepts, 'concept')
      .map(({ code }) => code)
      .filter((code) => typeof code === 'string');
    sets.unshift(new Map([[part.system, concepts ? new Set(codes) : null]]));
  }
  const [first, ...rest] = sets;
  if (!first || rest.includes(undefined)) return undefined;
  return filter(first, (system, code) =>
    rest.every((codes) => codes && holds(codes, { system, code })),
  );
}

function findLast(
  type: string,
  url: string,
  definitions: readonly Resource[],
): Resource | undefined {
  return definitions.findLast(
    (one) =>
      one.resourceType === type &&
      (url.startsWith('#') ? one.id === url.slice(1) : one.url === url),
  );
}

function flatten(items: Json | undefined, key: string): JsonObject[] {
  return objectsOf(items).flatMap((item) => [item, ...flatten(item[key], key)]);
}

function union(parts: (Codes | undefined)[]): Codes | undefined {
  const all = new Map<string, Set<string> | null>();
  for (const part of parts) {
    if (!part) return undefined;
    for (const [system, codes] of part) {
      const known = all.has(system) ? all.get(system) : new Set<string>();
      codes?.forEach((code) => known?.add(code));
      all.set(system, codes && known ? known : null);
    }
  }
  return all;
}

function filter(all: Codes, keep: (system: string, code: string) => boolean): Codes {
  return new Map(
    [...all].map(([system, codes]) => [
      system,
      codes && new Set([...codes].filter((code) => keep(system, code))),
    ]),
  );
}

/** Whether a code, Coding, Quantity or CodeableConcept is in the set. */
export function holds(codes: Codes, value: Json): boolean {
  if (typeof value === 'string') {
    for (const listed of codes.values()) if (listed?.has(value) ?? true) return true;
    return false;
  }
  if (!isObject(value)) return false;
  if (value.coding) {
    return listOf(value.coding).some(
      (coding) => isObject(coding) && !coding.coding && holds(codes, coding),
    );
  }
  const listed = typeof value.system === 'string' ? codes.get(value.system) : undefined;
  return (
    listed !== undefined && typeof value.code === 'string' && (listed?.has(value.code) ?? true)
  );
}

const BINDABLE = new Set([
  'code',
  'string',
  'uri',
  'Coding',
  'CodeableConcept',
  'Quantity',
  'Age',
  'Count',
  'Distance',
  'Duration',
]);

/** The check of a required binding on an element of the given type. */
export function bindingCheck(
  name: string,
  type: string,
  canonical: string,
  codes: Codes | undefined,
): Check | undefined {
  if (!BINDABLE.has(type)) return undefined;
  const url = withoutVersion(canonical);
  if (!codes) {
    return (_, walk) =>
      walk.warn('not-found', `${name} was not checked: the value set ${url} is not loaded.`);
  }
  const message = `${name} must be ${describe(codes, url, /^[A-Z]/.test(type))}.`;
  return (value, walk) => {
    if (!holds(codes, value)) walk.error('code-invalid', message);
  };
}

function describe(codes: Codes, url: string, namesSystem: boolean): string {
  const [only, ...others] = codes;
  if (only && others.length === 0) {
    const [system, listed] = only;
    if (!listed) return `a code of the system ${system}`;
    if (listed.size <= 12)
      return `one of ${[...listed].join(', ')}${namesSystem ? ` in ${system}` : ''}`;
  }
  return `a code of the value set ${url}`;
}
