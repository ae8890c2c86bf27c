import { Decimal, isObject, type Json, type JsonObject } from '../../json.js';
import { resolve } from '../checks/resolution.js';
import type { Scope } from '../checks/scope.js';
import type { Walk } from '../checks/walk.js';
import { library } from '../fhirpath-library.js';

/** How the library holds a value with its type and place. A computed string has neither. */
export type LibraryItem = string | { data?: unknown; parentResNode?: LibraryItem | null };

interface Copies {
  byValue: Map<Json, unknown>;
  /** By each resource within a copy. */
  originals: Map<unknown, JsonObject>;
  /** By the copy of each resource that resolve() has found. */
  targetScopes: Map<unknown, Scope>;
}

const copiesByWalk = new WeakMap<Walk, Copies>();

function copiesOf(walk: Walk): Copies {
  let copies = copiesByWalk.get(walk);
  copies ??= { byValue: new Map(), originals: new Map(), targetScopes: new Map() };
  copiesByWalk.set(walk, copies);
  return copies;
}

/** The library wants plain numbers, and marks the objects that it is given. */
export function copyOf(value: Json, walk: Walk): unknown {
  const { byValue, originals } = copiesOf(walk);
  if (!byValue.has(value)) byValue.set(value, plainCopy(value, originals));
  return byValue.get(value);
}

function plainCopy(value: Json | undefined, originals: Copies['originals']): unknown {
  if (Array.isArray(value)) return value.map((item) => plainCopy(item, originals));
  if (!isObject(value)) return value instanceof Decimal ? Number(value) : value;
  const copy = Object.fromEntries(
    Object.entries(value)
      .filter(([, child]) => child !== undefined)
      .map(([key, child]) => [key, plainCopy(child, originals)]),
  );
  if (value.resourceType !== undefined) originals.set(copy, value);
  return copy;
}

let toNodes: ((resource: unknown) => unknown[]) | undefined;

/** resolve() of one item. The result is the library's own node, so that `is` knows its type. */
export function resolvedNodes(item: LibraryItem, walk: Walk): unknown[] {
  const value = typeof item === 'string' ? item : item.data;
  const reference = isObject(value) ? value.reference : value;
  const target = typeof reference === 'string' && resolve(reference, walk, scopeOf(item, walk));
  if (!target) return [];
  const copy = copyOf(target.resource, walk);
  copiesOf(walk).targetScopes.set(copy, target.scope);
  const { fhirpath, model } = library();
  toNodes ??= fhirpath.compile('$this', model, { resolveInternalTypes: false });
  return toNodes(copy);
}

/** An expression may have stepped into a Bundle's entry, or through an earlier resolve(). */
function scopeOf(item: LibraryItem | null | undefined, walk: Walk): Scope {
  if (!item || typeof item === 'string') return walk.scope;
  const { originals, targetScopes } = copiesOf(walk);
  const original = originals.get(item.data);
  const scope = targetScopes.get(item.data) ?? (original && walk.scopes.get(original));
  return scope ?? scopeOf(item.parentResNode, walk);
}
