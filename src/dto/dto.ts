import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { checkShape, schemaOf, type Shape } from '../shapes/shape.js';

const dtos = new WeakSet<object>();

/**
 * Marks a class as a request's body or query. The pipe checks requests by its class-validator rules,
 * and the OpenAPI document is made of the same rules. A body gives its schema's name.
 */
export function Dto(name?: string): (shape: Shape) => void {
  return (shape) => {
    dtos.add(shape);
    if (name) ApiSchema({ name })(shape);
    const required = checkShape(shape, {}).faults.map(({ path }) => path);
    for (const [field, initial] of Object.entries<unknown>({ ...new shape() })) {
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

export function Described(description: string): PropertyDecorator {
  return ApiProperty({ description });
}
