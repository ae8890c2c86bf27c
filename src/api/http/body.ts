import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import type { PipeTransform } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { badField, errorCode, Failure } from '../../failures/failure.js';
import { parseJsonBody } from '../../fhir/json-body.js';
import type { Json } from '../../fhir/json.js';
import { type Pair, parseQueryString } from '../../search/parameters/query-string.js';
import type { Settings } from '../../settings/settings.js';

export const FORM = 'application/x-www-form-urlencoded';
export const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const JSON_TYPES = ['application/json', 'application/fhir+json'];
const UNPACKERS = new Map([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);
// Windows labels a CSV file as Excel's when Excel is installed.
const FILE_TYPES = [
  'text/csv',
  'text/plain',
  'text/tab-separated-values',
  'application/vnd.ms-excel',
  XLSX,
];

/**
 * A body is read by its pipe, so only after the guard has admitted the caller. Until then `@Body()`
 * holds this. Fastify's own parsers would read it before, and would round decimals.
 */
export class UnreadBody {
  constructor(
    private readonly reply: FastifyReply,
    private readonly limits: Settings['limits'],
  ) {}

  async json(): Promise<Json> {
    return parseJsonBody(this.ifJson(await this.bytes()));
  }

  /** For JSON that another thread parses. */
  async jsonBytes(): Promise<Buffer> {
    return this.ifJson(await this.bytes());
  }

  async optionalJson(): Promise<Json | undefined> {
    const bytes = await this.bytes();
    return bytes.length === 0 ? undefined : parseJsonBody(this.ifJson(bytes));
  }

  async form(): Promise<Pair[]> {
    const form = (await this.bytes()).toString().trim();
    if (form !== '' && this.type !== FORM) throw unsupportedType([FORM]);
    return parseQueryString(form);
  }

  /** JSON, or a file of patients. */
  async list(): Promise<{ bytes: Buffer; isFile: boolean }> {
    const bytes = await this.bytes(this.limits.listMegabytes * 2 ** 20);
    const isFile = FILE_TYPES.includes(this.type);
    if (isFile || JSON_TYPES.includes(this.type)) return { bytes, isFile };
    throw unsupportedType(['application/json', 'text/csv', 'text/plain', XLSX]);
  }

  private ifJson(bytes: Buffer): Buffer {
    if (JSON_TYPES.includes(this.type)) return bytes;
    throw unsupportedType(JSON_TYPES);
  }

  private get type(): string {
    const { headers } = this.reply.request;
    return (headers['content-type']?.split(';', 1)[0] ?? '').trim().toLowerCase();
  }

  /** The limit holds both as sent and unpacked. */
  async bytes(limit = this.limits.bodyKilobytes * 1024): Promise<Buffer> {
    const sent = await this.receive(limit);
    const encoding = this.reply.request.headers['content-encoding']?.trim().toLowerCase() ?? '';
    const field = 'Content-Encoding';
    if (/^(zstd|compress)$|,/.test(encoding))
      throw new Failure('unsupported-type', `${field} must be gzip, deflate or br.`, { field });
    // Some clients put the character set in this header.
    const unpack = UNPACKERS.get(encoding);
    if (!unpack || sent.length === 0) return sent;
    return unpack(sent, { maxOutputLength: limit }).catch((error: unknown) => {
      throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE'
        ? new Failure('too-large', `The body may unpack to at most ${limit} bytes.`)
        : badField(field, `is ${encoding}, but the body does not unpack`);
    });
  }

  private receive(limit: number): Promise<Buffer> {
    const { raw } = this.reply.request;
    return new Promise((resolve, reject) => {
      const declared = Number(raw.headers['content-length'] ?? 0);
      // Filled as it arrives: joining a large body at its end would hold up every other caller.
      let body = Buffer.allocUnsafe(declared <= limit ? declared : 0);
      let length = 0;
      const refuse = (): void => {
        this.reply.header('connection', 'close');
        reject(new Failure('too-large', `The body may have at most ${limit} bytes.`));
      };
      const giveUp = (): void => reject(new Failure('bad-request', 'The request was cut short.'));
      if (declared > limit) refuse();
      // The caller may have left while the guard was at work.
      if (raw.destroyed) giveUp();
      raw.on('data', (chunk: Buffer) => {
        const start = length;
        length += chunk.length;
        if (Math.max(length, declared) > limit) refuse();
        else {
          // Only a chunked body, whose length is not told, outgrows its room.
          if (length > body.length) body = Buffer.concat([body], Math.min(2 * length, limit));
          chunk.copy(body, start);
        }
      });
      raw.on('end', () => resolve(body.subarray(0, length)));
      raw.on('error', giveUp);
    });
  }
}

/** For a body that is not a DTO. */
export const BytesPipe: PipeTransform<UnreadBody> = { transform: (body) => body.bytes() };
export const JsonPipe: PipeTransform<UnreadBody> = { transform: (body) => body.json() };
export const JsonBytesPipe: PipeTransform<UnreadBody> = { transform: (body) => body.jsonBytes() };
export const OptionalJsonPipe: PipeTransform<UnreadBody> = {
  transform: (body) => body.optionalJson(),
};
export const FormPipe: PipeTransform<UnreadBody> = { transform: (body) => body.form() };

function unsupportedType(types: readonly string[]): Failure {
  const message = `Content-Type must be ${types.join(' or ')}.`;
  return new Failure('unsupported-type', message, { field: 'Content-Type' });
}
