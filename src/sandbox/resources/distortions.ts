import { isObject, type Json, type JsonObject } from '../../fhir/json.js';
import { coding, extensionUrl } from './vocabulary.js';

type Rewrite = (key: string, value: Json, owner: JsonObject) => Json | undefined;

/** The errors of shape in Kela's own examples: an object for a list, a string for a number. */
export function withShapeErrors(resource: JsonObject): JsonObject {
  return rewritten(resource, (key, value, owner) => {
    if (key === 'valuePositiveInt' && typeof value === 'number') return String(value);
    if (key === 'statusReason' && isObject(value)) return { coding: listOf(value.coding)[0] };
    const lists =
      owner.resourceType === 'Practitioner'
        ? ['identifier', 'qualification']
        : ['category', 'additionalInstruction'];
    return lists.includes(key) ? listOf(value)[0] : value;
  });
}

/** The errors of shape seen in a medication list: objects for lists, and a list for an object. */
export function withListShapeErrors(resource: JsonObject): JsonObject {
  return rewritten(resource, (key, value, owner) => {
    if (key === 'subject' && owner.resourceType === 'Basic') return [value];
    const lists = ['authorizingPrescription', 'note', 'additionalInstruction'];
    return lists.includes(key) ? listOf(value)[0] : value;
  });
}

export function withUnknownExtension(resource: JsonObject): JsonObject {
  const unknown = { url: extensionUrl('sandboxUnknown'), valueString: 'Tuntematon tieto' };
  return { ...resource, extension: [...listOf(resource.extension), unknown] };
}

export function withUnknownCategory(resource: JsonObject): JsonObject {
  return { ...resource, category: [{ coding: [coding('category', '99')] }] };
}

/** Leaves nothing that says whose prescription it is. */
export function withoutPatient(resource: JsonObject): JsonObject {
  const others = listOf(resource.contained).filter(
    (other) => !isObject(other) || other.resourceType !== 'Patient',
  );
  return {
    ...resource,
    contained: others.length > 0 ? others : undefined,
    subject: { display: 'Testipotilas' },
  };
}

/** Another order for every list of extensions. The order carries no meaning in FHIR. */
export function rotateExtensions(resource: JsonObject, places: number): JsonObject {
  return rewritten(resource, (key, value) => {
    if (key !== 'extension' || !Array.isArray(value)) return value;
    const cut = places % value.length;
    return [...value.slice(cut), ...value.slice(0, cut)];
  });
}

/** An element's values, whether it came as a list, as a lone value or not at all. */
export function listOf(value: Json | undefined): Json[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

function rewritten(owner: JsonObject, rewrite: Rewrite): JsonObject {
  const descend = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(descend);
    return isObject(value) ? rewritten(value, rewrite) : value;
  };
  const copy: JsonObject = {};
  for (const [key, value] of Object.entries(owner)) {
    if (value !== undefined) copy[key] = rewrite(key, descend(value), owner);
  }
  return copy;
}
