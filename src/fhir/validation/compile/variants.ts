import { choiceName, elementsOf, isResourceType, shapeOf } from '../../r4.js';
import {
  type ElementNode,
  emptyNode,
  mergeNodes,
  typeCodes,
  UnusableDefinition,
} from './element-tree.js';

/** One way in which an element appears in JSON. A choice has one for each of its types. */
export interface Variant {
  key: string;
  type: string;
}

/** Finds an element's variants, given the type of its parent. None if the type has no such element. */
export type VariantFinder = (node: ElementNode, parentType: string) => Variant[];

export const r4Variants: VariantFinder = ({ name }, parentType) => {
  // A primitive's children are those of its `_name` sibling.
  const shape = shapeOf(/^[a-z]/.test(parentType) ? 'Element' : parentType);
  return [...(shape ?? [])]
    .filter(([key, { type }]) => key === choiceName(name, type))
    .map(([key, { type }]) => ({ key, type }));
};

export const snapshotVariants: VariantFinder = (node) => {
  const types = node.name.endsWith('[x]')
    ? new Set(typeCodes(node))
    : [typeCodes(node)[0] ?? 'Element'];
  return [...types].map((type) => ({ key: choiceName(node.name, type), type }));
};

/** The types that a profile leaves to a choice, or to an element that holds any resource. */
export function allowedTypes(node: ElementNode, variants: readonly Variant[]): string[] {
  const types = variants.map(({ type }) => type);
  const stated = [...new Set(typeCodes(node))];
  if (types[0] === 'Resource') {
    return stated.length > 0 && stated.every(isResourceType) ? stated : types;
  }
  if (!node.name.endsWith('[x]')) return types;
  const foreign = stated.find((type) => !types.includes(type));
  if (foreign) throw new UnusableDefinition(`${node.id} cannot be of the type ${foreign}`);
  const named = variants.find(({ key }) => node.id.endsWith(`:${key}`));
  if (named) return [named.type];
  return stated.length > 0 ? stated : types;
}

/** A node's children, with `valueString` read as the slice `value[x]:valueString`. */
export function r4Children(node: ElementNode, type: string): ElementNode[] {
  const children = new Map(node.children);
  const choices = (elementsOf(type.split('.', 1)[0] ?? '') ?? [])
    .filter(({ path }) => path.endsWith('[x]') && path.slice(0, path.lastIndexOf('.')) === type)
    .map(({ path }) => path.slice(type.length + 1));
  for (const name of choices) {
    const choice = emptyNode(`${node.id}.${name}`, name);
    const types: { code: string }[] = [];
    for (const { key, type: code } of r4Variants(choice, type)) {
      const renamed = children.get(key);
      if (!renamed) continue;
      children.delete(key);
      choice.slices.set(key, { ...renamed, id: `${choice.id}:${key}`, name });
      types.push({ code });
    }
    if (types.length === 0) continue;
    // Unless the choice itself is stated, naming types leaves only those.
    if (!children.has(name)) choice.definition = { type: types };
    children.set(name, mergeNodes(children.get(name), choice));
  }
  return [...children.values()];
}
