import { parseJson, stringifyJson } from './json.js';

/** JSON for people, with its decimals' digits. */
export function indented(json: string | Buffer): Buffer {
  return Buffer.from(`${stringifyJson(parseJson(json.toString()), 2)}\n`);
}
