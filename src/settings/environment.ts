import { resolve } from 'node:path';
import { parse } from 'yaml';
import { isRecord, nestedShape, type Shape, type ShapeFault } from '../files/shape.js';
import { kindOf } from './fields.js';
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

/** Returns what is wrong, if anything. */
function assign(
  target: Record<string, unknown>,
  shape: Shape,
  [word, ...rest]: string[],
  text: string,
): string | undefined {
  const fields = Object.keys(new shape());
  const field = fields.find((name) => name.replace(/[A-Z]/g, '_$&').toUpperCase() === word);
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
  return isRecord(section) ? assign(section, inner, rest, text) : 'names no setting';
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
