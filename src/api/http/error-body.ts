import { type Failure, FAILURES, type KantaCodes } from '../../failures/failure.js';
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

/** RFC 9457 problem details. They never repeat an identity code. */
export interface Problem {
  /** @pattern ^urn:kanta-adapter:problem:[a-z-]+$ */
  type: string;
  title: string;
  /** @asType integer */
  status: number;
  detail: string;
  /** The header, parameter or body field at fault. */
  field?: string;
  errors?: { field: string; detail: string }[];
  kantaCodes?: KantaCodes;
  requestId: string;
}

/** For all other routes. */
export function problemDetails(
  { kind, status, message, details }: Failure,
  requestId: string,
): Problem {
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
