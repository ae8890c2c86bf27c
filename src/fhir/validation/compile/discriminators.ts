import { listOf, objectsOf } from '../../elements.js';
import { isObject, type Json } from '../../json.js';
import { expand, holds, usesFilter } from '../checks/bindings.js';
import { r4TypeAt } from '../checks/references.js';
import { fitsPattern } from '../checks/values.js';
import { withoutVersion } from '../checks/walk.js';
import {
  cardinality,
  choiceOf,
  type ElementNode,
  mergeNodes,
  typeCodes,
  typeDetails,
} from './element-tree.js';
import {
  allOf,
  anyOf,
  conformsTo,
  inChild,
  inTarget,
  type Match,
  ofTypes,
  UNDECIDED,
} from './matches.js';
import type { ProfileTree, Source } from './source.js';
import { allowedTypes, type Variant } from './variants.js';

/**
 * Tests whether a value has what the node states at the end of `steps`, itself or in its type's
 * profile. Undefined if it states nothing there.
 */
export function discriminatorMatch(
  node: ElementNode,
  variants: Variant[],
  steps: string[],
  kind: string,
  source: Source,
): Match | undefined {
  const own = ownMatch(node, variants, steps, kind, source);
  if (own) return own;
  return anyOf(
    allowedTypes(node, variants).flatMap((type) =>
      typeDetails(node, type, 'profile').map((url) => {
        const tree = source.treeAt(withoutVersion(url));
        return tree ? treeMatch(tree, steps, kind) : UNDECIDED;
      }),
    ),
  );
}

function treeMatch(
  { type, root, source }: ProfileTree,
  steps: string[],
  kind: string,
): Match | undefined {
  return ownMatch(root, [{ key: type, type }], steps, kind, source);
}

function ownMatch(
  node: ElementNode,
  variants: Variant[],
  steps: string[],
  kind: string,
  source: Source,
): Match | undefined {
  const isByValue = kind === 'value' || kind === 'pattern';
  const byPattern = isByValue && patternMatch(node, steps);
  if (byPattern) return byPattern;
  const [step, ...rest] = steps;
  const types = allowedTypes(node, variants);
  if (step === undefined) {
    if (kind === 'type') return typeMatch(node, types);
    if (kind === 'profile') return anyOf(types.map((type) => profileMatch(node, type, source)));
    return bindingMatch(node, source);
  }
  if (step === 'resolve()') return targetMatch(node, rest, kind, source);
  const chosen = /^ofType\((\w+)\)$/.exec(step)?.[1];
  if (chosen) return choiceMatch(node, variants, chosen, rest, kind, source);
  if (isByValue && step === 'url' && types[0] === 'Extension') return urlMatch(node, source);
  // A concept's binding also tells what its codings and their codes are.
  const isToCode = isByValue && steps.every((one) => one === 'coding' || one === 'code');
  return (
    childMatch(node, types[0] ?? '', steps, kind, source) ??
    (isToCode ? bindingMatch(node, source) : undefined)
  );
}

function childMatch(
  node: ElementNode,
  type: string,
  [step = '', ...rest]: string[],
  kind: string,
  source: Source,
): Match | undefined {
  const url = /^extension\('(.+)'\)$/.exec(step)?.[1];
  const names = url === undefined ? [step, `${step}[x]`] : ['extension'];
  const element = source.childrenOf(node, type).find(({ name }) => names.includes(name));
  if (!element) return undefined;
  const slices = [...element.slices.values()];
  const child =
    url === undefined ? element : slices.find((one) => extensionUrls(one, source).includes(url));
  if (!child) return undefined;
  const variants = source.variantsOf(element, type);
  const isNamed = url === undefined ? undefined : urlMatch(child, source);
  if (kind === 'exists' && rest.length === 0) {
    const { min, max } = cardinality(child);
    const exists = inChild(variants, isNamed ?? (() => true));
    return min > 0 || max === 0 ? (...args) => exists(...args) === min > 0 : undefined;
  }
  const matchOf = (one: ElementNode): Match | undefined =>
    discriminatorMatch(one, variants, rest, kind, source);
  const inner = [...child.slices.values()];
  const match =
    matchOf(child) ??
    (child.name.endsWith('[x]')
      ? anyOf(inner.map(matchOf))
      : inner
          .filter((slice) => cardinality(slice).min > 0)
          .map(matchOf)
          .find(Boolean));
  return match && inChild(variants, allOf([isNamed, match]) ?? match);
}

function choiceMatch(
  node: ElementNode,
  variants: Variant[],
  type: string,
  steps: string[],
  kind: string,
  source: Source,
): Match | undefined {
  if (!allowedTypes(node, variants).includes(type)) return undefined;
  const variant = variants.find((one) => one.type === type) ?? { key: node.name, type };
  const stated = objectsOf(node.definition.type).filter(({ code }) => code === type);
  const narrowed = { ...node, definition: { ...node.definition, type: stated } };
  const slice = node.slices.get(variant.key);
  const chosen = slice ? mergeNodes(narrowed, slice) : narrowed;
  const match = discriminatorMatch(chosen, [variant], steps, kind, source);
  return match && allOf([ofTypes([type]), match]);
}

/** Steps through a Reference into each profile that its target may have. */
function targetMatch(
  node: ElementNode,
  steps: string[],
  kind: string,
  source: Source,
): Match | undefined {
  const matches = typeDetails(node, 'Reference', 'targetProfile').map((canonical) => {
    const url = withoutVersion(canonical);
    const tree = source.treeAt(url);
    if (!tree) return UNDECIDED;
    if (steps.length === 0 && (kind === 'type' || kind === 'profile'))
      return inTarget(tree.type, kind === 'type' || r4TypeAt(url) ? undefined : conformsTo(url));
    const match = treeMatch(tree, steps, kind);
    return match && inTarget(tree.type, match);
  });
  return anyOf(matches);
}

function profileMatch(node: ElementNode, type: string, source: Source): Match | undefined {
  const urls = typeDetails(node, type, 'profile').map(withoutVersion);
  // Many published profiles leave resolve() out of the path.
  if (type === 'Reference' && urls.length === 0) return targetMatch(node, [], 'profile', source);
  const conforms = anyOf(urls.filter((url) => !r4TypeAt(url)).map(conformsTo));
  const isStated = type !== 'Resource' && typeCodes(node).includes(type);
  return isStated ? allOf([ofTypes([type]), conforms]) : conforms;
}

function typeMatch(node: ElementNode, types: string[]): Match | undefined {
  const isOpen = typeCodes(node).length === 0 && (types.length > 1 || types[0] === 'Resource');
  return isOpen ? undefined : ofTypes(types);
}

function patternMatch({ definition }: ElementNode, steps: string[]): Match | undefined {
  const wanted = valuesAt(choiceOf(definition, 'fixed') ?? choiceOf(definition, 'pattern'), steps);
  if (wanted.length === 0) return undefined;
  return (value) =>
    wanted.every((one) => valuesAt(value, steps).some((item) => fitsPattern(item, one)));
}

function bindingMatch({ definition: { binding } }: ElementNode, source: Source): Match | undefined {
  if (!isObject(binding) || binding.strength !== 'required' || typeof binding.valueSet !== 'string')
    return undefined;
  const codes = expand(binding.valueSet, source.definitions);
  if (!codes) return UNDECIDED;
  // A filter is not evaluated, so a code of its system may still be outside it.
  const verdict = usesFilter(binding.valueSet, source.definitions) ? undefined : true;
  return (value) => holds(codes, value) && verdict;
}

function urlMatch(extension: ElementNode, source: Source): Match | undefined {
  const urls: readonly (Json | undefined)[] = extensionUrls(extension, source);
  return urls.length > 0 ? (value) => isObject(value) && urls.includes(value.url) : undefined;
}

export function extensionUrls(slice: ElementNode, source: Source): readonly string[] {
  const [profile] = typeDetails(slice, 'Extension', 'profile');
  const { definition = {} } = slice.children.get('url') ?? {};
  const url = profile ?? choiceOf(definition, 'fixed') ?? choiceOf(definition, 'pattern');
  return typeof url === 'string' ? source.spellings(withoutVersion(url)) : [];
}

function valuesAt(value: Json | undefined, steps: readonly string[]): readonly Json[] {
  let items = listOf(value);
  for (const step of steps) {
    const [only] = items;
    items =
      items.length === 1 && isObject(only)
        ? listOf(only[step])
        : items.flatMap((item) => (isObject(item) ? listOf(item[step]) : []));
  }
  return items;
}
