import { at, listOf, objectsOf } from '../../elements.js';
import { isObject, type Json, type JsonObject, type Resource } from '../../json.js';
import { checkObject, UNEXPANDED } from '../checks/base.js';
import { PRIMITIVES } from '../checks/primitives.js';
import type { Check } from '../checks/walk.js';
import { type ElementNode, elementTree, UnusableDefinition } from './element-tree.js';
import { compileRules } from './rules.js';
import type { Source } from './source.js';
import { addElement, emptyStructure, type Structure } from './structure.js';
import { snapshotVariants } from './variants.js';

/** Checks by a snapshot alone, for a FHIR version whose own definitions are not at hand. */
export function compileStandalone({ snapshot }: Resource, type: string, source: Source): Check {
  const elements = listOf(isObject(snapshot) ? snapshot.element : undefined);
  if (elements.length === 0)
    throw new UnusableDefinition('it is not for FHIR R4, so it needs a snapshot');
  const root = elementTree(type, elements.map(withoutVersionBoundRules));
  adoptLoneSlices(root);
  const structure = structureFrom(root, new Map());
  const childrenOf = (node: ElementNode): ElementNode[] => [...node.children.values()];
  const rules = compileRules(root, type, { ...source, variantsOf: snapshotVariants, childrenOf });
  return (value, walk) => {
    if (isObject(value)) checkObject(value, structure, walk);
    rules(value, walk);
  };
}

/** Invariants, value sets and other profiles would all be read by R4's model. */
function withoutVersionBoundRules(element: Json): Json {
  if (!isObject(element)) return element;
  const type = objectsOf(element.type).map(({ code, profile }): JsonObject =>
    code === 'Extension' ? { code, profile } : { code },
  );
  return { ...element, type, constraint: undefined, binding: undefined };
}

/** STU3 tools give some unsliced elements a slice name, such as `quantity:SimpleQuantity`. */
function adoptLoneSlices(node: ElementNode): void {
  for (const [name, child] of node.children) {
    const [slice] = child.slices.values();
    const adopted = slice && child.definition.path === undefined ? slice : child;
    node.children.set(name, adopted);
    [adopted, ...adopted.slices.values()].forEach(adoptLoneSlices);
  }
}

function structureFrom(node: ElementNode, byId: Map<string, Structure>): Structure {
  const structure = emptyStructure(node.id);
  byId.set(`#${node.id}`, structure);
  for (const child of node.children.values()) {
    const { base, max, contentReference, slicing } = child.definition;
    const discriminators = child.slices.size > 0 ? objectsOf(at(slicing, 'discriminator')) : [];
    if (discriminators.some(({ type }) => type === 'profile'))
      throw new UnusableDefinition(`${child.id} is sliced by profile, which needs FHIR R4`);
    // JSON has a list wherever the base allows several values, even if the profile allows one.
    const isList = ![undefined, '0', '1'].some((one) => one === (isObject(base) ? base.max : max));
    const shared = typeof contentReference === 'string' ? byId.get(contentReference) : undefined;
    const inner = child.children.size > 0 ? structureFrom(child, byId) : shared;
    for (const { key, type } of snapshotVariants(child, '')) {
      const variant = PRIMITIVES.has(type)
        ? { type, checks: [] }
        : { type: inner ? 'Element' : UNEXPANDED, checks: [], structure: inner };
      addElement(structure, {
        name: key,
        path: child.id,
        isRequired: false,
        isList,
        isListOfOne: max === '1',
        variants: [variant],
      });
    }
    if (child.name.endsWith('[x]')) structure.checks.push(oneTypeCheck(child));
  }
  return structure;
}

function oneTypeCheck(choice: ElementNode): Check {
  const keys = snapshotVariants(choice, '').map(({ key }) => key);
  return (parent, walk) => {
    const [, second] = keys.filter((key) => isObject(parent) && parent[key] !== undefined);
    if (second) walk.error('invalid', `${choice.id} may have only one type at a time.`, second);
  };
}
