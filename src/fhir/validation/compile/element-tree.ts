import { listOf, objectsOf } from '../../elements.js';
import { isObject, type Json, type JsonObject } from '../../json.js';

/** Says why a definition cannot be used. The caller adds which definition it is. */
export class UnusableDefinition extends Error {}

/** An ElementDefinition with those under it. */
export interface ElementNode {
  /** Such as `MedicationRequest.identifier:setId.value`. */
  id: string;
  name: string;
  definition: JsonObject;
  children: Map<string, ElementNode>;
  slices: Map<string, ElementNode>;
}

export function emptyNode(id: string, name: string): ElementNode {
  return { id, name, definition: {}, children: new Map(), slices: new Map() };
}

/** Builds the tree from a snapshot or a differential, filling in the parents that it skips. */
export function elementTree(type: string, elements: readonly Json[]): ElementNode {
  const root = emptyNode(type, type);
  let previous: string[] = [];
  for (const element of elements) {
    if (!isObject(element) || typeof element.path !== 'string') {
      throw new UnusableDefinition('an element has no path');
    }
    previous = stepsOf(element, element.path, previous);
    const [first = '', ...steps] = previous;
    if (first.split(':')[0] !== type)
      throw new UnusableDefinition(`${element.path} is not an element of ${type}`);
    const node = steps.reduce(descend, root);
    node.definition = mergeDefinitions(node.definition, element);
  }
  return root;
}

/** An element's steps, as `name` or `name:slice`. Without ids, a slice holds what follows it. */
function stepsOf({ id, sliceName }: JsonObject, path: string, previous: string[]): string[] {
  const names = path.split('.');
  const steps = typeof id === 'string' ? id.split('.') : [];
  const nameOf = (step = ''): string | undefined => step.split(':')[0];
  const isIdUsable =
    steps.length === names.length && steps.every((step, at) => nameOf(step) === names[at]);
  let isUnderPrevious = true;
  return names.map((name, at) => {
    if (at === names.length - 1 && typeof sliceName === 'string') return `${name}:${sliceName}`;
    if (isIdUsable) return steps[at] ?? name;
    isUnderPrevious &&= at < names.length - 1 && nameOf(previous[at]) === name;
    return isUnderPrevious ? (previous[at] ?? name) : name;
  });
}

function descend(parent: ElementNode, step: string): ElementNode {
  const [name = '', sliceName] = step.split(':');
  const child = parent.children.get(name) ?? emptyNode(`${parent.id}.${name}`, name);
  parent.children.set(name, child);
  if (sliceName === undefined) return child;
  if (sliceName.includes('/'))
    throw new UnusableDefinition(`${child.id} has a slice of a slice, which is not supported`);
  const slice = child.slices.get(sliceName) ?? emptyNode(`${child.id}:${sliceName}`, name);
  child.slices.set(sliceName, slice);
  return slice;
}

/** `over` laid on `under`: a profile on its base, or a slice on the element that it slices. */
export function mergeNodes(under: ElementNode | undefined, over: ElementNode): ElementNode {
  if (!under) return over;
  const mergeAll = (key: 'children' | 'slices'): Map<string, ElementNode> => {
    const merged = new Map(under[key]);
    for (const [name, node] of over[key]) merged.set(name, mergeNodes(merged.get(name), node));
    return merged;
  };
  const definition = mergeDefinitions(under.definition, over.definition);
  return { ...over, definition, children: mergeAll('children'), slices: mergeAll('slices') };
}

function mergeDefinitions(under: JsonObject, over: JsonObject): JsonObject {
  const merged = { ...under, ...over };
  // To require an element lifts an inherited ban on it.
  if (under.max === '0' && over.max === undefined && over.min) merged.max = undefined;
  const constraints = [under, over].flatMap(({ constraint }) => objectsOf(constraint));
  merged.constraint = [...new Map(constraints.map((one) => [one.key, one])).values()];
  return merged;
}

export function cardinality({ id, definition: { min = 0, max = '*' } }: ElementNode): {
  min: number;
  max: number;
} {
  const most =
    max === '*' ? Infinity : Number(typeof max === 'string' && /^\d+$/.test(max) ? max : NaN);
  if (typeof min !== 'number' || !Number.isInteger(min) || !(min >= 0 && min <= most)) {
    throw new UnusableDefinition(
      `${id} needs a whole number as min, and "*" or a number in quotes, no less than min, as max`,
    );
  }
  return { min, max: most };
}

/** The value of a choice property, such as `fixedUri` for `fixed`. */
export function choiceOf(definition: JsonObject, prefix: string): Json | undefined {
  const key = Object.keys(definition).find(
    (one) => one.startsWith(prefix) && /^[A-Z]/.test(one.slice(prefix.length)),
  );
  return key === undefined ? undefined : definition[key];
}

export function typeCodes({ definition }: ElementNode): string[] {
  return listOf(definition.type)
    .map((type) => isObject(type) && type.code)
    .filter((code) => typeof code === 'string');
}

/** A list such as `targetProfile`, from all of an element's `type` entries with the given code. */
export function typeDetails({ definition }: ElementNode, code: string, key: string): string[] {
  return listOf(definition.type)
    .flatMap((type) =>
      isObject(type) && (type.code === code || type.code === 'Resource') ? listOf(type[key]) : [],
    )
    .filter((detail) => typeof detail === 'string');
}
