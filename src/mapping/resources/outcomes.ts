import { OWN_OUTCOME_ID } from '../../fhir/bundle.js';
import { at, codingsOf, listOf, textOf, textsOf } from '../../fhir/elements.js';
import type { Json, Resource } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import { requiredCodes } from '../../fhir/r4.js';
import { maskIdentityCodes } from '../../finland/identity-code.js';

const MAX_TEXT_LENGTH = 1000;

/** An OperationOutcome entry as warnings. One that reports a failure marks the answer incomplete. */
export function warningsOf(outcome: Resource): Issue[] {
  const issues = listOf(outcome.issue);
  const isOurs = outcome.id === OWN_OUTCOME_ID;
  return (issues.length > 0 ? issues : [null]).map((issue) => warningOf(issue, isOurs));
}

function warningOf(issue: Json, isOurs: boolean): Issue {
  const text = quoted(at(issue, 'details', 'text')) ?? quoted(at(issue, 'diagnostics'));
  const path = quoted(textsOf(at(issue, 'expression'))[0]);
  const codings = codingsOf(at(issue, 'details'))
    .map(({ system, code }) => ({
      system: quoted(system),
      code: quoted(typeof code === 'number' ? String(code) : code),
    }))
    .filter(({ code }) => code !== undefined);
  const [, prescription, ours] = /^(?:Prescription (\S+): )?(.+)$/s.exec(text ?? '') ?? [];
  return {
    severity: 'warning',
    code: codeOf(issue),
    message: isOurs && ours ? ours : `Kanta reports: ${text ?? 'an issue without a text.'}`,
    ...(path ? { path } : {}),
    ...(isOurs && prescription ? { prescription } : {}),
    ...(codings.length > 0 ? { codings } : {}),
  };
}

function codeOf(issue: Json): string {
  const severity = at(issue, 'severity');
  // A severity that can't be read may have been an error.
  if (severity !== 'warning' && severity !== 'information') return 'incomplete';
  const code = textOf(at(issue, 'code')) ?? '';
  return requiredCodes('OperationOutcome.issue.code')?.has(code) ? code : 'processing';
}

function quoted(element: Json | undefined): string | undefined {
  const text = maskIdentityCodes(textOf(element) ?? '').trim();
  return text.slice(0, MAX_TEXT_LENGTH) || undefined;
}
