import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { requiredFields, schemaOf, type Shape } from '../shapes/shape.js';

/** Each DTO, with its optional fields. */
const dtos = new WeakMap<object, string[]>();

/**
 * Marks a class as a request's body or query. The pipe checks requests by its class-validator rules,
 * and the OpenAPI document is made of the same rules. A body gives its schema's name.
 */
export function Dto(name?: string): (shape: Shape) => void {
  return (shape) => {
    if (name) ApiSchema({ name })(shape);
    const required = requiredFields(shape);
    const fields = Object.entries<unknown>({ ...new shape() });
    dtos.set(
      shape,
      fields.map(([field]) => field).filter((field) => !required.includes(field)),
    );
    for (const [field, initial] of fields) {
      // Client generators take a body's field that has a `default` for a required one.
      const fallback =
        initial === undefined
          ? {}
          : name
            ? { description: `${JSON.stringify(initial)} unless given.` }
            : { default: initial };
      const options = {
        ...schemaOf(shape, field),
        ...fallback,
        required: required.includes(field),
      };
      ApiProperty(options)(shape.prototype as object, field);
    }
  };
}

export function isDto(type: unknown): type is Shape {
  return dtos.has(type as object);
}

export function isOptional(dto: Shape, field: string): boolean {
  return dtos.get(dto)?.includes(field) ?? false;
}

export function Described(description: string): PropertyDecorator {
  return ApiProperty({ description });
}
