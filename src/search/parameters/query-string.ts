import { Failure } from '../../failures/failure.js';

export type Pair = [name: string, value: string];

/** Of parameters and of their comma-separated values together. */
export const MAX_VALUES = 200;

/** Reads a query string or a form, keeping repeats. Unlike URLSearchParams, it refuses bad escapes. */
export function parseQueryString(text: string): Pair[] {
  const parts = text.split('&', MAX_VALUES + 1);
  if (parts.length > MAX_VALUES) throw tooManyValues();
  return parts
    .filter((part) => part !== '')
    .map((part) => {
      const equals = part.includes('=') ? part.indexOf('=') : part.length;
      return [decode(part.slice(0, equals)), decode(part.slice(equals + 1))];
    });
}

export function tooManyValues(): Failure {
  return new Failure('bad-request', `A request may have at most ${MAX_VALUES} parameter values.`);
}

/** Splits at each separator that no backslash escapes (https://hl7.org/fhir/R4/search.html#escaping). */
export function splitUnescaped(text: string, separator: ',' | '|'): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let index = 0; index < text.length; index += 1) {
    if (text[index] === '\\') index += 1;
    else if (text[index] === separator) {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)];
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new Failure('bad-request', 'The parameters hold a percent escape that is not UTF-8.');
  }
}
