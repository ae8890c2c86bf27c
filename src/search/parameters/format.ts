import { JSON_FORMAT } from '../../dto/fhir.dto.js';
import { Failure } from '../../failures/failure.js';
import type { Pair } from './query-string.js';

/** FHIR clients may add these to any request, a link included. They choose no data. */
export function isFormatParameter([name, value]: Pair): boolean {
  return name === '_pretty' || (name === '_format' && (value === '' || JSON_FORMAT.test(value)));
}

export function checkFormat(format: string): void {
  if (!JSON_FORMAT.test(format)) throw notAcceptable('_format');
}

export function notAcceptable(field: 'Accept' | '_format'): Failure {
  const message = `Only FHIR R4 in JSON is served, so ${field} must allow application/fhir+json.`;
  return new Failure('not-acceptable', message, { field });
}
