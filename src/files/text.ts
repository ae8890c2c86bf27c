import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../failures/command.js';

// Windows-1252's bytes 0x80 to 0x9f. Some Node releases decode that code page as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252,
 * the code page of Finnish Windows. `name` is what errors call the text.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  if (isZip(bytes)) {
    throw new InputError(`${name} is a workbook or a zip file. Save it as CSV or plain text.`);
  }
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf && bytes[2] === 0x11) {
    throw new InputError(`${name} is an old .xls workbook, or has a password. Save it as CSV.`);
  }
  const marked = markedEncoding(bytes);
  const text = tryDecode(bytes, marked ?? 'utf-8') ?? (marked ? undefined : windows1252(bytes));
  if (text === undefined || text.includes('\0')) {
    throw new InputError(`${name} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.`);
  }
  return text;
}

export function isZip([first, second, third]: Uint8Array): boolean {
  return first === 0x50 && second === 0x4b && third === 3;
}

let filesRead: Set<string> | undefined;

/** The absolute paths of the files that `work`, which must be synchronous, reads. */
export function filesReadBy(work: () => void): Set<string> {
  const files = (filesRead = new Set<string>());
  try {
    work();
    return files;
  } finally {
    filesRead = undefined;
  }
}

/** Reads a file, or standard input for `-`. */
export function readBytes(path: string): Buffer {
  filesRead?.add(resolve(path));
  try {
    return readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file',
      EISDIR: 'it is a folder',
      EACCES: `permission is denied${process.getuid ? ` to user ${process.getuid()}` : ''}`,
    };
    throw new InputError(`${path} cannot be read: ${causes[code] ?? code}.`);
  }
}

export function readText(path: string): string {
  return decodeText(readBytes(path), path);
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Undefined when the bytes also hold UTF-8 letters: either reading would then garble some. */
function windows1252(bytes: Uint8Array): string | undefined {
  const latin1 = Buffer.from(bytes).toString('latin1');
  if (/\xc3[\x84\x85\x96\xa4\xa5\xb6]/.test(latin1)) return undefined;
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}
