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
