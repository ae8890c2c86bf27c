import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../failures/command.js';
import { readText } from '../files/text.js';
import { type Json, JsonError, parseJson } from './json.js';

/** Reads JSON as people save it, from a file or from standard input (`-`). */
export function readJsonFile(path: string): Json {
  try {
    return parseJson(readText(path));
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new InputError(`${path === '-' ? 'Standard input' : path} is ${error.message}.`);
  }
}

/** The paths, with each folder replaced by the JSON files directly in it. Page 2 comes before page 10. */
export function jsonFilesIn(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const files = namesIn(path)?.filter((name) => /^[^.].*\.json$/i.test(name));
    if (files?.length === 0) throw new InputError(`${path} holds no .json files.`);
    const inOrder = files?.sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));
    return inOrder?.map((name) => join(path, name)) ?? path;
  });
}

/** Undefined for what is no readable folder. Reading it as a file then tells what is wrong. */
function namesIn(path: string): string[] | undefined {
  try {
    return path === '-' ? undefined : readdirSync(path);
  } catch {
    return undefined;
  }
}
