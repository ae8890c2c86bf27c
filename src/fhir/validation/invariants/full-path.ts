import { createRequire } from 'node:module';
import canonicalize from 'canonicalize';
import type { Model } from 'fhirpath';
import type Fhirpath from 'fhirpath';
import { listOf } from '../../elements.js';
import { isObject, type Json } from '../../json.js';
import type { Walk } from '../checks/walk.js';

export type InvariantTest = (value: Json, walk: Walk) => boolean;

let library: { fhirpath: typeof Fhirpath; model: Model } | undefined;

function load(): NonNullable<typeof library> {
  const require = createRequire(import.meta.url);
  return {
    fhirpath: require('fhirpath') as typeof Fhirpath,
    model: require('fhirpath/fhir-context/r4') as Model,
  };
}

const copies = new WeakMap<Walk, Map<Json, unknown>>();

/** The library wants plain numbers, and marks the objects that it is given. */
function copyOf(value: Json, walk: Walk): unknown {
  const known = copies.get(walk) ?? new Map<Json, unknown>();
  copies.set(walk, known);
  if (!known.has(value)) known.set(value, JSON.parse(JSON.stringify(value)));
  return known.get(value);
}

/** What starting the library, and each node of an expression, cost beside one item of a result. */
const STEPS = { start: 20, node: 2 };

/** Compiles any FHIRPath with the `fhirpath` library, loading it first. Throws on bad syntax. */
export function compileFullPath(expression: string, type: string): InvariantTest {
  const { fhirpath, model } = (library ??= load());
  let current: Walk | undefined;
  const evaluate = fhirpath.compile({ base: type, expression }, model, {
    // By default, trace() prints the resource's data.
    traceFn: () => undefined,
    debugger: (_context, _focus, result) => current?.budget.spend(STEPS.node + listLength(result)),
    userInvocationTable: {
      isDistinct: { fn: isDistinct, arity: { 0: [] } },
      matches: { fn: matches, arity: { 1: ['String'] } },
      // Only contained resources are within reach: validation never calls a server.
      resolve: {
        fn: (items: Json[]) => items.flatMap((item) => (current ? resolved(item, current) : [])),
        arity: { 0: [] },
      },
    },
  });
  const needsResource = /%(resource|rootResource)/.test(expression);
  return (value, walk) => {
    walk.budget.spend(STEPS.start);
    const variables = needsResource
      ? { resource: copyOf(walk.resource, walk), rootResource: copyOf(walk.scope.root, walk) }
      : {};
    current = walk;
    try {
      return !(evaluate(copyOf(value, walk), variables) as unknown[]).includes(false);
    } finally {
      current = undefined;
    }
  };
}

/** The same, put off until the first use. */
export function compileLazily(expression: string, type: string): InvariantTest {
  let test: InvariantTest | undefined;
  return (value, walk) => (test ??= compileFullPath(expression, type))(value, walk);
}

/** Whatever the library's types say, a node such as an identifier has no list as its result. */
function listLength(result: unknown): number {
  return Array.isArray(result) ? result.length : 0;
}

function resolved(item: Json, walk: Walk): unknown[] {
  const reference = isObject(item) ? item.reference : item;
  const { root, contained } = walk.scope;
  const index = typeof reference === 'string' ? contained.get(reference) : undefined;
  return index === undefined ? [] : [copyOf(listOf(root.contained)[index] ?? null, walk)];
}

/** R4's patterns have Java's escapes, such as `\@`, which the library's own matches() refuses. */
function matches([text, ...others]: Json[], pattern: string): boolean[] {
  if (text === undefined || text === null) return [];
  if (typeof text !== 'string' || others.length > 0)
    throw new TypeError('One string was expected.');
  return [new RegExp(pattern, /\\p\{/i.test(pattern) ? 'su' : 's').test(text)];
}

/** The library compares every pair of strings, which takes seconds on a large Bundle (bdl-7). */
function isDistinct(items: Json[]): boolean[] {
  return [new Set(items.map((item) => canonicalize(item))).size === items.length];
}
