import { Decimal, isResource } from '../fhir/json.js';
import { timeSpan } from '../finland/time.js';
import { Optional, Rule } from '../shapes/shape.js';

// Neither FHIR nor a narrative's XML can carry control characters or half of a surrogate pair.
const UNWRITABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u;

export function isText(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '' && !UNWRITABLE.test(value);
}

export function Text(): PropertyDecorator {
  return Rule(isText, 'must be text that is not blank and has no control characters');
}

export function TextLike(pattern: RegExp, message: string): PropertyDecorator {
  return Rule((value) => isText(value) && pattern.test(value), message);
}

export function Uri(): PropertyDecorator {
  return TextLike(/^[a-z][a-z\d+.-]*:\S+$/i, 'must be a URI, such as urn:oid:… or https://…');
}

export function Code(): PropertyDecorator {
  return TextLike(/^\S+( \S+)*$/, 'must be a code, given as text');
}

const INSTANT = /T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const INSTANT_FORM = 'time with seconds and a zone, such as 2026-01-15T08:00:00+02:00';

function isDate(value: unknown): value is string {
  return typeof value === 'string' && timeSpan(value) !== undefined;
}

export function Instant(): PropertyDecorator {
  return Rule((value) => isDate(value) && INSTANT.test(value), `must be a ${INSTANT_FORM}`);
}

export function DateOrInstant(): PropertyDecorator {
  return Rule(
    (value) => isDate(value) && (!value.includes('T') || INSTANT.test(value)),
    `must be a date, or a ${INSTANT_FORM}`,
  );
}

export function NumberThat(holds: (value: number) => boolean, words: string): PropertyDecorator {
  const isNumber = (value: unknown): boolean =>
    (typeof value === 'number' || value instanceof Decimal) && Number.isFinite(Number(value));
  return Rule((value) => isNumber(value) && holds(Number(value)), `must be a number ${words}`);
}

export function ResourceOf(type: string): PropertyDecorator {
  return Rule(
    (value) => isResource(value) && value.resourceType === type,
    `must be a resource of type ${type}`,
  );
}

export class IdentifierInput {
  @Uri() system!: string;
  @Text() value!: string;
}

export class CodingInput {
  @Uri() system!: string;
  @Code() code!: string;
  @Optional() @Text() display?: string;
}
