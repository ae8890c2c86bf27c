import { numberOf, textOf } from '../../elements.js';
import type { JsonObject } from '../../json.js';
import { library } from '../fhirpath-library.js';

export const UCUM = 'http://unitsofmeasure.org';

const FACTOR = String.raw`(?:%|10\*-?\d{1,2}|(?:[a-z]{1,6}|[a-z]{0,3}\[[a-z][\w']*\])(?:-?\d)?)`;
/** Such as `mg`, `[IU]/kg` or `10*9/L`. The UCUM library is slow on a long code, and prints a faulty one. */
const PLAIN_UNIT = new RegExp(`^(?=.{1,20}$)/?${FACTOR}(?:[./]${FACTOR})*$`, 'i');
const OFFSET_SCALE = /Cel|\[deg(F|Re)\]/;
const ANNOTATION = /\{[^{}]*\}/g;

interface Ucum {
  convertUnitTo(from: string, value: number, to: string): { status: string; toVal: number };
}

/** A quantity's value in the unit of another. NaN if it has no value, or the units do not convert. */
export function valueInUnitOf(quantity: JsonObject, other: JsonObject): number {
  const value = Number(numberOf(quantity.value) ?? NaN);
  if (haveSameUnit(quantity, other)) return value;
  const [from, to] = [quantity, other].map(plainUnit);
  if (from === undefined || to === undefined || !Number.isFinite(value)) return NaN;
  const { status, toVal } = (library().fhirpath.ucumUtils as Ucum).convertUnitTo(from, value, to);
  // The factors are binary fractions, which would put an equal amount just past a limit.
  if (status !== 'succeeded') return NaN;
  // A scale with an offset, such as degrees, leaves a remainder where the result is zero.
  return OFFSET_SCALE.test(from + to) ? Number(toVal.toFixed(10)) : Number(toVal.toPrecision(13));
}

export function haveSameUnit(first: JsonObject, second: JsonObject): boolean {
  return (
    first.system === second.system && (first.code ?? first.unit) === (second.code ?? second.unit)
  );
}

function plainUnit({ system, code }: JsonObject): string | undefined {
  const unit = textOf(code)?.replace(ANNOTATION, '') ?? '';
  return system === UCUM && PLAIN_UNIT.test(unit) ? unit : undefined;
}
