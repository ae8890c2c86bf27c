import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import type { Issue } from '../../fhir/outcome.js';
import { Disclosure } from '../../prescriptions/prescriptions.service.js';

/**
 * Sends a `Disclosure` with its source and age, or 304 for a matching ETag. An interceptor could do
 * this, but on Node 20 Nest's chain of them takes about a quarter off the rate of cache hits.
 */
export class DisclosingAdapter extends FastifyAdapter {
  override reply(
    reply: FastifyReply,
    result: unknown,
    status?: number,
  ): ReturnType<FastifyAdapter['reply']> {
    return super.reply(
      reply,
      result instanceof Disclosure ? bodyToSend(reply, result) : result,
      status,
    );
  }
}

function bodyToSend(reply: FastifyReply, disclosure: Disclosure): Buffer | undefined {
  const { rendering, source, ageSeconds, outcome } = disclosure;
  const isStale = outcome === 'stale';
  const { body, etag, warnings = [] } = rendering;
  const status = source === 'kanta' ? 'fwd=miss' : isStale ? 'hit; detail=stale' : 'hit';
  reply
    .header('cache-status', `kanta-adapter; ${status}`)
    .header('age', ageSeconds)
    .header('etag', etag);
  if (warnings.length > 0) reply.header('warning', warningHeader(warnings));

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
function warningHeader(warnings: readonly Issue[]): string {
  const texts = warnings
    .slice(0, MAX_WARNINGS_TOLD)
    .map(({ path, message }) => (path ? `${path}: ${message}` : message));
  if (warnings.length > texts.length)
    texts.push('There are more warnings. Search by _id to see all.');
  return texts
    .map((text) => `199 kanta-adapter "${text.slice(0, 300).replace(/[^ -~]|["\\]/g, "'")}"`)
    .join(', ');
}
