import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import { checkFormat, notAcceptable } from '../../search/parameters/format.js';
import { parseQueryString } from '../../search/parameters/query-string.js';
import type { RawQuery } from './dto.pipe.js';

/** JSON and NDJSON by any of their names, or anything at all. */
const SERVED = /json|^(application|\*)\/\*$/i;
const OTHER_VERSION = /fhirVersion\s*=\s*(?!\s*"?4\.0\b)/i;

/** Refuses a FHIR request that cannot take R4 in JSON: https://hl7.org/fhir/R4/http.html#mime-type */
@Injectable()
export class FormatGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { url, query, headers } = context.switchToHttp().getRequest<FastifyRequest>();
    if (!url.startsWith('/fhir/')) return true;
    const { text } = query as RawQuery;
    const formats = text.includes('_format=')
      ? parseQueryString(text).filter(([name, value]) => name === '_format' && value !== '')
      : [];
    for (const [, format] of formats) checkFormat(format);
    // `_format` is for clients that cannot set the header, so it overrides it.
    if (formats.length > 0 || !headers.accept || takesJson(headers.accept)) return true;
    throw notAcceptable('Accept');
  }
}

function takesJson(header: string): boolean {
  const ranges = header.split(',').filter((range) => !OTHER_VERSION.test(range));
  const types = new Negotiator({ headers: { accept: ranges.join() } }).mediaTypes();
  return types.some((type) => SERVED.test(type));
}
