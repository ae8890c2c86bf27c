import { objectsOf } from '../../elements.js';
import { isObject, type Json } from '../../json.js';
import { NO_SLICE, type SliceFinder, UNKNOWN_SLICE } from '../checks/apply-rules.js';
import { discriminatorMatch, extensionUrls } from './discriminators.js';
import { type ElementNode, UnusableDefinition } from './element-tree.js';
import { allOf } from './matches.js';
import type { Source } from './source.js';
import type { Variant } from './variants.js';

const KINDS = ['value', 'pattern', 'exists', 'type', 'profile'];
/** https://hl7.org/fhir/R4/fhirpath.html#simple */
const STEP = /resolve\(\)|extension\('[^']+'\)|ofType\(\w+\)|\$this|\w+/g;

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
    discriminators[0]?.steps.join() === 'url'
  ) {
    const positions = new Map<Json | undefined, number>(
      slices.flatMap((slice, index) => {
        const urls = extensionUrls(slice, source);
        if (urls.length > 0) return urls.map((url) => [url, index] as const);
        throw new UnusableDefinition(
          `${slice.id} names neither an extension's profile nor a fixed url`,
        );
      }),
    );
    return (value) => (isObject(value) ? (positions.get(value.url) ?? NO_SLICE) : NO_SLICE);
  }
  const matches = slices.map((slice) => {
    const match = allOf(
      discriminators.map(({ kind, steps }) =>
        discriminatorMatch(slice, variants, steps, kind, source),
      ),
    );
    if (match) return match;
    throw new UnusableDefinition(
      `${slice.id} states nothing at its discriminator that tells it apart`,
    );
  });
  return (value, type, walk) => {
    let otherwise = NO_SLICE;
    for (let position = 0; position < matches.length; position += 1) {
      const verdict = matches[position]?.(value, type, walk);
      if (verdict) return position;
      if (verdict === undefined) otherwise = UNKNOWN_SLICE;
    }
    return otherwise;
  };
}

function discriminatorsOf(
  { id, name, definition: { slicing } }: ElementNode,
  variants: Variant[],
): { kind: string; steps: string[] }[] {
  const stated = objectsOf(isObject(slicing) ? slicing.discriminator : undefined);
  if (stated.length === 0) {
    if (name.endsWith('[x]')) return [{ kind: 'type', steps: [] }];
    if (variants[0]?.type === 'Extension') return [{ kind: 'value', steps: ['url'] }];
    throw new UnusableDefinition(`${id} has slices but no discriminator`);
  }
  return stated.map(({ type, path }) => {
    const steps = typeof path === 'string' ? path.match(STEP) : null;
    if (typeof type !== 'string' || !KINDS.includes(type) || !steps || steps.join('.') !== path) {
      throw new UnusableDefinition(
        `${id} has a discriminator that is not supported: use ${KINDS.join(', ')}, on a path whose only functions are resolve(), extension() and ofType()`,
      );
    }
    return { kind: type, steps: steps.filter((step) => step !== '$this') };
  });
}
