import { isDeepStrictEqual } from 'node:util';
import { at, objectsOf, textOf, textsOf } from '../../fhir/elements.js';
import type { Json, JsonObject, Resource } from '../../fhir/json.js';
import { isResourceType } from '../../fhir/r4.js';
import { baseElements, isR4 } from './base-element.js';
import { elementsIn, idOf } from './elements.js';

const CORE = 'http://hl7.org/fhir/StructureDefinition/';
const STRENGTHS = ['example', 'preferred', 'extensible', 'required'];

/** Each way in which a profile allows what its base does not. */
export function widenings(profile: Resource, folder: readonly Resource[]): string[] {
  const changed = elementsIn(profile, 'differential');
  const found = [...changed, ...elementsIn(profile, 'snapshot')].flatMap((element) => {
    const bases = baseElements(element, profile, folder);
    const isUnknown = bases.length === 0 && isR4(profile);
    const faults = isUnknown
      ? ['is not an element of the base']
      : bases.flatMap((base) => [
          ...cardinalityFaults(element, base),
          ...(changed.includes(element) ? valueFaults(element, base) : []),
        ]);
    return faults.map((fault) => `${idOf(element)} ${fault}.`);
  });
  return [...new Set(found)];
}

function* cardinalityFaults(element: JsonObject, base: JsonObject): Generator<string> {
  const [min, max] = [bound(element.min), bound(element.max)];
  const [baseMin = 0, baseMax = Infinity] = [bound(base.min), bound(base.max)];
  if (min !== undefined && min < baseMin) yield `lowers the base's minimum of ${baseMin}`;
  if (max !== undefined && max > baseMax) yield `raises the base's maximum of ${baseMax}`;
  if ((min ?? baseMin) > (max ?? baseMax)) yield 'has a minimum above its maximum';
}

function bound(value: Json | undefined): number | undefined {
  if (value === '*') return Infinity;
  return typeof value === 'number' || typeof value === 'string' ? Number(value) : undefined;
}

function* valueFaults(element: JsonObject, base: JsonObject): Generator<string> {
  const baseTypes = objectsOf(base.type);
  for (const type of baseTypes.length > 0 ? objectsOf(element.type) : []) {
    const code = textOf(type.code) ?? '';
    const same = baseTypes.filter(
      (each) => each.code === code || (each.code === 'Resource' && isResourceType(code)),
    );
    if (same.length === 0) yield `adds the type ${code}`;
    const allowed = same.flatMap((each) => textsOf(each.targetProfile).map(coreType));
    // A target that is itself a profile may be of any type, for all that its URL tells.
    if (allowed.length === 0 || allowed.some((each) => !isResourceType(each))) continue;
    for (const target of textsOf(type.targetProfile).map(coreType)) {
      if (isResourceType(target) && !allowed.includes(target)) yield `adds the target ${target}`;
    }
  }
  const [strength, baseStrength] = [strengthOf(element), strengthOf(base)];
  if (strength !== -1 && strength < baseStrength) yield "weakens the base's binding";
  for (const key of Object.keys(base).filter((each) => each.startsWith('fixed'))) {
    const isChanged = element[key] !== undefined && !isDeepStrictEqual(element[key], base[key]);
    if (isChanged) yield "changes the base's fixed value";
  }
}

function coreType(url: string): string {
  return url.replace(CORE, '');
}

function strengthOf(element: JsonObject): number {
  return STRENGTHS.indexOf(textOf(at(element, 'binding', 'strength')) ?? '');
}
