import { pipeline, Readable } from 'node:stream';
import { promisify, types } from 'node:util';
import { constants, createGzip, gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest, onSendHookHandler } from 'fastify';
import Negotiator from 'negotiator';
import { isIndented } from '../../fhir/indent.js';
import { INDENT } from '../../search/views/indented-view.js';
import type { Workers } from '../../workers/workers.js';

/** A smaller body fits one packet as it is. */
const COMPRESS_FROM_BYTES = 1024;

/** The cache hands out the same Buffer for each hit, so its gzip is made once and goes when it does. */
const gzips = new WeakMap<Buffer, Promise<Buffer>>();

/** Fastify's `onSend` hook, which every answer passes: HEAD, `_pretty` and gzip. */
export function representing(workers: Workers): onSendHookHandler {
  return (request, reply, payload, done) => {
    const body = bodyFor(request, reply, payload, workers);
    if (types.isPromise(body)) body.then((packed) => done(null, packed), done);
    else done(null, body);
  };
}

function bodyFor(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  workers: Workers,
): unknown {
  // A stream that fails before its first byte comes here again, as an error.
  reply.header('vary', 'accept-encoding').removeHeader('content-encoding');
  if (request.method === 'HEAD') {
    // The length and the warnings would tell of the data. A stream has no length.
    reply.removeHeader('warning');
    return Readable.from([]);
  }
  if (!isWhole(payload) || !asksPretty(request) || !isJson(reply) || isIndented(payload))
    return encoded(request, reply, payload);
  // Indentation is not worth failing an answer that has been recorded.
  const pretty = workers.run(INDENT, payload, payload.length).catch(() => payload);
  return pretty.then((body) => encoded(request, reply, body));
}

function encoded(request: FastifyRequest, reply: FastifyReply, body: unknown): unknown {
  const isLarge = isWhole(body) ? body.length >= COMPRESS_FROM_BYTES : body instanceof Readable;
  if (!isLarge || !acceptsGzip(request)) return body;

  reply.header('content-encoding', 'gzip');
  if (isWhole(body)) return gzipOnce(Buffer.isBuffer(body) ? body : Buffer.from(body));
  // A failure destroys the gzip stream too, and Fastify then cuts the connection.
  return pipeline(body as Readable, createGzip({ flush: constants.Z_SYNC_FLUSH }), () => undefined);
}

function isWhole(body: unknown): body is Buffer | string {
  return typeof body === 'string' || Buffer.isBuffer(body);
}

export function asksPretty({ url }: FastifyRequest): boolean {
  return /[?&]_pretty=true(&|$)/.test(url);
}

function isJson(reply: FastifyReply): boolean {
  return /[/+]json\b/.test(String(reply.getHeader('content-type')));
}

function acceptsGzip({ headers }: FastifyRequest): boolean {
  return (
    headers['accept-encoding'] !== undefined &&
    new Negotiator({ headers }).encoding(['gzip', 'identity']) === 'gzip'
  );
}

function gzipOnce(body: Buffer): Promise<Buffer> {
  // Copied, because zlib's result would keep a whole 16 kB chunk alive.
  const packed = gzips.get(body) ?? promisify(gzip)(body).then((bytes) => Buffer.from(bytes));
  gzips.set(body, packed);
  return packed;
}
