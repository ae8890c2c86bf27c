import { codingsOf, sole, textOf } from '../fhir/elements.js';
import type { JsonObject, Resource } from '../fhir/json.js';
import type { Findings } from './findings.js';
import { FHIR_STATUSES, type Layout } from './layout.js';

const PATH = 'MedicationRequest.status';

export function settleStatus(request: Resource, layout: Layout, findings: Findings): void {
  const given = textOf(request.status) ?? '';
  const status = layout.statusOfCode.get(given) ?? given;
  if (status !== given) findings.repaired('status', PATH, `Code ${given} was read as ${status}.`);
  if (FHIR_STATUSES.includes(status)) {
    request.status = status;
    if (layout.validityOfStatus.has(status)) return;
    findings.warn('code-invalid', PATH, `The profile gives no meaning to the status ${status}.`);
    findings.unknowns.push({ kind: 'code', name: `${PATH}|${status}` });
    return;
  }
  // Only what looks like a code is quoted: anything else may be about the patient.
  const quoted = /^(?:[a-z_-]{1,24}|\d{1,3})$/i.test(given) ? ` "${given}"` : '';
  const cause = request.status === undefined ? ' is missing' : `${quoted} is not one of FHIR's`;
  findings.warn('code-invalid', PATH, `The status${cause}, and is served as unknown.`);
  request.status = 'unknown';
}

export function messageTypeOf(request: JsonObject, layout: Layout): string | null {
  const codings = codingsOf(request.statusReason);
  const ours = codings.filter(({ system }) => system === layout.codeSystems.messageType);
  return textOf(sole(ours.map(({ code }) => code)));
}
