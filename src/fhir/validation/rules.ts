import { isObject, isResource, type Json, type JsonObject } from '../json.js';
import { cardinality, type ElementNode, mergeNodes, UnusableDefinition } from './element-tree.js';
import { ownChecks } from './own-checks.js';
import { PRIMITIVES } from './primitives.js';
import { sliceFinder, type SliceFinder, type Source } from './slicing.js';
import { allowedTypes, type Variant } from './variants.js';
import { type Check, listOf, type Walk } from './walk.js';

/** A profile's rules for the values of one element, or of one of its slices. */
interface Rule {
  label: string;
  min: number;
  max: number;
  /** By type. A type that is absent is not allowed. */
  types: Map<string, TypeRule>;
}

interface TypeRule {
  checks: Check[];
  children: ChildCheck[];
}

type ChildCheck = (parent: JsonObject, walk: Walk) => void;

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
    definition: { ...node.definition, min: undefined, max: undefined, type: undefined },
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

interface Slot extends Variant {
  /** A primitive's `_name`. */
  sibling: string | undefined;
}

interface Element {
  name: string;
  rule: Rule;
  slices: Rule[];
  findSlice: SliceFinder | undefined;
  isClosed: boolean;
  isOrdered: boolean;
  isOpenAtEnd: boolean;
}

function findSlot(parent: JsonObject, byKey: Map<string, Slot>): Slot | undefined {
  for (const key in parent) {
    const slot = byKey.get(key);
    if (slot && parent[key] !== undefined) return slot;
  }
  return undefined;
}

function checkElement(
  parent: JsonObject,
  slot: Slot | undefined,
  element: Element,
  walk: Walk,
): void {
  const { rule, slices, findSlice } = element;
  const written = slot && parent[slot.key];
  const values = listOf(written);
  const siblings = listOf(slot?.sibling === undefined ? undefined : parent[slot.sibling]);
  const count = Math.max(values.length, siblings.length);
  const positions: number[] = [];
  walk.trail.push(slot && count > 0 ? slot.key : element.name);
  checkCount(rule, count, walk);
  for (let index = 0; slot && index < count && rule.max > 0; index += 1) {
    const value = values[index] ?? null;
    const position = findSlice ? findSlice(value, slot.type) : -1;
    if (Array.isArray(written)) walk.trail.push(index);
    if (findSlice) checkPlace(element, position, positions.at(-1), walk);
    checkValue(value, siblings[index], slot, (position >= 0 && slices[position]) || rule, walk);
    if (Array.isArray(written)) walk.trail.pop();
    if (findSlice) positions.push(position);
  }
  slices.forEach((slice, position) =>
    checkCount(slice, positions.filter((one) => one === position).length, walk),
  );
  walk.trail.pop();
}

function checkCount({ label, min, max }: Rule, count: number, walk: Walk): void {
  if (count < min) {
    walk.error(
      'required',
      min === 1 ? `${label} is required.` : `${label} needs at least ${min} values.`,
    );
  } else if (count > max) {
    walk.error(
      'invalid',
      max === 0
        ? `${label} is not allowed by the profile.`
        : `${label} may occur at most ${max === 1 ? 'once' : `${max} times`}.`,
    );
  }
}

function checkPlace(
  { name, isClosed, isOrdered, isOpenAtEnd }: Element,
  position: number,
  previous: number | undefined,
  walk: Walk,
): void {
  if (position === -1) {
    if (isClosed) walk.error('invalid', `This ${name} fits none of the profile's slices.`);
  } else if (
    previous !== undefined &&
    (previous === -1 ? isOpenAtEnd : isOrdered && position < previous)
  ) {
    walk.error('invalid', `This ${name} is out of the profile's order.`);
  }
}

function checkValue(
  value: Json,
  sibling: Json | undefined,
  slot: Slot,
  rule: Rule,
  walk: Walk,
): void {
  const resource = slot.type === 'Resource' && isResource(value) ? value : undefined;
  const typeRule = rule.types.get(slot.type) ?? (resource && rule.types.get(resource.resourceType));
  if (!typeRule) {
    walk.error(
      'invalid',
      `${rule.label} must be of the type ${[...rule.types.keys()].join(' or ')}.`,
    );
  } else if (resource) {
    walk.enter(resource, () => applyTypeRule(resource, resource, typeRule, walk));
  } else {
    applyTypeRule(value, slot.sibling === undefined ? value : (sibling ?? {}), typeRule, walk);
  }
}

function applyTypeRule(
  value: Json,
  holder: Json,
  { checks, children }: TypeRule,
  walk: Walk,
): void {
  if (isObject(holder)) for (const check of children) check(holder, walk);
  if (value !== null) for (const check of checks) check(value, walk);
}
