import { objectsOf } from './elements.js';
import { Decimal, exactNumber, isObject, type Json, type JsonObject } from './json.js';
import { type ElementShape, shapeOf } from './r4.js';

/** The errors of shape that are repaired, because they can be read in only one way. */
export const REPAIRS = {
  list: 'A lone value was put in a list.',
  single: 'A list of one was replaced by its item.',
  number: 'A number was rewritten as its type demands.',
  boolean: 'Text was read as true or false.',
  text: 'A number was read as text.',
  concept: 'A Coding was put in a CodeableConcept.',
  reference: 'Text was put in a Reference.',
  empty: 'An empty value was removed.',
};

export interface RepairObserver {
  repaired(kind: string, path: string, message: string): void;
  /** Sees each element that has parts, once repaired, so that the caller needs no second walk. */
  visited(type: string, element: JsonObject, path: () => string): void;
  sawModifierExtension(path: string): void;
}

interface Walk {
  observer: RepairObserver;
  steps: (string | number)[];
  path: () => string;
}

/**
 * Repairs a resource in place, by what R4 says of each element's type and repetition. Whatever has
 * no single reading, and whatever R4 does not know, stays as it is. Contained resources are not
 * entered: repair each by itself.
 */
export function repairResource(
  resource: JsonObject,
  type: string,
  root: string,
  observer: RepairObserver,
): void {
  const steps: Walk['steps'] = [];
  const path = (): string => {
    let text = root;
    for (const step of steps) text += typeof step === 'number' ? `[${step}]` : `.${step}`;
    return text;
  };
  repairParts(resource, type, { observer, steps, path });
}

function report(kind: keyof typeof REPAIRS, walk: Walk): void {
  walk.observer.repaired(kind, walk.path(), REPAIRS[kind]);
}

/** False when no part is left. */
function repairParts(element: JsonObject, type: string, walk: Walk): boolean {
  const shapes = shapeOf(type);
  if (!shapes) return true;
  let hasParts = false;
  for (const name in element) {
    const value = element[name] ?? null;
    const shape = shapes.get(name);
    walk.steps.push(name);
    const repaired = shape ? repairElement(element, name, value, shape, walk) : value;
    if (!shape && name.startsWith('_')) {
      for (const each of objectsOf(value)) repairParts(each, 'Element', walk);
    }
    if (name === 'modifierExtension' && repaired !== undefined) {
      walk.observer.sawModifierExtension(walk.path());
    }
    walk.steps.pop();
    if (repaired === undefined) Reflect.deleteProperty(element, name);
    else if (repaired !== value) element[name] = repaired;
    hasParts ||= repaired !== undefined;
  }
  return hasParts;
}

function repairElement(
  holder: JsonObject,
  name: string,
  value: Json,
  { type, isList }: ElementShape,
  walk: Walk,
): Json | undefined {
  if (!Array.isArray(value)) {
    if (!isList || value === null || value === '') return repairValue(value, type, walk);
    report('list', walk);
    return repairElement(holder, name, [value], { type, isList }, walk);
  }
  if (value.length === 0) report('empty', walk);
  let kept = 0;
  for (let index = 0; index < value.length; index += 1) {
    const item = value[index] ?? null;
    // In a list of primitives, a gap keeps each value level with its extensions in `_name`.
    const isGap = (item === null || item === '') && Array.isArray(holder[`_${name}`]);
    // Paths are those of the repaired resource, in which a list of one may be no list.
    const hasIndex = isList || value.length > 1;
    if (hasIndex) walk.steps.push(kept);
    const repaired = isGap ? null : repairValue(item, type, walk);
    if (hasIndex) walk.steps.pop();
    if (repaired !== undefined) value[kept++] = repaired;
  }
  if (kept < value.length) value.length = kept;
  if (kept === 0) return undefined;
  if (isList || kept > 1 || value[0] === null || Array.isArray(value[0])) return value;
  report('single', walk);
  return value[0];
}

function repairValue(value: Json, type: string, walk: Walk): Json | undefined {
  if (value !== null && value !== '') {
    // FHIR spells its primitive types, and no others, with a small first letter.
    if (type.charCodeAt(0) >= 0x61) return repairPrimitive(value, type, walk);
    const element = wrapped(value, type, walk);
    if (!isObject(element) || type === 'Resource') return element;
    if (repairParts(element, type, walk)) {
      walk.observer.visited(type, element, walk.path);
      return element;
    }
  }
  report('empty', walk);
  return undefined;
}

function wrapped(value: Json, type: string, walk: Walk): Json {
  if (type === 'CodeableConcept' && isObject(value) && 'code' in value) {
    if ('coding' in value || 'text' in value) return value;
    report('concept', walk);
    return { coding: [value] };
  }
  if (type === 'Reference' && typeof value === 'string' && /^(?:#|urn:|\S+\/)\S+$/.test(value)) {
    report('reference', walk);
    return { reference: value };
  }
  return value;
}

function repairPrimitive(value: Json, type: string, walk: Walk): Json {
  const reading = readingOf(value, type);
  if (reading === undefined) return value;
  const isNumber = typeof reading === 'number' || reading instanceof Decimal;
  report(isNumber ? 'number' : typeof reading === 'boolean' ? 'boolean' : 'text', walk);
  return reading;
}

const INTEGER = /^-?\d{1,10}(?:\.0)?$/;
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** What a value of the wrong JSON type stands for, if only one thing. */
function readingOf(value: Json, type: string): Json | undefined {
  const text = typeof value === 'string' || value instanceof Decimal ? String(value) : '';
  switch (type) {
    case 'boolean':
      return text === 'true' || text === 'false' ? text === 'true' : undefined;
    case 'integer':
    case 'positiveInt':
    case 'unsignedInt':
      return INTEGER.test(text) ? Number(text) || 0 : undefined;
    case 'decimal':
      return typeof value === 'string' && DECIMAL.test(value) ? exactNumber(value) : undefined;
    case 'string':
    case 'code':
    case 'id':
      return typeof value === 'number' || value instanceof Decimal ? String(value) : undefined;
    default:
      return undefined;
  }
}
