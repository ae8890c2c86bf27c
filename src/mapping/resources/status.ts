import { codingsOf, listOf, sole, textOf } from '../../fhir/elements.js';
import { isObject, type JsonObject, type Resource, stringifyJson } from '../../fhir/json.js';
import { FHIR_STATUSES, type Layout } from '../rules/layout.js';
import type { Findings } from './findings.js';

/** HL7's extension for a value as its sender wrote it. */
export const ORIGINAL_TEXT = 'http://hl7.org/fhir/StructureDefinition/originalText';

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
  const cause =
    request.status === undefined ? ' is missing' : `${quoted(given)} is not one of FHIR's`;
  findings.warn('code-invalid', PATH, `The status${cause}, and is served as unknown.`);
  if (request.status !== undefined) {
    const original = { url: ORIGINAL_TEXT, valueString: given || stringifyJson(request.status) };
    const beside = isObject(request._status) ? request._status : {};
    request._status = { ...beside, extension: [...listOf(beside.extension), original] };
  }
  request.status = 'unknown';
}

/** Null unless it is a prescription, a cancellation or a correction. */
export function knownMessageTypeOf(request: JsonObject, layout: Layout): string | null {
  const { prescriptionMessageType, cancellationMessageType, correctionMessageType } = layout;
  const known = [prescriptionMessageType, cancellationMessageType, correctionMessageType];
  const code = messageTypeOf(request, layout);
  return code !== null && known.includes(code) ? code : null;
}

/** The profile lets the message type be left out. One that is given must be one of its three. */
export function checkMessageType(request: Resource, layout: Layout, findings: Findings): void {
  if (request.statusReason === undefined || knownMessageTypeOf(request, layout) !== null) return;
  const code = messageTypeOf(request, layout) ?? '';
  findings.warn(
    'code-invalid',
    'MedicationRequest.statusReason',
    `The message type${quoted(code)} is not known to be a prescription, a cancellation or a correction.`,
  );
  if (quoted(code)) {
    findings.unknowns.push({ kind: 'code', name: `${layout.codeSystems.messageType}|${code}` });
  }
}

export function messageTypeOf(request: JsonObject, layout: Layout): string | null {
  const codings = codingsOf(request.statusReason);
  const ours = codings.filter(({ system }) => system === layout.codeSystems.messageType);
  return textOf(sole(ours.map(({ code }) => code)));
}

/** Only what looks like a code is quoted: anything else may be about the patient. */
function quoted(text: string): string {
  return /^(?:[a-z_-]{1,24}|\d{1,3})$/i.test(text) ? ` "${text}"` : '';
}
