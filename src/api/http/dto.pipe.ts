import {
  type ArgumentMetadata,
  type CanActivate,
  type ExecutionContext,
  Injectable,
  type PipeTransform,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { isDto, isOptional } from '../../dto/dto.js';
import { badField, badFields } from '../../failures/failure.js';
import { isObject } from '../../fhir/json.js';
import { isFormatParameter } from '../../search/parameters/format.js';
import { type Pair, parseQueryString } from '../../search/parameters/query-string.js';
import { checkShape, printable, type Shape } from '../../shapes/shape.js';
import type { UnreadBody } from './body.js';

/** The router leaves the query string unread, since it could not refuse a bad one. */
export type RawQuery = Record<'text', string>;

/**
 * Gives `@Body()` and `@Query()` their checked DTO, or a query without one as pairs. Nest's own
 * ValidationPipe would round decimals, and quote an unknown field's name, which may be patient data.
 */
@Injectable()
export class DtoPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type === 'body' && isDto(metatype))
      return (value as UnreadBody).json().then((json) => checkedDto(metatype, json));
    if (type !== 'query') return value;
    const pairs = pairsOf(value);
    return isDto(metatype) ? checkedOptions(metatype, pairs) : pairs;
  }
}

/** For routes that take no query, and whose answer could mislead if one were ignored. */
@Injectable()
export class NoQueryGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { query } = context.switchToHttp().getRequest<FastifyRequest>();
    optionsOf(pairsOf(query), {});
    return true;
  }
}

export function checkedDto<T extends object>(shape: Shape<T>, plain: unknown): T {
  const { value, faults } = checkShape(shape, withoutBlanks(shape, plain));
  if (faults.length > 0) throw badFields(faults);
  return value;
}

export function checkedOptions<T extends object>(shape: Shape<T>, pairs: readonly Pair[]): T {
  return checkedDto(shape, optionsOf(pairs, { ...(new shape() as object) }));
}

function pairsOf(query: unknown): Pair[] {
  return parseQueryString((query as RawQuery).text).filter((pair) => !isFormatParameter(pair));
}

/** Generated clients write null or an empty list for an optional field that was not set. */
function withoutBlanks(shape: Shape, plain: unknown): unknown {
  if (!isObject(plain)) return plain;
  const given = Object.entries(plain).filter(([field, value]) => {
    const isBlank = value === null || (Array.isArray(value) && value.length === 0);
    return !isBlank || !isOptional(shape, field);
  });
  return Object.fromEntries(given);
}

/** An option is read as a number or a flag where its default is one. An empty one is left out. */
function optionsOf(pairs: readonly Pair[], defaults: Record<string, unknown>): object {
  const options: Record<string, unknown> = {};
  for (const [name, text] of pairs) {
    if (!Object.hasOwn(defaults, name)) {
      const known = Object.keys(defaults).join(', ') || 'none';
      throw badField(printable(name), `is not a parameter of this route (known: ${known})`);
    }
    if (name in options) throw badField(name, 'may be given only once');
    if (text !== '') options[name] = readLike(defaults[name], text);
  }
  return options;
}

function readLike(model: unknown, text: string): unknown {
  if (typeof model === 'number' && /^\d+$/.test(text)) return Number(text);
  return typeof model === 'boolean' && /^(true|false)$/.test(text) ? text === 'true' : text;
}
