import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { map, type Observable } from 'rxjs';
import type { Disclosure } from '../../prescriptions/prescriptions.service.js';

/** Says in the headers where a disclosure is from and how old it is, and answers a matching ETag with 304. */
@Injectable()
export class DisclosureInterceptor implements NestInterceptor<Disclosure> {
  intercept(context: ExecutionContext, next: CallHandler<Disclosure>): Observable<unknown> {
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    return next.handle().pipe(map((disclosure) => bodyToSend(reply, disclosure)));
  }
}

function bodyToSend(reply: FastifyReply, disclosure: Disclosure): Buffer | undefined {
  const { body, etag, source, ageSeconds, isStale, warnings } = disclosure;
  const status = source === 'kanta' ? 'fwd=miss' : isStale ? 'hit; detail=stale' : 'hit';
  reply
    .header('cache-status', `kanta-adapter; ${status}`)
    .header('age', ageSeconds)
    .header('etag', etag);
  if (warnings.length > 0) reply.header('warning', warningHeader(disclosure));

  const { method, headers } = reply.request;
  // A stale answer is always sent whole, because its warning is in the body.
  const isUnchanged = method !== 'POST' && !isStale && matchesEtag(headers['if-none-match'], etag);
  if (!isUnchanged) return body;
  reply.code(304).removeHeader('content-type');
  return undefined;
}

function matchesEtag(ifNoneMatch: string | undefined, etag: string): boolean {
  const opaque = (tag: string): string => tag.trim().replace(/^W\//, '');
  return ifNoneMatch?.split(',').some((tag) => ['*', opaque(etag)].includes(opaque(tag))) ?? false;
}

const MAX_WARNINGS_TOLD = 5;

/** A single resource has no place for an OperationOutcome. */
function warningHeader({ warnings }: Disclosure): string {
  const texts = warnings
    .slice(0, MAX_WARNINGS_TOLD)
    .map(({ path, message }) => (path ? `${path}: ${message}` : message));
  if (warnings.length > texts.length)
    texts.push('There are more warnings. Search by _id to see all.');
  return texts
    .map((text) => `199 kanta-adapter "${text.slice(0, 300).replace(/[^ -~]|["\\]/g, "'")}"`)
    .join(', ');
}
