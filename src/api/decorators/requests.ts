import { applyDecorators, createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiExtension, ApiHeader, ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Fails, TEXT } from './responses.js';

/** The body's media types with their examples. One that gives no schema has that of the handler's DTO. */
export function ApiContent(
  content: Record<string, object>,
  { required = true } = {},
): MethodDecorator {
  return applyDecorators(ApiExtension('x-content', { content, required }), Fails(400, 413, 415));
}

/** The request's path and query, as they were sent. */
export const RequestUrl = createParamDecorator(
  (_: unknown, context: ExecutionContext): string =>
    context.switchToHttp().getRequest<FastifyRequest>().originalUrl,
);

export function ApiLanguage(): MethodDecorator & ClassDecorator {
  return ApiHeader({
    name: 'Accept-Language',
    description: 'The language of code names, `fi` (the default), `sv` or `en`.',
  });
}

export function ApiListName(): MethodDecorator & ClassDecorator {
  const description = "The list's name, which is its client's alone.";
  return applyDecorators(
    ApiParam({ name: 'name', description, schema: { ...TEXT, maxLength: 64, example: 'ward-7' } }),
    Fails(400, 404),
  );
}

export function ApiGroupId(): MethodDecorator & ClassDecorator {
  const description = "The Group's id, or its list's name.";
  return applyDecorators(
    ApiParam({ name: 'id', description, schema: { ...TEXT, example: 'ward-7' } }),
    Fails(404),
  );
}
