import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Failure } from '../../failures/failure.js';

const METHODS_WITH_BODY = ['POST', 'PUT', 'DELETE', 'PATCH', 'OPTIONS'];

/** Routes take bodies as bytes. On Node 20, Fastify's own reader costs more than a whole cache hit. */
export function turnOffBodyParsing(fastify: FastifyInstance): void {
  for (const method of METHODS_WITH_BODY)
    fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
}

/** Sets `request.body` to the body's bytes. */
export function readBody(
  request: FastifyRequest,
  reply: FastifyReply,
  limit: number,
  done: (error?: Error) => void,
): void {
  const { raw } = request;
  const chunks: Buffer[] = [];
  let length = 0;
  let isOver = false;
  const finish = (error?: Error): void => {
    if (isOver) return;
    isOver = true;
    if (error) reply.header('connection', 'close');
    else request.body = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    done(error);
  };
  const refuse = (): void =>
    finish(new Failure('too-large', `The body may have at most ${limit} bytes.`));

  if (Number(raw.headers['content-length']) > limit) refuse();
  raw.on('data', (chunk: Buffer) => {
    length += chunk.length;
    if (length > limit) refuse();
    else if (!isOver) chunks.push(chunk);
  });
  raw.on('end', finish);
  raw.on('error', () => finish(new Failure('bad-request', 'The request was cut short.')));
}
