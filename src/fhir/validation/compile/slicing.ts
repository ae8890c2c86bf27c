import { listOf, objectsOf } from '../../elements.js';
import { isObject, isResource, type Json, type Resource } from '../../json.js';
import { expand, holds } from '../checks/bindings.js';
import { fitsPattern } from '../checks/values.js';
import { withoutVersion } from '../checks/walk.js';
import {
  cardinality,
  choiceOf,
  type ElementNode,
  typeCodes,
  typeDetails,
  UnusableDefinition,
} from './element-tree.js';
import { allowedTypes, type Variant, type VariantFinder } from './variants.js';

/** What compiling one definition needs to know of the others. */
export interface Source {
  definitions: readonly Resource[];
  /** Every spelling of a canonical URL. */
  spellings: (url: string) => readonly string[];
  variantsOf: VariantFinder;
  childrenOf: (node: ElementNode, type: string) => ElementNode[];
}

type Match = (value: Json, type: string) => boolean;

/** Finds the position of a value's slice, or -1. */
export type SliceFinder = (value: Json, type: string) => number;

export function sliceFinder(
  sliced: ElementNode,
  slices: readonly ElementNode[],
  variants: Variant[],
  source: Source,
): SliceFinder {
  const discriminators = discriminatorsOf(sliced, variants);
  if (
    variants[0]?.type === 'Extension' &&
    discriminators.length === 1 &&
    discriminators[0]?.path === 'url'
  ) {
    const positions = new Map<Json | undefined, number>(
      slices.flatMap((slice, index) =>
        extensionUrls(slice, source).map((url) => [url, index] as const),
      ),
    );
    return (value) => (isObject(value) ? (positions.get(value.url) ?? -1) : -1);
  }
  const matches = slices.map((slice) => {
    const tests = discriminators
      .map(({ type, path }) => matcher(slice, variants, stepsOf(path), type, source))
      .filter((test) => test !== undefined);
    if (tests.length === 0)
      throw new UnusableDefinition(
        `${slice.id} states nothing at its discriminator that tells it apart`,
      );
    return tests;
  });
  return (value, type) => matches.findIndex((tests) => tests.every((test) => test(value, type)));
}

function discriminatorsOf(
  { id, name, definition: { slicing } }: ElementNode,
  variants: Variant[],
): { type: string; path: string }[] {
  const stated = objectsOf(isObject(slicing) ? slicing.discriminator : undefined);
  if (stated.length === 0) {
    if (name.endsWith('[x]')) return [{ type: 'type', path: '$this' }];
    if (variants[0]?.type === 'Extension') return [{ type: 'value', path: 'url' }];
    throw new UnusableDefinition(`${id} has slices but no discriminator`);
  }
  return stated.map(({ type, path }) => {
    if (
      typeof type !== 'string' ||
      !['value', 'pattern', 'exists', 'type'].includes(type) ||
      typeof path !== 'string' ||
      !/^[\w$.]+$/.test(path)
    ) {
      throw new UnusableDefinition(
        `${id} has a discriminator that is not supported: use value, pattern, exists or type, on a path without functions`,
      );
    }
    return { type, path };
  });
}

function stepsOf(path: string): string[] {
  return path.split('.').filter((step) => step !== '$this');
}

function extensionUrls(slice: ElementNode, source: Source): readonly string[] {
  const [profile] = typeDetails(slice, 'Extension', 'profile');
  const url = profile ?? choiceOf(slice.children.get('url')?.definition ?? {}, 'fixed');
  if (typeof url !== 'string')
    throw new UnusableDefinition(
      `${slice.id} names neither an extension's profile nor a fixed url`,
    );
  return source.spellings(withoutVersion(url));
}

/** Tests whether a value has, at the end of `steps`, what the node states there. */
function matcher(
  node: ElementNode,
  variants: Variant[],
  steps: string[],
  kind: string,
  source: Source,
): Match | undefined {
  const stated = choiceOf(node.definition, 'fixed') ?? choiceOf(node.definition, 'pattern');
  const wanted = kind === 'value' || kind === 'pattern' ? valuesAt(stated, steps) : [];
  if (wanted.length > 0) {
    return (value) =>
      wanted.every((one) => valuesAt(value, steps).some((item) => fitsPattern(item, one)));
  }
  const [step, ...rest] = steps;
  const types = allowedTypes(node, variants);
  if (step === undefined)
    return kind === 'type' ? typeMatcher(node, types) : bindingMatcher(node, source);

  const [type = ''] = types;
  const child = source
    .childrenOf(node, type)
    .find(({ name }) => name === step || name === `${step}[x]`);
  if (!child) return undefined;
  const childVariants = source.variantsOf(child, type);
  const some =
    (test: Match): Match =>
    (value) =>
      isObject(value) &&
      childVariants.some((variant) =>
        listOf(value[variant.key]).some((item) => test(item, variant.type)),
      );
  if (kind === 'exists' && rest.length === 0) {
    const { min, max } = cardinality(child);
    const exists = some(() => true);
    return min > 0 || max === 0
      ? (value, valueType) => exists(value, valueType) === min > 0
      : undefined;
  }
  const [test] = [
    child,
    ...[...child.slices.values()].filter((slice) => cardinality(slice).min > 0),
  ]
    .map((candidate) => matcher(candidate, childVariants, rest, kind, source))
    .filter((one) => one !== undefined);
  return test && some(test);
}

function typeMatcher(node: ElementNode, types: string[]): Match | undefined {
  if (typeCodes(node).length === 0 && (types.length > 1 || types[0] === 'Resource'))
    return undefined;
  return (value, type) =>
    types.includes(type === 'Resource' && isResource(value) ? value.resourceType : type);
}

function bindingMatcher(
  { definition: { binding } }: ElementNode,
  source: Source,
): Match | undefined {
  if (!isObject(binding) || binding.strength !== 'required' || typeof binding.valueSet !== 'string')
    return undefined;
  const codes = expand(binding.valueSet, source.definitions);
  return codes && ((value) => holds(codes, value));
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
