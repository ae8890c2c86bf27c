import { Failure, type FailureKind, FAILURES } from '../../failures/failure.js';
import { failureOutcome, problemDetails } from '../http/error-body.js';
import { headerRefs, schemaRef } from './references.js';

const FORMATS = {
  Outcome: { type: 'application/fhir+json', schema: 'OperationOutcome', render: failureOutcome },
  Problem: { type: 'application/problem+json', schema: 'Problem', render: problemDetails },
};
const HEADER_OF_STATUS: Partial<Record<number, string>> = {
  401: 'WWW-Authenticate',
  429: 'Retry-After',
  503: 'Retry-After',
};
const KANTAS_RETRY_AFTER = {
  schema: { type: 'integer', minimum: 1 },
  description: 'Seconds to wait, when Kanta has asked for that.',
};
const EXAMPLE_REQUEST_ID = '7e570000-1234-4000-8000-000000000002';

/** One for each status. */
const EXAMPLES = [
  new Failure('bad-request', 'X-Kanta-Reason is required.', { field: 'X-Kanta-Reason' }),
  new Failure('unauthenticated', 'The API key is not known.', { field: 'Authorization' }),
  new Failure('forbidden', 'This route needs the scope "sync".', { field: 'Authorization' }),
  new Failure('not-found', 'There is no profile of that name.'),
  new Failure('conflict', 'Several prescriptions have this id. Search by _id to get them all.'),
  new Failure('gone', 'The matches have changed since the first page. Search again.'),
  new Failure('too-large', 'The body may have at most 1048576 bytes.'),
  new Failure('unsupported-type', 'Content-Type is not valid.', { field: 'Content-Type' }),
  new Failure('kanta-rejected', 'Kanta rejected the query.', { kantaCodes: [{ code: 'invalid' }] }),
  new Failure('rate-limited', 'This client may make 1000 requests a second.'),
  new Failure('internal', 'An unexpected error occurred.'),
  new Failure('not-configured', 'This profile is signed, and profiles.signingKeyFile is not set.'),
  new Failure('kanta-bad-answer', "Kanta's pages do not come to an end."),
  new Failure('circuit-open', 'Calls to Kanta are paused after repeated failures.'),
  new Failure('kanta-timeout', 'Kanta did not answer in time.'),
];

/** Each status in both formats, by names such as `Problem404`. */
export function errorResponses(): Record<string, object> {
  const responses = Object.entries(FORMATS).flatMap(([format, { type, schema, render }]) =>
    EXAMPLES.map((failure): [string, object] => {
      const { status } = failure;
      const headers = ['X-Request-Id', HEADER_OF_STATUS[status] ?? []].flat();
      const response = {
        description: causesOf(status),
        headers: {
          ...headerRefs(headers),
          ...(status === 502 ? { 'Retry-After': KANTAS_RETRY_AFTER } : {}),
        },
        content: {
          [type]: {
            schema: schemaRef(schema),
            example: render(failure, EXAMPLE_REQUEST_ID),
          },
        },
      };
      return [`${format}${status}`, response];
    }),
  );
  return Object.fromEntries(responses);
}

export function errorReference(path: string, status: string): object {
  return {
    $ref: `#/components/responses/${path.startsWith('/fhir/') ? 'Outcome' : 'Problem'}${status}`,
  };
}

function causesOf(status: number): string {
  return (Object.keys(FAILURES) as FailureKind[])
    .filter((kind) => FAILURES[kind][0] === status)
    .map((kind) => `${FAILURES[kind][2]} (\`${kind}\`).`)
    .join(' ');
}
