import { stringifyJson } from '../fhir/json.js';

/** A result, for standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(stringifyJson(value, 2));
}

/** A message or progress, for standard error. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}
