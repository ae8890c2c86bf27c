import { getMetadataStorage, ValidateIf, ValidateBy, validateSync } from 'class-validator';
import { isObject, type JsonObject } from '../fhir/json.js';

/** A class whose fields carry class-validator rules and defaults. */
export type Shape<T extends object = object> = new () => T;

/** What is wrong with one field. The message never quotes the field's value. */
export interface ShapeFault {
  path: string;
  message: string;
}

export const REQUIRED = 'is required';

const nestedShapes = new WeakMap<object, Map<string, () => Shape>>();

/** The field may be left out. Unlike class-validator's IsOptional, it may not be null. */
export function Optional(): PropertyDecorator {
  return ValidateIf((_, value) => value !== undefined);
}

/** A rule of our own, such as `Rule(isOid, 'must be an OID')`. `schema` says it in JSON Schema. */
export function Rule(
  holds: (value: unknown) => boolean,
  message: string,
  schema: JsonObject = {},
): PropertyDecorator {
  return ValidateBy(
    { name: message, constraints: [schema], validator: { validate: holds } },
    { message },
  );
}

/** The field is an object of the given shape, or with `each` a list of them. */
export function Nested(shape: () => Shape, { each = false } = {}): PropertyDecorator {
  const rule = each
    ? Rule((value) => Array.isArray(value) && value.every(isObject), 'must be a list of objects', {
        type: 'array',
      })
    : Rule(isObject, 'must be an object');
  return (prototype, field) => {
    const shapes = nestedShapes.get(prototype) ?? new Map<string, () => Shape>();
    nestedShapes.set(prototype, shapes.set(String(field), shape));
    rule(prototype, field);
  };
}

export function nestedShape(shape: Shape, field: string): Shape | undefined {
  let prototype = shape.prototype as object | null;
  for (; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
    const found = nestedShapes.get(prototype)?.get(field);
    if (found) return found();
  }
  return undefined;
}

export function requiredFields(shape: Shape): string[] {
  return checkShape(shape, {}).faults.map(({ path }) => path);
}

/** What a field's rules say of it in JSON Schema. */
export function schemaOf(shape: Shape, field: string): JsonObject {
  const rules = getMetadataStorage()
    .getTargetValidationMetadatas(shape, '', false, false)
    .filter(({ propertyName }) => propertyName === field);
  const schemas = rules.flatMap(({ constraints }) => [constraints].flat().filter(isObject));
  return Object.assign({}, ...schemas) as JsonObject;
}

/**
 * Fills a shape from plain data and checks it. No value is converted or copied, so `"false"` is
 * never read as true and a Decimal keeps its digits. An unknown field is a fault.
 */
export function checkShape<T extends object>(
  shape: Shape<T>,
  plain: unknown,
  path = '',
): { value: T; faults: ShapeFault[] } {
  const value = new shape();
  if (!isObject(plain)) return { value, faults: [{ path, message: 'must be an object' }] };
  const fields = value as Record<string, unknown>;
  const pathOf = (field: string): string => (path ? `${path}.${field}` : field);
  const faults: ShapeFault[] = [];

  for (const [field, given] of Object.entries(plain)) {
    if (!Object.hasOwn(value, field)) {
      faults.push({ path: pathOf(printable(field)), message: unknownField(field, value) });
    } else if (given !== undefined) fields[field] = given;
  }
  const errors = validateSync(value, { stopAtFirstError: true, forbidUnknownValues: false });
  for (const { property, constraints = {} } of errors) {
    const [message = 'is wrong'] = Object.values(constraints);
    faults.push({
      path: pathOf(property),
      message: fields[property] === undefined ? REQUIRED : message.replace(`${property} `, ''),
    });
  }
  for (const [field, given] of Object.entries(fields)) {
    const inner = nestedShape(shape, field);
    if (!inner || given === undefined || errors.some((error) => error.property === field)) continue;
    const fill = (item: unknown, itemPath: string): object => {
      const checked = checkShape(inner, item, itemPath);
      for (const fault of checked.faults) faults.push(fault);
      return checked.value;
    };
    fields[field] = Array.isArray(given)
      ? given.map((item, index) => fill(item, `${pathOf(field)}[${index}]`))
      : fill(given, pathOf(field));
  }
  return { value, faults };
}

/** A name that a user gave, fit for an error text. What does not look like a name may be a person's data. */
export function printable(name: string): string {
  return /^[A-Za-z_$][\w$.:-]{0,63}$/.test(name) && !/\d{6}/.test(name) ? name : '(unprintable)';
}

function unknownField(field: string, value: object): string {
  const fold = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');
  const known = Object.keys(value);
  const near = known.find((name) => fold(name) === fold(field));
  return near ? `is unknown: write ${near}` : `is unknown (known here: ${known.join(', ')})`;
}
