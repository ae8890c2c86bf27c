import type { FastifyRequest } from 'fastify';
import type { Origin, UserCaller } from '../../access/caller.js';
import {
  type AccessContext,
  accessContext,
  decodeHeader,
  type FieldReader,
  type StatedUser,
  statedUser,
} from '../../access/context.js';
import { badField } from '../../failures/failure.js';
import type { ContextField } from '../../settings/request-layout.js';
import type { Client } from '../../settings/settings.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Null until the guard has authenticated the client. */
    caller: HttpCaller | null;
  }
}

/** An authenticated client, and the user whom its request's headers name. */
export class HttpCaller implements UserCaller {
  readonly origin: Origin;
  readonly preferences: UserCaller['preferences'];
  asked: UserCaller['asked'];
  private checked: AccessContext | undefined;

  constructor(
    readonly client: Client,
    private readonly request: FastifyRequest,
    private readonly declared: readonly ContextField[],
  ) {
    const { 'cache-control': cacheControl, 'accept-language': acceptLanguage } = request.headers;
    this.preferences = { cacheControl, acceptLanguage, prefer: request.headers.prefer?.toString() };
    this.origin = originOf(request);
  }

  get context(): AccessContext {
    return (this.checked ??= accessContext(
      this.client,
      this.declared,
      contextHeadersOf(this.request),
    ));
  }

  /** For the record of a refusal, which may be because of what the headers say. */
  get statedUser(): StatedUser | undefined {
    return (
      attempt(() => this.context.values) ??
      attempt(() => statedUser(this.declared, contextHeadersOf(this.request)))
    );
  }
}

export function originOf({ id, socket }: FastifyRequest): Origin {
  return { requestId: id, address: socket.remoteAddress };
}

function contextHeadersOf({ headers, raw }: FastifyRequest): FieldReader {
  return ({ header }) => {
    const name = header.toLowerCase();
    const value = headers[name];
    if (typeof value !== 'string') return undefined;
    // Node joins a repeated header with commas, which would make one user of two.
    if (value.includes(',') && (raw.headersDistinct[name]?.length ?? 0) > 1)
      throw badField(header, 'may be given only once');
    return decodeHeader(value);
  };
}

function attempt(read: () => StatedUser): StatedUser | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
