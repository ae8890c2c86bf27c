import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Observable } from 'rxjs';
import { Failure } from '../../failures/failure.js';
import { type Json, JsonError, parseJson } from '../../fhir/json.js';
import { type Pair, parseQueryString } from '../../search/parameters/query-string.js';
import { Settings } from '../../settings/settings.js';

export const FORM = 'application/x-www-form-urlencoded';
export const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const JSON_TYPES = ['application/json', 'application/fhir+json'];
// Windows labels a CSV file as Excel's when Excel is installed.
const FILE_TYPES = [
  'text/csv',
  'text/plain',
  'text/tab-separated-values',
  'application/vnd.ms-excel',
  XLSX,
];

const PARSERS = { json: parseJsonBody, form: parseForm, list: parseList };
export type BodyFormat = keyof typeof PARSERS;
export const BodyFormat = Reflector.createDecorator<BodyFormat>();

/** Fastify's own parsers would read a body before the guard has run, and would round decimals. */
@Injectable()
export class BodyInterceptor implements NestInterceptor {
  constructor(
    private readonly settings: Settings,
    private readonly reflector: Reflector,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const http = context.switchToHttp();
    const request = http.getRequest<FastifyRequest>();
    const format = this.reflector.get(BodyFormat, context.getHandler());
    const { listMegabytes, bodyKilobytes } = this.settings.limits;
    const limit = format === 'list' ? listMegabytes * 2 ** 20 : bodyKilobytes * 1024;
    const bytes = await readBytes(request.raw, limit).catch((error: unknown) => {
      http.getResponse<FastifyReply>().header('connection', 'close');
      throw error;
    });
    const type = (request.headers['content-type']?.split(';', 1)[0] ?? '').trim().toLowerCase();
    request.body = PARSERS[format](bytes, type);
    return next.handle();
  }
}

function readBytes(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const refuse = (): void =>
      reject(new Failure('too-large', `The body may have at most ${limit} bytes.`));
    const giveUp = (): void => reject(new Failure('bad-request', 'The request was cut short.'));
    if (Number(request.headers['content-length']) > limit) refuse();
    // The caller may have left while the guard was at work.
    if (request.destroyed) giveUp();
    request.on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length <= limit) chunks.push(chunk);
      else refuse();
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', giveUp);
  });
}

function parseJsonBody(bytes: Buffer, type: string): Json {
  if (!JSON_TYPES.includes(type)) throw unsupportedType(JSON_TYPES);
  if (!isUtf8(bytes)) throw new Failure('bad-request', 'The body is not UTF-8.');
  try {
    return parseJson(bytes.toString());
  } catch (error) {
    throw error instanceof JsonError
      ? new Failure('bad-request', `The body is ${error.message}.`)
      : error;
  }
}

function parseForm(bytes: Buffer, type: string): Pair[] {
  const form = bytes.toString().trim();
  if (form !== '' && type !== FORM) throw unsupportedType([FORM]);
  return parseQueryString(form);
}

/** JSON, or the bytes of a file of patients. */
function parseList(bytes: Buffer, type: string): Json | Buffer {
  if (FILE_TYPES.includes(type)) return bytes;
  if (JSON_TYPES.includes(type)) return parseJsonBody(bytes, type);
  throw unsupportedType(['application/json', 'text/csv', 'text/plain', XLSX]);
}

function unsupportedType(types: readonly string[]): Failure {
  const message = `Content-Type must be ${types.join(' or ')}.`;
  return new Failure('unsupported-type', message, { field: 'Content-Type' });
}
