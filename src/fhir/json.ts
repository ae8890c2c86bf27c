import { randomUUID } from 'node:crypto';

export type Json = null | boolean | number | string | Decimal | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}
export interface Resource extends JsonObject {
  resourceType: string;
}

/** One of R4's types from `@types/fhir`, as JSON whose numbers may be Decimals. For what we build. */
export type Fhir<T> = T extends number
  ? T | Decimal
  : T extends object
    ? { [K in keyof T]: Fhir<T[K]> }
    : T;

// While JSON's own parser and writer do the work, a Decimal travels as a string with this prefix.
// It is random, so no input can pose as one.
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');
let isWritingExactly = false;
let decimalsWritten = 0;

/**
 * A number that JavaScript would spell differently, such as `0.50`. In FHIR the digits state the
 * precision (https://hl7.org/fhir/R4/datatypes.html#decimal). Other numbers stay plain numbers.
 */
export class Decimal {
  constructor(readonly text: string) {}

  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string | number {
    if (!isWritingExactly) return this.valueOf();
    decimalsWritten += 1;
    return MARK + this.text;
  }
}

/** The number that JSON number text stands for, with its digits kept. */
export function exactNumber(text: string): number | Decimal {
  return String(Number(text)) === text ? Number(text) : new Decimal(text);
}

export function isObject(value: unknown): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof Decimal)
  );
}

export function isResource(value: unknown): value is Resource {
  return isObject(value) && typeof value.resourceType === 'string';
}

/** Broken JSON. Unlike JSON.parse's own error, it never quotes the text, which may be a patient's. */
export class JsonError extends Error {}

/** Real resources nest about 12 deep. The limit keeps every recursive walk off the stack's end. */
export const MAX_DEPTH = 64;

/** JSON.parse that keeps decimals' digits, skips a byte-order mark and refuses deep nesting. */
export function parseJson(text: string): Json {
  const source = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  const marked = markDecimals(source);
  let value: Json;
  try {
    value = JSON.parse(marked) as Json;
  } catch {
    throw new JsonError(`not valid JSON${placeOfFault(source)}`);
  }
  return revive(value, marked !== source, 0);
}

/** JSON.stringify that writes each Decimal with its own digits. */
export function stringifyJson(value: unknown, indent?: number): string {
  isWritingExactly = true;
  decimalsWritten = 0;
  try {
    const text = JSON.stringify(value, undefined, indent);
    return decimalsWritten === 0 ? text : text.replace(MARKED, '$1');
  } finally {
    isWritingExactly = false;
  }
}

const NUMBER_VALUE =
  /(?:^|[:,[])\s*(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?=\s*(?:[,\]}]|$))/g;

function markDecimals(text: string): string {
  let marked = '';
  let copiedTo = 0;
  const isInString = stringFinder(text);
  for (const match of text.matchAll(NUMBER_VALUE)) {
    const digits = match[1] ?? '';
    if (String(Number(digits)) === digits) continue;
    const start = match.index + match[0].length - digits.length;
    if (isInString(start)) continue;
    marked += `${text.slice(copiedTo, start)}"${MARK}${digits}"`;
    copiedTo = start + digits.length;
  }
  return copiedTo === 0 ? text : marked + text.slice(copiedTo);
}

/** Tells whether a position lies inside a JSON string. Asked in rising order, it reads the text once. */
function stringFinder(text: string): (position: number) => boolean {
  let nextQuote = text.indexOf('"');
  let isInside = false;
  return (position) => {
    while (nextQuote !== -1 && nextQuote < position) {
      if (!isEscaped(text, nextQuote)) isInside = !isInside;
      nextQuote = text.indexOf('"', nextQuote + 1);
    }
    return isInside;
  };
}

function isEscaped(text: string, quote: number): boolean {
  let start = quote;
  while (text.charCodeAt(start - 1) === 0x5c) start -= 1;
  return (quote - start) % 2 === 1;
}

function revive(value: Json, hasMarks: boolean, depth: number): Json {
  if (typeof value === 'string') {
    return hasMarks && value.startsWith(MARK) ? new Decimal(value.slice(MARK.length)) : value;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_DEPTH) throw new JsonError(`nested more than ${MAX_DEPTH} levels deep`);
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index += 1) {
      value[index] = revive(value[index] as Json, hasMarks, depth + 1);
    }
    return value;
  }
  const object = value as JsonObject;
  for (const key in object) {
    const child = object[key] as Json;
    const revived = revive(child, hasMarks, depth + 1);
    if (revived !== child) object[key] = revived;
  }
  return object;
}

function placeOfFault(text: string): string {
  if (text.trim() === '') return ': it is empty';
  try {
    JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(message)?.[1];
    if (position) return ` (line ${text.slice(0, Number(position)).split('\n').length})`;
    if (message.startsWith('Unexpected end')) return ': it ends too soon';
  }
  return '';
}
