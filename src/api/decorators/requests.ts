import { applyDecorators } from '@nestjs/common';
import { ApiExtension, ApiParam } from '@nestjs/swagger';
import { Fails, TEXT } from './responses.js';

/** The body's media types with their examples. One that gives no schema has that of the handler's DTO. */
export function ApiContent(content: Record<string, object>): MethodDecorator {
  return applyDecorators(ApiExtension('x-content', content), Fails(400, 413, 415));
}

export function ApiListName(): MethodDecorator & ClassDecorator {
  const description = "The list's name, which is its client's alone.";
  return applyDecorators(
    ApiParam({ name: 'name', description, schema: { ...TEXT, maxLength: 64, example: 'ward-7' } }),
    Fails(400, 404),
  );
}
