import { listOf } from '../../elements.js';
import { Decimal, isObject, type Json, stringifyJson } from '../../json.js';
import { choiceOf, type ElementNode, UnusableDefinition } from '../compile/element-tree.js';
import type { Check } from './walk.js';

function isNumber(value: Json | undefined): value is number | Decimal {
  return typeof value === 'number' || value instanceof Decimal;
}

/** Whether a value has all that the pattern has. */
export function fitsPattern(value: Json | undefined, pattern: Json | undefined): boolean {
  if (Array.isArray(pattern)) {
    return pattern.every((wanted) => listOf(value).some((item) => fitsPattern(item, wanted)));
  }
  if (isObject(pattern)) {
    return (
      isObject(value) && Object.keys(pattern).every((key) => fitsPattern(value[key], pattern[key]))
    );
  }
  return isNumber(pattern) && isNumber(value)
    ? Number(value) === Number(pattern)
    : value === pattern;
}

function isExactly(value: Json | undefined, fixed: Json | undefined): boolean {
  if (Array.isArray(fixed)) {
    return (
      Array.isArray(value) &&
      value.length === fixed.length &&
      fixed.every((item, index) => isExactly(value[index], item))
    );
  }
  if (!isObject(fixed) || !isObject(value)) return fitsPattern(value, fixed);
  return Object.keys({ ...value, ...fixed }).every((key) => isExactly(value[key], fixed[key]));
}

/** The checks of fixed[x], pattern[x] and maxLength. */
export function valueChecks({ id, definition }: ElementNode, key: string): Check[] {
  const checks: Check[] = [];
  const add = (
    stated: Json | undefined,
    words: string,
    passes: (value: Json, stated: Json) => boolean,
  ): void => {
    if (stated === undefined) return;
    const message = `${key} must ${words.replace('…', () => (typeof stated === 'string' ? stated : stringifyJson(stated)))}.`;
    checks.push((value, walk) => {
      if (!passes(value, stated)) walk.error('value', message);
    });
  };
  const { maxLength } = definition;
  if (maxLength !== undefined && typeof maxLength !== 'number') {
    throw new UnusableDefinition(`${id} needs a number as maxLength`);
  }
  add(choiceOf(definition, 'fixed'), 'be …', isExactly);
  add(choiceOf(definition, 'pattern'), 'match …', fitsPattern);
  add(
    maxLength,
    'have at most … characters',
    (value, most) =>
      typeof value !== 'string' ||
      value.length <= Number(most) ||
      Array.from(value).length <= Number(most),
  );
  return checks;
}
