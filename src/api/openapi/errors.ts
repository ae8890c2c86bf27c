import { Failure, type FailureKind, FAILURES } from '../../failures/failure.js';
import { failureOutcome, problemDetails } from '../http/error-body.js';
import { headerRefs, schemaRef } from './references.js';

const FORMATS = {
  Outcome: { type: 'application/fhir+json', schema: 'OperationOutcome', render: failureOutcome },
  Problem: { type: 'application/problem+json', schema: 'Problem', render: problemDetails },
};
const HEADERS: Partial<Record<number, object>> = {
  401: headerRefs(['WWW-Authenticate']),
  429: headerRefs(['Retry-After']),
  502: {
    'Retry-After': { schema: { type: 'integer' }, description: 'If Kanta has asked for it.' },
  },
  503: headerRefs(['Retry-After']),
};
const EXAMPLE_REQUEST_ID = '7e570000-1234-4000-8000-000000000002';

/** Each status in both formats, by names such as `Problem404`. */
export function errorResponses(): Record<string, object> {
  const responses: Record<string, object> = {};
  const failures = Object.entries(FAILURES);
  for (const [kind, [status, , title]] of failures) {
    const causes = failures.filter(([, [other]]) => other === status);
    const description = causes.map(([name, [, , cause]]) => `${cause} (\`${name}\`).`).join(' ');
    const headers = { ...headerRefs(['X-Request-Id']), ...HEADERS[status] };
    for (const [format, { type, schema, render }] of Object.entries(FORMATS)) {
      const example = render(new Failure(kind as FailureKind, `${title}.`), EXAMPLE_REQUEST_ID);
      const content = { [type]: { schema: schemaRef(schema), example } };
      responses[`${format}${status}`] ??= { description, headers, content };
    }
  }
  return responses;
}

export function errorReference(path: string, status: string): object {
  const format = path.startsWith('/fhir/') ? 'Outcome' : 'Problem';
  return { $ref: `#/components/responses/${format}${status}` };
}
