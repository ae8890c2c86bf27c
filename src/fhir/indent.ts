import { parseJson, stringifyJson } from './json.js';

/** JSON for people, with its decimals' digits. */
export function indented(json: string | Buffer): Buffer {
  return Buffer.from(`${stringifyJson(parseJson(json.toString()), 2)}\n`);
}

/** Of our own JSON, only what is indented ends in a line break. */
export function isIndented(json: string | Buffer): boolean {
  return json.includes('\n', json.length - 1);
}
