import { applyDecorators, Header, HttpCode, UseInterceptors } from '@nestjs/common';
import { ApiHeader, ApiResponse, type ApiResponseOptions } from '@nestjs/swagger';
import {
  PLAIN_JSON,
  type Reply,
  ReplyInterceptor,
  withCharset,
} from '../http/reply.interceptor.js';
import { headerRefs, schemaRef } from '../openapi/references.js';
import type { Schemas } from '../openapi/schemas.js';

interface Success {
  description: string;
  /** 200 unless given. A `Reply` may choose any of the others. */
  statuses?: [number, ...number[]];
  /** By their names in common.yaml. */
  headers?: string[];
}

/** Each with its schema or its schema's name. The first is sent unless a `Reply` names another. */
type MediaTypes = Record<string, keyof Schemas | { type: string }>;

export const TEXT = { type: 'string' };

type Handler<Body> = (...args: never[]) => Body | Promise<Body | Reply<Body>>;

/** The handler returns plain JSON. The compiler holds it to the type that the document shows. */
export function Answers<Name extends keyof Schemas>(
  name: Name,
  success: Success,
): <T extends Handler<Schemas[Name]>>(
  controller: object,
  method: string,
  handler: TypedPropertyDescriptor<T>,
) => void {
  return Produces({ [PLAIN_JSON]: name }, success);
}

/** The handler returns FHIR, text or a stream, or with no `types` no body. */
export function Produces(types: MediaTypes, success: Success): MethodDecorator {
  return applyDecorators(responds(types, success), UseInterceptors(ReplyInterceptor));
}

export const FRESHNESS_HEADERS = ['Cache-Status', 'Age', 'ETag'];

/** The handler returns a `Disclosure` of Kanta's data. */
export function Discloses(types: MediaTypes, success: Success): MethodDecorator {
  return applyDecorators(
    responds(types, { ...success, headers: [...FRESHNESS_HEADERS, ...(success.headers ?? [])] }),
    Fails(422, 502, 504),
    ApiHeader({
      name: 'Cache-Control',
      description:
        '`no-cache` goes to Kanta, and `no-store` also keeps its answer out of the cache. `max-age=N` and ' +
        '`stale-if-error=N` accept data up to N seconds old, and `max-stale=N` up to N seconds past its ' +
        "freshness, all within the operator's limit.",
    }),
  );
}

/** The error statuses that the route's other decorators do not imply. */
export function Fails(...statuses: number[]): MethodDecorator & ClassDecorator {
  return applyDecorators(...statuses.map((status) => ApiResponse({ status })));
}

function responds(
  types: MediaTypes,
  { description, statuses = [200], headers = [] }: Success,
): MethodDecorator {
  const content = Object.fromEntries(
    Object.entries(types).map(([type, schema]) => [
      type,
      { schema: typeof schema === 'string' ? schemaRef(schema) : schema },
    ]),
  );
  const [type] = Object.keys(types);
  const response: ApiResponseOptions = {
    description,
    content: type ? content : undefined,
    headers: headerRefs(headers),
  };
  return applyDecorators(
    HttpCode(statuses[0]),
    ...(type ? [Header('Content-Type', withCharset(type))] : []),
    ...statuses.map((status) => ApiResponse({ ...response, status })),
  );
}
