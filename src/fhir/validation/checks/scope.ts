import { at, listOf, textOf } from '../../elements.js';
import { isObject, type JsonObject } from '../../json.js';

export type Step = string | number;

/** A resource together with those that it contains: the reach of a `#id` reference. */
export interface Scope {
  root: JsonObject;
  trail: readonly Step[];
  /** Each contained resource's position, by `#id`. */
  contained: Map<string, number>;
  referenced: Set<string>;
  /** The nearest Bundle entry around it, from which its other references are resolved. */
  entry: { bundle: Scope; fullUrl: string } | undefined;
  /** A Bundle's entries by URL, found on first use. Null for a URL that several have. */
  entryPositions: Map<string, number | null> | undefined;
}

export function openScope(root: JsonObject, trail: readonly Step[], outer?: Scope): Scope {
  const contained = new Map<string, number>();
  listOf(root.contained).forEach((resource, index) => {
    if (!isObject(resource) || typeof resource.id !== 'string') return;
    const reference = `#${resource.id}`;
    if (!contained.has(reference)) contained.set(reference, index);
  });
  return {
    root,
    trail: [...trail],
    contained,
    referenced: new Set(),
    entry: outer && entryAround(trail, outer),
    entryPositions: undefined,
  };
}

function entryAround(trail: readonly Step[], outer: Scope): Scope['entry'] {
  const position = trail.at(-2);
  if (outer.root.resourceType !== 'Bundle' || typeof position !== 'number') return outer.entry;
  const fullUrl = textOf(at(listOf(outer.root.entry)[position], 'fullUrl')) ?? '';
  return { bundle: outer, fullUrl };
}
