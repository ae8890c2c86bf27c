import type { FastifyRequest } from 'fastify';
import type { Origin, UserCaller } from '../../access/caller.js';
import {
  type ClaimedContext,
  preferClaims,
  refuseContradictions,
} from '../../access/claimed-context.js';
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
import { asksPretty } from './representation.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Null until the guard has authenticated the client. */
    caller: HttpCaller | null;
    callerAddress: string | undefined;
  }
}

/** An authenticated client, and the user whom its token and its request's headers name. */
export class HttpCaller implements UserCaller {
  readonly origin: Origin;
  readonly preferences: UserCaller['preferences'];
  asked: UserCaller['asked'];
  private checked: AccessContext | undefined;

  constructor(
    readonly client: Client,
    private readonly request: FastifyRequest,
    private readonly declared: readonly ContextField[],
    private readonly claimed?: ClaimedContext,
  ) {
    const { 'cache-control': cacheControl, 'accept-language': acceptLanguage } = request.headers;
    this.preferences = {
      cacheControl,
      acceptLanguage,
      prefer: request.headers.prefer?.toString(),
      isPretty: asksPretty(request),
    };
    this.origin = originOf(request);
  }

  get context(): AccessContext {
    return (this.checked ??= accessContext(
      this.client,
      this.declared,
      this.readerBy(refuseContradictions),
    ));
  }

  /** For a route that needs no user. A token's claims name one only if nothing else is missing. */
  get namesUser(): boolean {
    if ('x-kanta-user-id' in this.request.headers) return true;
    return this.claimed?.has('userId') === true && this.statedUser !== undefined;
  }

  /** For the record of a refusal, which may be because of what the headers say. */
  get statedUser(): StatedUser | undefined {
    return (
      attempt(() => this.context.values) ??
      attempt(() => statedUser(this.declared, this.readerBy(preferClaims)))
    );
  }

  private readerBy(withClaims: typeof preferClaims): FieldReader {
    const headers = contextHeadersOf(this.request);
    return this.claimed ? withClaims(this.claimed, headers) : headers;
  }
}

export function originOf({ id, callerAddress, method }: FastifyRequest): Origin {
  return { requestId: id, address: callerAddress, isHead: method === 'HEAD' };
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
