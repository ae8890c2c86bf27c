import { isObject } from '../../json.js';
import {
  checkElement,
  type ChildCheck,
  findSlot,
  type Rule,
  type Slot,
  type TypeRule,
} from '../checks/apply-rules.js';
import { ownChecks } from '../checks/own-checks.js';
import { PRIMITIVES } from '../checks/primitives.js';
import type { Check } from '../checks/walk.js';
import { cardinality, type ElementNode, mergeNodes, UnusableDefinition } from './element-tree.js';
import { sliceFinder } from './slicing.js';
import type { Source } from './source.js';
import { allowedTypes, type Variant } from './variants.js';

/** Compiles what a profile adds to its type. Whatever it does not mention is not visited. */
export function compileRules(root: ElementNode, type: string, source: Source): Check {
  const { checks, children } = compileType(root, { key: type, type }, [type], source);
  return (value, walk) => {
    if (isObject(value)) for (const check of children) check(value, walk);
    for (const check of checks) check(value, walk);
  };
}

function compileType(
  node: ElementNode,
  { key, type }: Variant,
  allTypes: string[],
  source: Source,
): TypeRule {
  const children = source.childrenOf(node, type).flatMap((child) => {
    const variants = source.variantsOf(child, type);
    if (variants.length > 0) return compileElement(child, variants, source) ?? [];
    const isPrimitiveValue = child.name === 'value' && PRIMITIVES.has(type);
    if (isPrimitiveValue || allTypes.some((other) => source.variantsOf(child, other).length > 0))
      return [];
    throw new UnusableDefinition(`${child.id} is not an element of ${type}`);
  });
  return { checks: ownChecks(node, key, type, source), children };
}

function compileRule(node: ElementNode, label: string, variants: Variant[], source: Source): Rule {
  const types = allowedTypes(node, variants);
  const rules = types.map((type) => {
    const key = variants.find((variant) => variant.type === type)?.key ?? node.name;
    return [type, compileType(node, { key, type }, types, source)] as const;
  });
  return { label, ...cardinality(node), types: new Map(rules) };
}

function compileElement(
  node: ElementNode,
  variants: Variant[],
  source: Source,
): ChildCheck | undefined {
  const rule = compileRule(node, node.name, variants, source);
  // A slice inherits the rules for values, but not those for the list as a whole.
  const inherited = {
    ...node,
    definition: { ...node.definition, min: undefined, max: undefined },
  };
  const sliceNodes = [...node.slices.values()].map((slice) => mergeNodes(inherited, slice));
  const slices = sliceNodes.map((slice) =>
    compileRule(
      slice,
      `The slice ${slice.id.slice(slice.id.lastIndexOf(':') + 1)} of ${node.name}`,
      variants,
      source,
    ),
  );
  const findSlice = slices.length > 0 ? sliceFinder(node, sliceNodes, variants, source) : undefined;
  const { slicing } = node.definition;
  const { rules = 'open', ordered = false } = isObject(slicing) && findSlice ? slicing : {};
  const element = {
    name: node.name.replace('[x]', ''),
    rule,
    slices,
    findSlice,
    isRequired: [rule, ...slices].some(({ min }) => min > 0),
    isClosed: rules === 'closed',
    isOrdered: ordered === true,
    isOpenAtEnd: rules === 'openAtEnd',
  };

  const narrows = (one: Rule): boolean => !variants.every(({ type }) => one.types.has(type));
  const slicesMatter = slices.some(hasRules) || rules !== 'open' || element.isOrdered;
  if (!hasRules(rule) && !narrows(rule) && !slicesMatter) return undefined;

  const byKey = new Map<string, Slot>();
  for (const { key, type } of variants) {
    const slot = { key, type, sibling: PRIMITIVES.has(type) ? `_${key}` : undefined };
    byKey.set(key, slot).set(slot.sibling ?? key, slot);
  }
  const only = variants.length === 1 ? byKey.get(variants[0]?.key ?? '') : undefined;
  return (parent, walk) => checkElement(parent, only ?? findSlot(parent, byKey), element, walk);
}

function hasRules({ min, max, types }: Rule): boolean {
  return (
    min > 0 ||
    max < Infinity ||
    [...types.values()].some(({ checks, children }) => checks.length + children.length > 0)
  );
}
