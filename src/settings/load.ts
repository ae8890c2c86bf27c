import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, SetupError } from '../failures/command.js';
import { isObject } from '../fhir/json.js';
import { readText } from '../files/text.js';
import { readYaml } from '../files/yaml.js';
import { kindOf } from '../shapes/fields.js';
import { checkShape, nestedShape, REQUIRED, type Shape, type ShapeFault } from '../shapes/shape.js';
import { conflictsIn } from './conflicts.js';
import { applyEnvironment } from './environment.js';
import { Settings } from './settings.js';

/** Reads the settings file, if any, then the environment, then the secrets' files. */
export function loadSettings(file?: string, environment = process.env): Settings {
  const plain = file === undefined ? {} : readSetupFile(file, Settings);
  const folder = file === undefined ? process.cwd() : dirname(resolve(file));
  const early = [
    ...applyEnvironment(plain, environment),
    ...readFiles(plain, Settings, folder, ''),
  ];
  const { value: settings, faults } = checkShape(Settings, plain);
  // Without a file, what is missing says more of the command line than of the settings.
  const isFileForgotten = file === undefined && faults.some(({ message }) => message === REQUIRED);
  const found = early.length > 0 ? early : faults;
  refuseFaults('The settings', found, isFileForgotten ? askForFile() : undefined);
  refuseFaults('The settings', conflictsIn(settings));

  const { storage, kanta, server } = settings;
  storage.url = storage.url.replace(
    /^sqlite:(?:\/\/)?(.*)/,
    (_, path: string) => `sqlite:${resolve(folder, path)}`,
  );
  kanta.baseUrl = kanta.baseUrl.replace(/\/+$/, '');
  server.publicUrl = server.publicUrl?.replace(/\/+$/, '');
  return settings;
}

/** Reads YAML that the service cannot start without. */
export function readSetupFile(file: string, shape: Shape): Record<string, unknown> {
  try {
    const plain = readYaml(file) ?? {};
    dropEmptySections(plain, shape);
    if (isObject(plain)) return plain;
  } catch (error) {
    throw error instanceof InputError ? new SetupError(error.message) : error;
  }
  throw new SetupError(`${file} must hold "name: value" pairs.`);
}

/** A section whose lines are all commented out is null in YAML, and means the defaults. */
function dropEmptySections(plain: unknown, shape: Shape): void {
  if (!isObject(plain)) return;
  for (const [field, value] of Object.entries(plain)) {
    const inner = nestedShape(shape, field);
    if (inner && value === null) Reflect.deleteProperty(plain, field);
    else if (inner) for (const item of [value].flat()) dropEmptySections(item, inner);
  }
}

function askForFile(): string {
  const here = ['adapter.yaml', 'adapter.yml', 'adapter.json'].find((name) => existsSync(name));
  const advice = here ? `Add --config ${here}` : 'Give one with --config FILE';
  return `No settings file was read, only the environment. ${advice}, or set KANTA_ADAPTER_CONFIG.`;
}

export function refuseFaults(
  subject: string,
  faults: readonly ShapeFault[],
  advice?: string,
): void {
  if (faults.length === 0) return;
  const lines = faults.map(({ path, message }) => `\n  ${path} ${message}`);
  throw new SetupError(`${subject} cannot be used:${lines.join('')}${advice ? `\n${advice}` : ''}`);
}

/** Makes each path absolute, and fills each secret `x` from the file that `xFile` names. */
function readFiles(plain: unknown, shape: Shape, folder: string, prefix: string): ShapeFault[] {
  if (!isObject(plain)) return [];
  const known = new shape();
  return Object.entries(plain).flatMap(([field, value]) => {
    const inner = nestedShape(shape, field);
    if (inner && Array.isArray(value)) {
      return value.flatMap((item, at) =>
        readFiles(item, inner, folder, `${prefix}${field}[${at}].`),
      );
    }
    if (inner) return readFiles(value, inner, folder, `${prefix}${field}.`);
    if (kindOf(shape, field) !== 'path' || typeof value !== 'string' || !value) return [];

    const file = resolve(folder, value);
    plain[field] = file;
    const secret = field.replace(/File$/, '');
    if (secret === field || !(secret in known)) return [];
    if (secret in plain)
      return [{ path: prefix + field, message: `cannot stand beside ${secret}` }];
    try {
      plain[secret] = readText(file).trim();
      return [];
    } catch (error) {
      return [{ path: prefix + field, message: `is wrong: ${(error as Error).message}` }];
    }
  });
}
