import canonicalize from 'canonicalize';
import type { Json } from '../../json.js';
import type { Walk } from '../checks/walk.js';
import { library } from '../fhirpath-library.js';
import { copyOf, type LibraryItem, resolvedNodes } from './library-nodes.js';

export type InvariantTest = (value: Json, walk: Walk) => boolean;

/** What starting the library, and each node of an expression, cost beside one item of a result. */
const STEPS = { start: 20, node: 2 };

/** Compiles any FHIRPath with the `fhirpath` library, loading it first. Throws on bad syntax. */
export function compileFullPath(expression: string, type: string): InvariantTest {
  const { fhirpath, model } = library();
  let current: Walk | undefined;
  const evaluate = fhirpath.compile({ base: type, expression }, model, {
    // By default, trace() prints the resource's data.
    traceFn: () => undefined,
    debugger: (_context, _focus, result) => current?.budget.spend(STEPS.node + listLength(result)),
    userInvocationTable: {
      isDistinct: { fn: isDistinct, arity: { 0: [] } },
      matches: { fn: matches, arity: { 1: ['String'] } },
      // The library's own would call a server.
      resolve: {
        fn: (items: LibraryItem[]) =>
          items.flatMap((item) => (current ? resolvedNodes(item, current) : [])),
        arity: { 0: [] },
        internalStructures: true,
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
