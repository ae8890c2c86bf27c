import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  UseInterceptors,
} from '@nestjs/common';
import { ApiExtension, ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Preferences } from '../../search/search.service.js';
import { BodyFormat, BodyInterceptor } from '../http/body.interceptor.js';
import { Fails } from './responses.js';

/**
 * Has the body read and parsed for `@Body()`. `content` is OpenAPI's: the media types with their
 * examples. One that gives no schema has that of the handler's DTO.
 */
export function Consumes(format: BodyFormat, content: Record<string, object>): MethodDecorator {
  return applyDecorators(
    BodyFormat(format),
    UseInterceptors(BodyInterceptor),
    ApiExtension('x-content', content),
    Fails(400, 413, 415),
  );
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
