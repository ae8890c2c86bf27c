import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { stringifyJson } from '../../fhir/json.js';
import type { Disclosure } from '../../prescriptions/prescriptions.service.js';
import type { Log } from '../../telemetry/log.js';

export const FHIR_JSON = 'application/fhir+json; charset=utf-8';
export const PLAIN_JSON = 'application/json; charset=utf-8';
export const FHIR_NDJSON = 'application/fhir+ndjson; charset=utf-8';

export function sendJson(
  reply: FastifyReply,
  status: number,
  value: unknown,
  type = PLAIN_JSON,
): void {
  void reply
    .code(status)
    .type(type)
    .send(Buffer.from(stringifyJson(value)));
}

export function sendDisclosure(reply: FastifyReply, disclosure: Disclosure, type: string): void {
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
  void (isUnchanged ? reply.code(304).send() : reply.code(200).type(type).send(body));
}

/** After the first byte, a failure can only cut the connection, so the answer never looks whole. */
export async function sendStream(
  reply: FastifyReply,
  chunks: AsyncGenerator<Buffer | string>,
  type: string,
  log: Log,
): Promise<void> {
  // Up to here a failure is still an ordinary error answer.
  const first = await chunks.next();
  async function* all(): AsyncGenerator<Buffer | string> {
    if (!first.done) yield first.value;
    try {
      yield* chunks;
    } catch (error) {
      log.error('A streamed answer was cut short', error, { requestId: reply.request.id });
      throw error;
    }
  }
  void reply
    .code(200)
    .type(type)
    .send(Readable.from(all(), { objectMode: false }));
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
