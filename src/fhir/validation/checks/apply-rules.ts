import { isObject, isResource, type Json, type JsonObject } from '../../json.js';
import type { Variant } from '../compile/variants.js';
import type { Check, Walk } from './walk.js';

/** A profile's rules for the values of one element, or of one of its slices. */
export interface Rule {
  label: string;
  min: number;
  max: number;
  /** By type. A type that is absent is not allowed. */
  types: Map<string, TypeRule>;
}

export interface TypeRule {
  checks: Check[];
  children: ChildCheck[];
}

export type ChildCheck = (parent: JsonObject, walk: Walk) => void;

export interface Slot extends Variant {
  /** A primitive's `_name`. */
  sibling: string | undefined;
}

/** Finds the position of a value's slice, or else one of the two below. */
export type SliceFinder = (value: Json, type: string, walk: Walk) => number;
export const NO_SLICE = -1;
export const UNKNOWN_SLICE = -2;

interface Element {
  name: string;
  rule: Rule;
  slices: Rule[];
  findSlice: SliceFinder | undefined;
  /** It, or one of its slices, must have a value. */
  isRequired: boolean;
  isClosed: boolean;
  isOrdered: boolean;
  isOpenAtEnd: boolean;
}

export function findSlot(parent: JsonObject, byKey: Map<string, Slot>): Slot | undefined {
  for (const key in parent) {
    const slot = byKey.get(key);
    if (slot && parent[key] !== undefined) return slot;
  }
  return undefined;
}

export function checkElement(
  parent: JsonObject,
  slot: Slot | undefined,
  element: Element,
  walk: Walk,
): void {
  const { rule, slices, findSlice } = element;
  const written = slot && parent[slot.key];
  const siblings = slot?.sibling === undefined ? undefined : parent[slot.sibling];
  const count = Math.max(countOf(written), countOf(siblings));
  if (count === 0 && !element.isRequired) return;
  const isList = Array.isArray(written);
  const positions: number[] | undefined = findSlice && [];
  walk.trail.push(slot && count > 0 ? slot.key : element.name);
  checkCount(rule, count, walk);
  for (let index = 0; slot && index < count && rule.max > 0; index += 1) {
    const value = itemAt(written, index) ?? null;
    if (isList) walk.trail.push(index);
    const position = findSlice ? findSlice(value, slot.type, walk) : NO_SLICE;
    if (positions) checkPlace(element, position, positions.at(-1), walk);
    const ownRule = (position >= 0 && slices[position]) || rule;
    checkValue(value, itemAt(siblings, index), slot, ownRule, walk);
    if (isList) walk.trail.pop();
    positions?.push(position);
  }
  if (positions) checkSliceCounts(slices, positions, walk);
  walk.trail.pop();
}

// As `listOf` would tell, without a new list for each element of each resource.

function countOf(element: Json | undefined): number {
  if (Array.isArray(element)) return element.length;
  return element === undefined || element === null ? 0 : 1;
}

function itemAt(element: Json | undefined, index: number): Json | undefined {
  if (Array.isArray(element)) return element[index];
  return index === 0 ? element : undefined;
}

function checkSliceCounts(slices: readonly Rule[], positions: number[], walk: Walk): void {
  const unknown = occurrences(UNKNOWN_SLICE, positions);
  slices.forEach((slice, position) =>
    checkCount(slice, occurrences(position, positions), walk, unknown),
  );
}

function occurrences(position: number, positions: readonly number[]): number {
  let count = 0;
  for (const one of positions) if (one === position) count += 1;
  return count;
}

/** `unknown` values may or may not be among those counted. */
function checkCount({ label, min, max }: Rule, count: number, walk: Walk, unknown = 0): void {
  if (count + unknown < min) {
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
  if (position === UNKNOWN_SLICE) {
    walk.warn(
      'not-found',
      `This ${name} was not checked against the profile's slices: they are told apart by a resource, a profile or codes that are not at hand.`,
    );
  } else if (position === NO_SLICE) {
    if (isClosed) walk.error('invalid', `This ${name} fits none of the profile's slices.`);
  } else if (
    previous !== undefined &&
    (previous === NO_SLICE ? isOpenAtEnd : isOrdered && position < previous)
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
    return;
  }
  const { checks, children } = typeRule;
  if (resource) checkInResource(resource, children, walk);
  else if (children.length > 0) {
    const holder = slot.sibling === undefined ? value : (sibling ?? {});
    if (isObject(holder)) for (const check of children) check(holder, walk);
  }
  // The element's own constraints belong to the outer resource, which stays their %resource.
  if (value !== null) for (const check of checks) check(value, walk);
}

function checkInResource(resource: JsonObject, checks: readonly ChildCheck[], walk: Walk): void {
  walk.enter(resource, () => checks.forEach((check) => check(resource, walk)));
}
