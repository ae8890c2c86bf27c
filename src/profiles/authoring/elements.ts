import { at, objectsOf, textOf } from '../../fhir/elements.js';
import type { JsonObject, Resource } from '../../fhir/json.js';

export function elementsIn(profile: Resource, part: 'snapshot' | 'differential'): JsonObject[] {
  return objectsOf(at(profile, part, 'element'));
}

export function idOf({ id, path }: JsonObject): string {
  return textOf(id) ?? textOf(path) ?? 'An element without a path';
}

/** The same element in another list. STU3 tools spell ids loosely, so the path is tried too. */
export function counterpart(element: JsonObject, among: JsonObject[]): JsonObject | undefined {
  return (
    among.find((each) => idOf(each) === idOf(element)) ??
    among.find(({ path, sliceName }) => path === element.path && sliceName === element.sliceName)
  );
}

/** `3.0` for 3.0.0 and 3.0.1: a third number only marks a technical correction. */
export function releaseOf(version: string): string | undefined {
  const named: Record<string, string> = {
    DSTU2: '1.0',
    STU3: '3.0',
    R4: '4.0',
    R4B: '4.3',
    R5: '5.0',
  };
  return named[version.toUpperCase()] ?? /^(\d\.\d)(\.\d+)?$/.exec(version)?.[1];
}
