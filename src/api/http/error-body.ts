import { type Failure, FAILURES } from '../../failures/failure.js';
import type { Resource } from '../../fhir/json.js';
import { type Issue, operationOutcome } from '../../fhir/outcome.js';

/** For routes under /fhir. */
export function failureOutcome({ kind, message, details }: Failure, requestId: string): Resource {
  const issues: Issue[] = [
    {
      severity: 'error',
      code: FAILURES[kind][1],
      message,
      path: details.field,
      codings: details.kantaCodes,
    },
    { severity: 'information', code: 'informational', message: `Request id: ${requestId}` },
  ];
  return operationOutcome(issues);
}

/** RFC 9457 problem details, for all other routes. */
export function problemDetails(
  { kind, status, message, details }: Failure,
  requestId: string,
): object {
  return {
    type: `urn:kanta-adapter:problem:${kind}`,
    title: FAILURES[kind][2],
    status,
    detail: message,
    field: details.field,
    errors: details.faults?.map(({ path, message: detail }) => ({ field: path, detail })),
    kantaCodes: details.kantaCodes?.length ? details.kantaCodes : undefined,
    requestId,
  };
}
