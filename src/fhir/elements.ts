import {
  Decimal,
  isObject,
  isResource,
  type Json,
  type JsonObject,
  type Resource,
  stringifyJson,
} from './json.js';

// Readers for data that may have any shape. None throws, and none converts one type to another.

type Element = Json | undefined;

/** The element at the end of a path of names. */
export function at(element: Element, ...names: string[]): Element {
  let found = element;
  for (const name of names) found = isObject(found) ? found[name] : undefined;
  return found;
}

export function textOf(element: Element): string | null {
  return typeof element === 'string' && element !== '' ? element : null;
}

export function booleanOf(element: Element): boolean | null {
  return typeof element === 'boolean' ? element : null;
}

export function numberOf(element: Element): number | Decimal | null {
  return typeof element === 'number' || element instanceof Decimal ? element : null;
}

export function integerOf(element: Element): number | null {
  return typeof element === 'number' && Number.isSafeInteger(element) ? element : null;
}

/** The items of a list, or a lone value as the only item. */
export function listOf(element: Element): Json[] {
  if (Array.isArray(element)) return element;
  return element === undefined || element === null ? [] : [element];
}

/** https://hl7.org/fhir/R4/datatypes.html#id */
export const FHIR_ID = /^[A-Za-z0-9.-]{1,64}$/;

export function objectsOf(element: Element): JsonObject[] {
  return listOf(element).filter(isObject);
}

export function textsOf(element: Element): string[] {
  return listOf(element).filter((item) => typeof item === 'string');
}

/** The codings of one CodeableConcept, or of a list of them. */
export function codingsOf(concepts: Element): JsonObject[] {
  if (!Array.isArray(concepts)) return objectsOf(at(concepts, 'coding'));
  return objectsOf(concepts).flatMap((concept) => objectsOf(concept.coding));
}

/** The values of the identifiers in any of the given systems. */
export function identifierValues(identifiers: Element, systems: readonly string[]): string[] {
  const values: string[] = [];
  for (const { system, value } of objectsOf(identifiers)) {
    if (typeof system !== 'string' || typeof value !== 'string') continue;
    if (systems.includes(system)) values.push(value);
  }
  return values;
}

export function extensionsOf(holder: Element, urls: readonly string[]): JsonObject[] {
  const found: JsonObject[] = [];
  for (const extension of listOf(isObject(holder) ? holder.extension : undefined)) {
    if (!isObject(extension) || typeof extension.url !== 'string') continue;
    if (urls.includes(extension.url)) found.push(extension);
  }
  return found;
}

/** The name that an extension's `value[x]` has, such as `valueString`. */
export function valueName(extension: JsonObject): string | undefined {
  for (const name in extension) if (name.startsWith('value')) return name;
  return undefined;
}

export function valueOf(extension: JsonObject): Element {
  return extension[valueName(extension) ?? ''];
}

/** The contained resource of the given type that a local reference leads to. */
export function containedTarget(
  container: JsonObject,
  reference: Element,
  type: string,
): Resource | undefined {
  const link = textOf(at(reference, 'reference'));
  if (!link?.startsWith('#')) return undefined;
  const id = link.slice(1);
  const target = sole(
    listOf(container.contained).filter((each) => isObject(each) && each.id === id),
  );
  return isResource(target) && target.resourceType === type ? target : undefined;
}

export function distinct<T>(items: readonly T[]): readonly T[] {
  if (items.length < 2) return items;
  return [...new Map(items.map((item) => [stringifyJson(item), item])).values()];
}

/** The one value that all items share. Undefined when they differ: to pick one would be a guess. */
export function sole<T>(items: readonly T[]): T | undefined {
  const values = distinct(items);
  return values.length === 1 ? values[0] : undefined;
}

export function bareOid(value: string): string {
  return value.trim().replace(/^urn:oid:/i, '');
}

/** With or without `urn:oid:`. */
export function readsAsOid(value: string): boolean {
  return /^[0-2](\.\d+)+$/.test(bareOid(value));
}

/** A deep copy. structuredClone would turn a Decimal into a plain object. */
export function copyOf<T extends Element>(element: T): T {
  if (Array.isArray(element)) return element.map(copyOf) as T;
  if (!isObject(element)) return element;
  const copy: JsonObject = { ...element };
  for (const name in copy) {
    if (typeof copy[name] === 'object') copy[name] = copyOf(copy[name]);
  }
  return copy as T;
}

/** The tag of a resource that is served without some of its elements. */
export const SUBSETTED = {
  system: 'http://terminology.hl7.org/CodeSystem/v3-ObservationValue',
  code: 'SUBSETTED',
};
