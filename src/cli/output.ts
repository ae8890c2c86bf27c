import { stringifyJson } from '../fhir/json.js';
import { clearProgress } from './progress.js';

/** A result, for standard output. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(stringifyJson(value, 2));
}

/** A message, for standard error. */
export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}
