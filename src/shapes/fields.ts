import { isIP } from 'node:net';
import { Rule, type Shape } from './shape.js';

/** How a setting is read from an environment variable, and whether it names a file. */
export type FieldKind = 'text' | 'path' | 'yaml';

const kinds = new WeakMap<object, Map<string, FieldKind>>();

export function kindOf(shape: Shape, field: string): FieldKind {
  let prototype = shape.prototype as object | null;
  for (; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
    const kind = kinds.get(prototype)?.get(field);
    if (kind) return kind;
  }
  return 'yaml';
}

function textField(kind: FieldKind, pattern: RegExp, message: string): PropertyDecorator {
  return (prototype, field) => {
    const fields = kinds.get(prototype) ?? new Map<string, FieldKind>();
    kinds.set(prototype, fields.set(String(field), kind));
    // JSON Schema's patterns have no flags, and generated clients may match one against the whole text.
    const isPortable = pattern.flags === '' && pattern.source.startsWith('^');
    const schema = { type: 'string', ...(isPortable && { pattern: pattern.source }) };
    const holds = (value: unknown): boolean => typeof value === 'string' && pattern.test(value);
    Rule(holds, message, schema)(prototype, field);
  };
}

export function Text(pattern = /\S/, what = 'text (put a number in quotes)'): PropertyDecorator {
  return textField('text', pattern, `must be ${what}`);
}

/** A relative path starts from the settings file's folder. */
export function Path(): PropertyDecorator {
  return textField('path', /\S/, 'must be a path');
}

export function Oid(): PropertyDecorator {
  return Text(/^[0-2](\.(0|[1-9]\d*))+$/, 'a bare OID, such as 1.2.246.10.99999999.10.0');
}

export function Name(): PropertyDecorator {
  return Text(/^[\w.-]{1,64}$/, 'a name of up to 64 letters, digits, dots, hyphens or underscores');
}

export function Whole(min: number, max: number): PropertyDecorator {
  return Rule(
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
    `must be a whole number from ${min} to ${max}`,
    { type: 'integer', minimum: min, maximum: max },
  );
}

export function Flag(): PropertyDecorator {
  return Rule((value) => typeof value === 'boolean', 'must be true or false', { type: 'boolean' });
}

export function OneOf(values: readonly string[]): PropertyDecorator {
  return Rule((value) => values.includes(value as string), `must be one of ${values.join(', ')}`, {
    type: 'string',
    enum: [...values],
  });
}

export function ListOf(values?: readonly string[]): PropertyDecorator {
  const fits = (item: unknown): boolean =>
    typeof item === 'string' && (values?.includes(item) ?? true);
  return Rule(
    (value) => Array.isArray(value) && value.length > 0 && value.every(fits),
    `must be a list of one or more ${values ? `of ${values.join(', ')}` : 'texts'}`,
    { type: 'array', minItems: 1, items: { type: 'string', enum: values && [...values] } },
  );
}

/** Patient data and credentials cross a network only inside TLS. */
export function SafeUrl(): PropertyDecorator {
  return Rule(
    (value) => {
      const url = typeof value === 'string' ? URL.parse(value) : null;
      if (!url || url.username || url.password) return false;
      return url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url.hostname));
    },
    'must be an https URL without credentials (plain http only to a loopback address)',
    { type: 'string', pattern: '^https?://' },
  );
}

/** Such as `[10.0.0.7, 10.1.0.0/16]`. */
export function Addresses(): PropertyDecorator {
  const isRange = (text: unknown): boolean => {
    const [, address = '', bits = '0'] = /^([^/%]+)(?:\/(\d+))?$/.exec(String(text)) ?? [];
    return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
  };
  return Rule(
    (value) =>
      Array.isArray(value) && value.every((item) => typeof item === 'string' && isRange(item)),
    'must be a list of IP addresses or ranges, such as [10.0.0.7, 10.1.0.0/16]',
    { type: 'array', items: { type: 'string' } },
  );
}

export function isLoopback(host: string): boolean {
  return /^(localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/.test(host);
}
