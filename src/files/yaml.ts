import { parseDocument } from 'yaml';
import { InputError } from '../failures/command.js';
import { readText } from './text.js';

/** Reads YAML, and so JSON too. An error gives the line but not its text, which may be a secret. */
export function readYaml(path: string): unknown {
  const document = parseDocument(readText(path).replace(/\r\n?/g, '\n'), { prettyErrors: true });
  const [error] = document.errors;
  if (error) {
    const cause = error.code.toLowerCase().replaceAll('_', ' ');
    throw new InputError(
      `${path} is not valid YAML: ${cause} on line ${error.linePos?.[0].line ?? 1}.`,
    );
  }
  return document.toJS();
}
