import { badField } from '../../failures/failure.js';
import { SUBSETTED } from '../../fhir/elements.js';
import { isObject, type Json, type JsonObject, type Resource } from '../../fhir/json.js';
import { shapeOf } from '../../fhir/r4.js';
import { printable } from '../../shapes/shape.js';

/** Tells whether a top-level element is served. */
export type Subset = (element: string) => boolean;

/** Mandatory elements, and those that change the meaning of the rest. */
const ALWAYS =
  'resourceType id meta implicitRules modifierExtension status intent doNotPerform medication subject'.split(
    ' ',
  );
/** The other elements that R4 marks as MedicationRequest's summary. */
const SUMMARY =
  'priority reported authoredOn requester performerType instantiatesCanonical instantiatesUri basedOn groupIdentifier'.split(
    ' ',
  );

export function parseSubset(
  summary: string | undefined,
  elements: string | undefined,
): Subset | undefined {
  if (elements !== undefined) {
    if (summary !== undefined && summary !== 'false')
      throw badField('_elements', 'cannot be given with _summary');
    return only(elements.split(',').map(knownElement));
  }
  if (summary === 'true') return only(SUMMARY);
  if (summary === 'text') return only(['text']);
  if (summary === 'data') return (element) => element !== 'text';
  if (summary === undefined || summary === 'false' || summary === 'count') return undefined;
  throw badField('_summary', 'must be true, text, data, count or false');
}

/** Still valid and self-contained: it holds just the resources that its elements refer to. */
export function subsetOf(resource: Resource, isServed: Subset): Resource {
  const { contained, meta, ...elements } = resource;
  const served = Object.entries(elements).filter(([key]) => isServed(elementOf(key)));
  const referred = referredResources(served, [contained].flat().filter(isObject));
  const ownMeta = isObject(meta) ? meta : {};
  return {
    resourceType: resource.resourceType,
    id: resource.id,
    // A part of a prescription need not meet the profile, so it does not claim to.
    meta: { ...ownMeta, profile: undefined, tag: [...[ownMeta.tag ?? []].flat(), SUBSETTED] },
    contained: referred.length > 0 ? referred : undefined,
    ...Object.fromEntries(served),
  };
}

function only(elements: readonly string[]): Subset {
  return (element) => ALWAYS.includes(element) || elements.includes(element);
}

function elementOf(key: string): string {
  return key.replace(/^_/, '').replace(/^(medication|reported)[A-Z].*/, '$1');
}

function knownElement(text: string): string {
  const element = elementOf(text.trim().replace(/^MedicationRequest\./, ''));
  const known = [...(shapeOf('MedicationRequest')?.keys() ?? [])].map(elementOf);
  if (known.includes(element)) return element;
  throw badField(
    '_elements',
    `names ${printable(element)}, which is no top-level element of MedicationRequest`,
  );
}

function referredResources(
  from: readonly [string, Json | undefined][],
  contained: JsonObject[],
): JsonObject[] {
  const referred = new Set<JsonObject>();
  const follow = (value: unknown): void => {
    for (const [, id] of JSON.stringify(value).matchAll(/"#([\w.-]+)"/g)) {
      const target = contained.find((resource) => resource.id === id);
      if (!target || referred.has(target)) continue;
      referred.add(target);
      follow(target);
    }
  };
  follow(from);
  return contained.filter((resource) => referred.has(resource));
}
