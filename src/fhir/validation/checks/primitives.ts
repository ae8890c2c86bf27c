import { daysInMonth } from '../../../finland/time.js';
import { FHIR_ID } from '../../elements.js';
import { Decimal, type Json } from '../../json.js';
import { narrativeFault } from './narrative.js';

/** What is wrong with a value, as the end of a sentence that does not repeat it. */
export type PrimitiveFault = (value: Json) => string | undefined;

const MAX_INTEGER = 2 ** 31 - 1;
const MAX_STRING_LENGTH = 1024 * 1024;

const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?`;
const ZONED_TIME = String.raw`T${TIME}(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`;
const YEAR = String.raw`(?!0000)\d{4}`;
const MONTH = '-(?:0[1-9]|1[0-2])';
const DAY = String.raw`-(?:0[1-9]|[12]\d|3[01])`;

function text(
  fault: (value: string) => string | undefined,
  limit = MAX_STRING_LENGTH,
): PrimitiveFault {
  return (value) => {
    if (typeof value !== 'string') return 'must be a JSON string';
    if (value === '') return 'must not be empty';
    return value.length > limit ? `must not be longer than ${limit} characters` : fault(value);
  };
}

function matching(pattern: RegExp, form: string): PrimitiveFault {
  return text((value) => (pattern.test(value) ? undefined : `must be ${form}`));
}

function free(ofPattern: RegExp, fault: string): PrimitiveFault {
  return text((value) => (ofPattern.test(value) ? fault : undefined));
}

function dated(source: string, form: string): PrimitiveFault {
  const pattern = new RegExp(`^${source}$`);
  return text((value) => {
    if (!pattern.test(value)) return `must be ${form}`;
    const day = Number(value.slice(8, 10));
    const exists =
      day < 29 || day <= daysInMonth(Number(value.slice(0, 4)), Number(value.slice(5, 7)));
    return exists ? undefined : 'names a day that does not exist';
  });
}

function integer(least: number): PrimitiveFault {
  return (value) => {
    if (typeof value !== 'number' && !(value instanceof Decimal)) return 'must be a JSON number';
    if (typeof value !== 'number' || !Number.isInteger(value))
      return 'must be a whole number, written in digits only';
    return value >= least && value <= MAX_INTEGER
      ? undefined
      : `must be from ${least} to ${MAX_INTEGER}`;
  };
}

export function base64Fault(value: string): string | undefined {
  const packed = value.replace(/\s/g, '');
  return packed.length % 4 === 0 && /^[A-Za-z0-9+/]+={0,2}$/.test(packed)
    ? undefined
    : 'must be Base64';
}

// eslint-disable-next-line no-control-regex -- These are the characters that FHIR rules out.
const CONTROL_CHARACTER = /[\0-\x08\v\f\x0e-\x1f]/;
const prose = text((value) => {
  if (value.trim() === '') return 'must not be blank';
  return CONTROL_CHARACTER.test(value) ? 'must not hold control characters' : undefined;
});
const uri = free(/\s/, 'must be a URI, which has no spaces');

/** https://hl7.org/fhir/R4/datatypes.html#primitive */
export const PRIMITIVES: ReadonlyMap<string, PrimitiveFault> = new Map(
  Object.entries({
    boolean: (value) =>
      typeof value === 'boolean' ? undefined : 'must be true or false, without quotes',
    decimal: (value) =>
      Number.isFinite(value) || value instanceof Decimal ? undefined : 'must be a JSON number',
    integer: integer(-MAX_INTEGER - 1),
    unsignedInt: integer(0),
    positiveInt: integer(1),
    string: prose,
    markdown: prose,
    code: free(/^\s|\s$|\s\s/, 'must not start or end with a space, or hold two in a row'),
    id: matching(FHIR_ID, 'an id: at most 64 letters, digits, hyphens and dots'),
    uri,
    url: uri,
    canonical: uri,
    oid: matching(/^urn:oid:[0-2](?:\.(?:0|[1-9]\d*))+$/, 'an OID after urn:oid:'),
    uuid: matching(
      /^urn:uuid:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/,
      'a lower-case UUID after urn:uuid:',
    ),
    base64Binary: text(base64Fault, Infinity),
    date: dated(`${YEAR}(?:${MONTH}(?:${DAY})?)?`, 'a date: YYYY, YYYY-MM or YYYY-MM-DD'),
    dateTime: dated(
      `${YEAR}(?:${MONTH}(?:${DAY}(?:${ZONED_TIME})?)?)?`,
      'a date, or a date and a time with seconds and a zone',
    ),
    instant: dated(YEAR + MONTH + DAY + ZONED_TIME, 'a date and a time with seconds and a zone'),
    time: matching(new RegExp(`^${TIME}$`), 'a time: hh:mm:ss'),
    xhtml: text(narrativeFault, Infinity),
  } satisfies Record<string, PrimitiveFault>),
);

/** Orders two FHIR dates. Zero when they are equal as far as both of them go. */
export function compareDates(first: string, second: string): number {
  if (first.length > 10 && second.length > 10) return Date.parse(first) - Date.parse(second);
  const length = Math.min(first.length, second.length, 10);
  const [left, right] = [first.slice(0, length), second.slice(0, length)];
  return Number(left > right) - Number(left < right);
}
