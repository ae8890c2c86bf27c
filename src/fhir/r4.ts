import { readFileSync } from 'node:fs';
import { packageFile } from '../files/mappings.js';

export interface ElementShape {
  /** A primitive, a datatype, `Resource`, or a backbone element's path such as `Timing.repeat`. */
  type: string;
  isList: boolean;
}

/** What the build keeps of one of R4's ElementDefinitions. */
export interface R4Element {
  path: string;
  min: number;
  max: string;
  type?: { code: string; profile?: string[]; targetProfile?: string[] }[];
  contentReference?: string;
  binding?: { strength: 'required'; valueSet: string };
  constraint?: { key: string; severity: 'error' | 'warning'; human: string; expression: string }[];
}

/** A value set's codes by system. Null stands for a system whose codes R4 does not list. */
export type R4ValueSet = Record<string, string[] | null>;

const files = new Map<string, unknown>();

function readDefinitions(name: string): unknown {
  if (!files.has(name)) {
    files.set(name, JSON.parse(readFileSync(packageFile(`definitions/${name}.json`), 'utf8')));
  }
  return files.get(name);
}

let typeNames: { resources: Set<string>; others: Set<string> } | undefined;

function names(): NonNullable<typeof typeNames> {
  if (typeNames) return typeNames;
  const index = readDefinitions('index') as { resources: string[]; others: string[] };
  return (typeNames = { resources: new Set(index.resources), others: new Set(index.others) });
}

export function isResourceType(name: string): boolean {
  return names().resources.has(name);
}

/** The elements of a resource or a complex datatype, its root first. */
export function elementsOf(type: string): readonly R4Element[] | undefined {
  if (!isResourceType(type) && !names().others.has(type)) return undefined;
  return readDefinitions(`types/${type}`) as R4Element[];
}

export function r4ValueSet(url: string): R4ValueSet | undefined {
  for (const file of ['required-value-sets', 'other-value-sets']) {
    const valueSets = readDefinitions(file) as Record<string, R4ValueSet>;
    if (Object.hasOwn(valueSets, url)) return valueSets[url];
  }
  return undefined;
}

/** The JSON name of one type of a choice: `value[x]` and `string` give `valueString`. */
export function choiceName(name: string, type: string): string {
  return name.replace('[x]', type.charAt(0).toUpperCase() + type.slice(1));
}

const shapes = new Map<string, ReadonlyMap<string, ElementShape>>();

/** The elements of a resource, a datatype or a backbone element, by their names in JSON. */
export function shapeOf(type: string): ReadonlyMap<string, ElementShape> | undefined {
  const known = shapes.get(type);
  if (known) return known;
  const elements = elementsOf(rootOf(type)) ?? [];
  // SimpleQuantity's elements are spelt Quantity.value and so on.
  const prefix = `${type.includes('.') ? type : (elements[0]?.path ?? '')}.`;
  const shape = new Map<string, ElementShape>();
  for (const { path, max, type: types = [], contentReference } of elements) {
    const name = path.slice(prefix.length);
    if (!path.startsWith(prefix) || name.includes('.')) continue;
    const isList = max !== '1' && max !== '0';
    if (contentReference) shape.set(name, { type: contentReference.slice(1), isList });
    for (const { code } of types) {
      const isBackbone = code === 'BackboneElement' || code === 'Element';
      shape.set(choiceName(name, code), { type: isBackbone ? path : code, isList });
    }
  }
  if (shape.size === 0) return undefined;
  shapes.set(type, shape);
  return shape;
}

const codesByPath = new Map<string, ReadonlySet<string> | undefined>();

/** The codes that R4 allows at a path such as `MedicationRequest.status`, where it lists them. */
export function requiredCodes(path: string): ReadonlySet<string> | undefined {
  if (codesByPath.has(path)) return codesByPath.get(path);
  const element = elementsOf(rootOf(path))?.find((one) => one.path === path);
  if (!element) return undefined;
  const valueSet = element.binding && r4ValueSet(element.binding.valueSet);
  const lists = Object.values(valueSet ?? {});
  const isListed = lists.length > 0 && !lists.includes(null);
  codesByPath.set(path, isListed ? new Set(lists.flatMap((codes) => codes ?? [])) : undefined);
  return codesByPath.get(path);
}

function rootOf(path: string): string {
  return path.split('.', 1)[0] ?? '';
}
