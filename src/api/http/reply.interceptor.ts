import { Readable } from 'node:stream';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { mergeMap, type Observable } from 'rxjs';
import { Log } from '../../telemetry/log.js';

export const FHIR_JSON = 'application/fhir+json';
export const PLAIN_JSON = 'application/json';
export const FHIR_NDJSON = 'application/fhir+ndjson';

export function withCharset(type: string): string {
  return `${type}; charset=utf-8`;
}

export type Chunks = AsyncGenerator<Buffer | string>;

/** What a handler returns when its status or headers depend on the request, or its body is streamed. */
export class Reply<Body> {
  constructor(
    readonly body: Body,
    readonly headers: Record<string, string | number> = {},
    readonly status?: number,
  ) {}
}

@Injectable()
export class ReplyInterceptor implements NestInterceptor {
  constructor(private readonly log: Log) {}

  intercept(context: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    return next.handle().pipe(
      mergeMap(async (result) => {
        if (!(result instanceof Reply)) return result;
        const { body, headers, status = reply.statusCode } = result as Reply<unknown>;
        const sent = isChunks(body) ? await this.streamOf(body, reply.request) : body;
        reply.code(status).headers(headers);
        if (sent === undefined) reply.removeHeader('content-type');
        return sent;
      }),
    );
  }

  /** After the first byte, a failure can only cut the connection, so the answer never looks whole. */
  private async streamOf(
    chunks: Chunks,
    { id: requestId, method }: FastifyRequest,
  ): Promise<Readable> {
    if (method === 'HEAD') return Readable.from([]);
    const { log } = this;
    // Up to here a failure is still an ordinary error answer.
    const first = await chunks.next();
    async function* all(): AsyncGenerator<Buffer | string> {
      if (!first.done) yield first.value;
      try {
        yield* chunks;
      } catch (error) {
        log.error('A streamed answer was cut short', error, { requestId });
        throw error;
      }
    }
    return Readable.from(all(), { objectMode: false });
  }
}

function isChunks(body: unknown): body is Chunks {
  return Symbol.asyncIterator in Object(body);
}
