import {
  at,
  booleanOf,
  containedTarget,
  extensionsOf,
  integerOf,
  listOf,
  numberOf,
  objectsOf,
  sole,
  textOf,
  valueName,
} from '../../fhir/elements.js';
import { isObject, type Json, type JsonObject, type Resource } from '../../fhir/json.js';
import { ReadLog } from './read-log.js';

export type Element = Json | undefined;

/** Reads the element `name` of `holder`. Null when it is missing, or is not of the type. */
export type Read<T> = (holder: Element, name: string) => T | null;

/**
 * Reads a resource's primitives, references and extensions, and logs each value that it hands out.
 * So call it only for what the summary shows: a value that is read any other way stays unmapped.
 */
export class ElementReader {
  readonly log = new ReadLog();

  constructor(readonly request: Resource) {
    this.enterResource(request);
  }

  readonly text = this.primitive(textOf);
  readonly flag = this.primitive(booleanOf);
  readonly number = this.primitive(numberOf);
  readonly integer = this.primitive(integerOf);

  texts(holder: Element, name: string): string[] {
    const list = at(holder, name);
    if (!Array.isArray(list)) return [this.text(holder, name) ?? []].flat();
    return list.filter((item, index): item is string => {
      if (typeof item === 'string') this.log.consume(list, String(index));
      return typeof item === 'string';
    });
  }

  /** Consumes a text that only repeats what the summary shows or implies. */
  repeats(holder: Element, name: string, ...shown: (string | null | undefined)[]): void {
    const text = textOf(at(holder, name));
    if (text !== null && shown.includes(text)) this.text(holder, name);
  }

  element(holder: Element, name: string): JsonObject | undefined {
    const element = at(holder, name);
    if (!isObject(element)) return undefined;
    this.log.enter(element);
    return element;
  }

  /** The items of a list. Those that are then left unread are unmapped one by one. */
  items(holder: Element, name: string): JsonObject[] {
    const list = at(holder, name);
    if (Array.isArray(list)) this.log.enter(list);
    return objectsOf(list);
  }

  /** The contained resource that a reference leads to, if it is of that type. */
  target(holder: Element, name: string, type: string): Resource | undefined {
    const reference = at(holder, name);
    const target = containedTarget(this.request, reference, type);
    if (!target) return undefined;
    this.text(reference, 'reference');
    this.repeats(reference, 'type', type);
    this.enterResource(target);
    return target;
  }

  /** The value that all items give. Null when there is none or they differ, and none is consumed. */
  agreed<T>(items: readonly JsonObject[], read: (item: JsonObject) => T | null): T | null {
    return this.log.attempt(() => sole(items.map(read)) ?? null);
  }

  /** The value on which the extensions agree. `holders` is one element or a list of them. */
  extension<T>(holders: Element, urls: readonly string[], read: Read<T>): T | null {
    const found = listOf(holders).flatMap((holder) => extensionsOf(holder, urls));
    return this.agreed(found, (each) => this.extensionValue(each, urls, read));
  }

  /** Its URL is consumed only if it is one of `urls`: any other may tell what the value really is. */
  extensionValue<T>(extension: JsonObject, urls: readonly string[], read: Read<T>): T | null {
    return this.log.attempt(() => {
      this.repeats(extension, 'url', ...urls);
      return read(extension, valueName(extension) ?? '');
    });
  }

  /** Extensions with parts, each of which is then read by itself. */
  groups(holders: Element, urls: readonly string[]): JsonObject[] {
    const found = listOf(holders).flatMap((holder) => extensionsOf(holder, urls));
    for (const each of found) if (valueName(each) === undefined) this.text(each, 'url');
    return found;
  }

  /** Dropped on purpose: what tells of the resource as a record, and not of the prescription. */
  private enterResource(resource: Resource): void {
    this.text(resource, 'resourceType');
    this.text(resource, 'id');
    this.items(resource, 'contained');
    const meta = this.element(resource, 'meta');
    for (const name of ['profile', 'versionId', 'lastUpdated']) this.texts(meta, name);
  }

  private primitive<T>(convert: (element: Element) => T | null): Read<T> {
    return (holder, name) => {
      if (!isObject(holder)) return null;
      const value = convert(holder[name]);
      if (value !== null) this.log.consume(holder, name);
      return value;
    };
  }
}
