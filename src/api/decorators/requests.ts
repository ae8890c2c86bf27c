import { applyDecorators, createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiExtension, ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Preferences } from '../../search/search.service.js';
import { Fails } from './responses.js';

/** The body's media types with their examples. One that gives no schema has that of the handler's DTO. */
export function ApiContent(content: Record<string, object>): MethodDecorator {
  return applyDecorators(ApiExtension('x-content', content), Fails(400, 413, 415));
}

export const Prefers = createParamDecorator(
  (_: undefined, context: ExecutionContext): Preferences => {
    const { headers } = context.switchToHttp().getRequest<FastifyRequest>();
    return {
      cacheControl: headers['cache-control'],
      acceptLanguage: headers['accept-language'],
      prefer: headers.prefer?.toString(),
    };
  },
);

export function ApiListName(): MethodDecorator & ClassDecorator {
  const description = "The list's name, which is its client's alone.";
  return applyDecorators(
    ApiParam({ name: 'name', description, example: 'ward-7' }),
    Fails(400, 404),
  );
}
