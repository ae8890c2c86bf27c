import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import {
  type AccessContext,
  accessContext,
  decodeHeader,
  type FieldReader,
} from '../../access/context.js';
import type { Origin } from '../../audit/record.js';
import { badField, Failure } from '../../failures/failure.js';
import { type Json, JsonError, parseJson } from '../../fhir/json.js';
import { printable } from '../../files/shape.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';
import { type Pair, parseQueryString } from '../../search/parameters/query-string.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import type { Client } from '../../settings/settings.js';
import type { Trail } from './access.js';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** The caller's own id is kept if it is fit for a log. A UUID's digits can mimic an identity code. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  const isFit =
    typeof given === 'string' &&
    (UUID.test(given) || (/^[\w.:-]{1,64}$/.test(given) && !holdsIdentityCode(given)));
  return isFit ? given : randomUUID();
}

export function trailOf(request: FastifyRequest): Trail {
  return (request.trail ??= {});
}

export function originOf({ id, socket }: FastifyRequest): Origin {
  return { requestId: id, address: socket.remoteAddress };
}

export function clientOf(request: FastifyRequest): Client {
  const { client } = trailOf(request);
  if (!client) throw new Error('The route needs a client, but its access rule admits others.');
  return client;
}

export function contextOf(
  request: FastifyRequest,
  { contextFields }: RequestLayout,
): AccessContext {
  return (trailOf(request).context ??= accessContext(
    clientOf(request),
    contextFields,
    contextHeadersOf(request),
  ));
}

export function contextHeadersOf({ headers, raw }: FastifyRequest): FieldReader {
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

/** For routes that call neither Kanta nor show its data: the user is recorded if one is named. */
export function optionalContextOf(
  request: FastifyRequest,
  layout: RequestLayout,
): AccessContext | undefined {
  return 'x-kanta-user-id' in request.headers ? contextOf(request, layout) : undefined;
}

export function queryPairsOf({ url }: FastifyRequest): Pair[] {
  const start = url.indexOf('?');
  return start === -1 ? [] : parseQueryString(url.slice(start + 1));
}

/** A query string of single options. An unknown one is refused, since ignoring it could mislead. */
export function optionsOf<Name extends string>(
  request: FastifyRequest,
  known: readonly Name[],
): Partial<Record<Name, string>> {
  const options: Partial<Record<string, string>> = {};
  for (const [name, value] of queryPairsOf(request)) {
    if (!known.includes(name as Name)) {
      throw badField(
        printable(name),
        `is not a parameter of this route (known: ${known.join(', ') || 'none'})`,
      );
    }
    if (name in options) throw badField(name, 'may be given only once');
    if (value !== '') options[name] = value;
  }
  return options;
}

/** A route's only option, which is on unless the query string turns it off. */
export function isOn(request: FastifyRequest, option: string): boolean {
  const value = optionsOf(request, [option])[option] ?? 'true';
  if (value !== 'true' && value !== 'false') throw badField(option, 'must be true or false');
  return value === 'true';
}

export function mediaTypeOf({ headers }: FastifyRequest): string {
  return (headers['content-type']?.split(';', 1)[0] ?? '').trim().toLowerCase();
}

const NO_BODY = Buffer.alloc(0);

export function bytesOf({ body }: FastifyRequest): Buffer {
  return Buffer.isBuffer(body) ? body : NO_BODY;
}

export const JSON_TYPES = ['application/json', 'application/fhir+json'];

export function unsupportedType(types: readonly string[]): Failure {
  const message = `Content-Type must be ${types.join(' or ')}.`;
  return new Failure('unsupported-type', message, { field: 'Content-Type' });
}

export function jsonOf(request: FastifyRequest): Json {
  if (!JSON_TYPES.includes(mediaTypeOf(request))) throw unsupportedType(JSON_TYPES);
  const bytes = bytesOf(request);
  if (!isUtf8(bytes)) throw new Failure('bad-request', 'The body is not UTF-8.');
  try {
    return parseJson(bytes.toString());
  } catch (error) {
    throw error instanceof JsonError
      ? new Failure('bad-request', `The body is ${error.message}.`)
      : error;
  }
}
