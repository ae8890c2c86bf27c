import type { OperationOutcome, OperationOutcomeIssue } from 'fhir/r4.js';
import type { KantaCodes } from '../failures/failure.js';
import type { Fhir, Resource } from './json.js';

/** One finding, shown as an OperationOutcome issue or in a summary's `issues`. */
export interface Issue {
  severity: 'fatal' | 'error' | 'warning' | 'information';
  /** From https://hl7.org/fhir/R4/valueset-issue-type.html. */
  code: string;
  /** Plain words. It names elements and rules, and never repeats an identity code or a name. */
  message: string;
  /** A FHIRPath, such as `MedicationRequest.dosageInstruction[0].timing`, or a request's field. */
  path?: string;
  /** The id of the prescription that it is about. */
  prescription?: string;
  codings?: KantaCodes;
}

export function isError(issue: Issue): boolean {
  return issue.severity === 'error' || issue.severity === 'fatal';
}

const NOTHING_FOUND: Issue = {
  severity: 'information',
  code: 'informational',
  message: 'No issues were found.',
};

export function operationOutcome(issues: readonly Issue[]): Resource {
  // FHIR demands at least one issue.
  const listed = issues.length > 0 ? issues : [NOTHING_FOUND];
  return {
    resourceType: 'OperationOutcome',
    issue: listed.map(outcomeIssue),
  } satisfies Fhir<OperationOutcome>;
}

function outcomeIssue({
  severity,
  code,
  message,
  path,
  prescription,
  codings,
}: Issue): Fhir<OperationOutcomeIssue> {
  const text = prescription ? `Prescription ${prescription}: ${message}` : message;
  return {
    severity,
    code: code as OperationOutcomeIssue['code'],
    details: { ...(codings?.length ? { coding: codings } : {}), text },
    diagnostics: text,
    ...(path ? { expression: [path] } : {}),
  };
}
