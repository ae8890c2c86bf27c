import { resolve } from 'node:path';
import { parse } from 'yaml';
import { isObject } from '../fhir/json.js';
import { kindOf } from '../shapes/fields.js';
import { nestedShape, type Shape, type ShapeFault } from '../shapes/shape.js';
import { Settings } from './settings.js';

// Two underscores, because Kubernetes fills KANTA_ADAPTER_PORT and the like for a service so named.
const PREFIX = 'KANTA_ADAPTER__';

/** Lays variables such as KANTA_ADAPTER__CACHE__TTL_SECONDS over the file's settings. */
export function applyEnvironment(
  plain: Record<string, unknown>,
  environment: NodeJS.ProcessEnv,
): ShapeFault[] {
  // Sorted, so that a whole section is set before a field within it.
  const names = Object.keys(environment).filter((name) => name.startsWith(PREFIX));
  return names.sort().flatMap((name) => {
    const words = name.slice(PREFIX.length).split('__');
    const message = assign(plain, Settings, words, environment[name] ?? '');
    return message ? [{ path: name, message }] : [];
  });
}

/** What Kubernetes sets for each service, whose name may begin like ours. */
const SERVICE_LINK = /_SERVICE_(HOST|PORT(_\w+)?)$|_PORT_\d+_(TCP|UDP|SCTP)(_[A-Z]+)?$/;

/** Variables that look like ours, but are spelt so that nothing reads them. */
export function misspeltVariables(environment: NodeJS.ProcessEnv): ShapeFault[] {
  return Object.entries(environment).flatMap(([name, value = '']) => {
    const rest = /^KANTA[_-]*ADAPTER[_-]+(.*)/i.exec(name)?.[1];
    if (!rest || name.startsWith(PREFIX)) return [];
    if (SERVICE_LINK.test(name) || /^(tcp|udp|sctp):\/\//.test(value)) return [];
    const words = wordsFor(Settings, lettersOf(rest));
    if (words) return [{ path: name, message: `is ignored: write ${PREFIX}${words.join('__')}` }];
    const [section = ''] = rest.toLowerCase().split(/[_.-]/);
    const message = `is ignored: it names no setting, and ours begin with ${PREFIX}`;
    const endsLikeOurs = longFieldsOf(Settings).some((field) =>
      lettersOf(rest).endsWith(lettersOf(field)),
    );
    return endsLikeOurs || Object.hasOwn(new Settings(), section) ? [{ path: name, message }] : [];
  });
}

/** The levels of the setting whose name has these letters and digits. */
function wordsFor(shape: Shape, letters: string): string[] | undefined {
  for (const field of Object.keys(new shape())) {
    if (!letters.startsWith(lettersOf(field))) continue;
    const [, index = '', rest = ''] = /^(\d*)(.*)/.exec(letters.slice(field.length)) ?? [];
    const inner = nestedShape(shape, field);
    const below = index + rest === '' ? [] : inner && wordsFor(inner, rest);
    if (below) return [wordOf(field), index, ...below].filter(Boolean);
  }
  return undefined;
}

/** Names of several words, such as ttlSeconds. One word, such as `key`, may well be someone else's. */
function longFieldsOf(shape: Shape): string[] {
  return Object.keys(new shape()).flatMap((field) => {
    const inner = nestedShape(shape, field);
    return inner ? longFieldsOf(inner) : /[A-Z]/.test(field) ? [field] : [];
  });
}

function lettersOf(name: string): string {
  return name.toUpperCase().replace(/[^A-Z\d]/g, '');
}

function wordOf(field: string): string {
  return field.replace(/[A-Z]/g, '_$&').toUpperCase();
}

/** Returns what is wrong, if anything. */
function assign(
  target: Record<string, unknown>,
  shape: Shape,
  [word, ...rest]: string[],
  text: string,
): string | undefined {
  const fields = Object.keys(new shape());
  const field = fields.find((name) => wordOf(name) === word);
  if (!field) return 'names no setting';
  if (rest.length === 0) return assignValue(target, shape, field, text);

  const inner = nestedShape(shape, field);
  if (!inner) return 'names no setting';
  const index = /^\d+$/.test(rest[0] ?? '') ? Number(rest.shift()) : undefined;
  let section = (target[field] ??= index === undefined ? {} : []);
  if (index !== undefined) {
    if (!Array.isArray(section) || index > section.length) return 'names no item of a list';
    section = (section as unknown[])[index] ??= {};
  }
  return isObject(section) ? assign(section, inner, rest, text) : 'names no setting';
}

function assignValue(
  target: Record<string, unknown>,
  shape: Shape,
  field: string,
  text: string,
): string | undefined {
  // A secret and its file are two ways to give one setting, and the variable wins over both.
  Reflect.deleteProperty(target, field.endsWith('File') ? field.slice(0, -4) : `${field}File`);
  const kind = kindOf(shape, field);
  try {
    if (kind === 'yaml') target[field] = parse(text, { logLevel: 'error' });
    else target[field] = kind === 'path' && text ? resolve(text) : text;
    return undefined;
  } catch {
    return 'is not valid YAML or JSON';
  }
}
