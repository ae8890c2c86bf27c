import { InputError } from '../failures/command.js';
import { isObject, type Json, type JsonObject, type Resource } from '../fhir/json.js';
import { isError, type Issue } from '../fhir/outcome.js';
import { loadValidator, type Validator } from '../fhir/validation/index.js';
import { checkShape, type Shape, type ShapeFault } from '../shapes/shape.js';

export interface BuildOptions {
  /** One that knows the neighbouring profiles. Without it, the packaged definitions are used. */
  validator?: Validator;
}

/** The input can't become a valid resource. The issues name fields, and never quote their values. */
export class BuildError extends InputError {
  override readonly name = 'BuildError';

  constructor(readonly issues: Issue[]) {
    super(issues.map(({ message }) => message).join(' '));
  }
}

export function refuse(faults: readonly ShapeFault[]): never {
  throw new BuildError(
    faults.map(({ path, message }) => ({
      severity: 'error',
      code: 'invalid',
      message: `${path || 'The input'} ${message}.`,
      ...(path ? { path } : {}),
    })),
  );
}

/** Typed callers are checked too, since their input mostly began as JSON. */
export function checked<T extends object>(shape: Shape<T>, input: unknown, path?: string): T {
  const { value, faults } = checkShape(shape, input, path);
  return faults.length > 0 ? refuse(faults) : value;
}

export function requireOneOf<T extends object>(
  input: T,
  fields: readonly (keyof T & string)[],
  path = '',
): void {
  if (fields.filter((field) => input[field] !== undefined).length === 1) return;
  refuse([{ path, message: `must have exactly one of ${fields.join(', ')}` }]);
}

let packagedValidator: Validator | undefined;

export function validatorOf({ validator }: BuildOptions): Validator {
  return validator ?? (packagedValidator ??= loadValidator(['profiles', 'neighbours']));
}

export function validated(resource: Resource, profile: string, options: BuildOptions): Resource {
  const errors = validatorOf(options).validate(resource, profile).filter(isError);
  if (errors.length > 0) throw new BuildError(errors);
  return resource;
}

/** A plain copy without undefined fields, so that builders can write optional elements in place. */
export function compact<T extends JsonObject>(object: T): T {
  const fields = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(fields.map(([name, value]) => [name, compactValue(value)])) as T;
}

function compactValue(value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) return value.map((item) => compactValue(item) ?? null);
  return isObject(value) ? compact(value) : value;
}
