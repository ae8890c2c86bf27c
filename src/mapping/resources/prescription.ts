import { listOf } from '../../fhir/elements.js';
import { isObject, type JsonObject, type Resource } from '../../fhir/json.js';
import { type Issue, isError } from '../../fhir/outcome.js';
import type { Prescription } from '../answer.js';
import { isOfList } from '../medication-list/kinds.js';
import type { Layout } from '../rules/layout.js';
import { dropVoidQuantity } from '../summary/quantity.js';
import { type CopyAllowance, repairAndContain } from './contain.js';
import type { Targets } from './entries.js';
import { Findings } from './findings.js';
import { idOf, setIdOf } from './ids.js';
import { subjectOf } from './patient.js';
import { checkMessageType, settleStatus } from './status.js';
import type { UnknownFinder } from './unknowns.js';

export interface MappingRules {
  layout: Layout;
  findUnknown: UnknownFinder;
  validate: (resource: Resource, profile?: string) => readonly Issue[];
}

/** What the prescriptions of one answer share. */
export interface AnswerContext {
  asked: ReadonlySet<string>;
  hasStrangerEntry: () => boolean;
  allowance: CopyAllowance;
}

export type Withheld = 'unreadable' | 'stranger' | 'untold' | 'listed';

/** Maps one MedicationRequest, or says why it can't be served. */
export function mapPrescription(
  raw: Resource,
  digest: string,
  targets: Targets,
  { asked, hasStrangerEntry, allowance }: AnswerContext,
  { layout, findUnknown, validate }: MappingRules,
): { prescription: Prescription; findings: Findings } | Withheld {
  // A stop would pass for a prescription, and a prescription would lack its stop.
  if (isOfList(raw, layout)) return 'listed';
  const findings = new Findings();
  repairAndContain(raw, targets, allowance, findings, findUnknown);
  if (!saysAnything(raw)) return 'unreadable';

  const subject = subjectOf(raw, asked, hasStrangerEntry, layout);
  if (subject.kind === 'stranger') return 'stranger';
  if (subject.kind === 'untold' && asked.size > 1) return 'untold';
  const patient = subject.kind === 'told' ? subject.patient : ([...asked][0] ?? null);
  if (subject.kind === 'untold') {
    const reading = patient === null ? '' : ' It is served as that of the patient asked for.';
    const message = `Kanta's answer does not tell whose prescription this is.${reading}`;
    findings.warn('required', 'MedicationRequest.subject', message);
  }

  settleMeaning(raw, layout, findings);
  claimProfile(raw, layout, findings);
  // The id and the metadata come first, as readers expect.
  const { resourceType, meta } = raw;
  const resource: Resource = { resourceType, id: '', meta, ...(raw as JsonObject) };
  const id = (resource.id = idOf(resource, layout, findings));
  addBreaches(validate(resource, 'MetaDataMedicationRequest'), findings);
  findings.attributeTo(id);
  const setId = setIdOf(resource, layout);
  return {
    prescription: { id, setId, patient, resource, digest, issues: findings.issues },
    findings,
  };
}

export function settleMeaning(request: Resource, layout: Layout, findings: Findings): void {
  settleStatus(request, layout, findings);
  checkMessageType(request, layout, findings);
  dropVoidQuantity(request, layout, findings);
  if (request.doNotPerform === true) {
    const message =
      'It says that the medicine is not to be given, which the profile does not explain.';
    findings.warn('business-rule', 'MedicationRequest.doNotPerform', message);
  }
}

/** With no id, medicine or dosage, there is nothing that a reader could act on or look up. */
export function saysAnything(request: Resource): boolean {
  const { identifier, medicationReference, medicationCodeableConcept, dosageInstruction } = request;
  return [identifier, medicationReference, medicationCodeableConcept, dosageInstruction].some(
    (element) => listOf(element).some(isObject),
  );
}

function claimProfile(request: Resource, { profile }: Layout, findings: Findings): void {
  const meta = request.meta ?? {};
  if (isObject(meta)) {
    const claimed = listOf(meta.profile);
    if (!claimed.includes(profile)) meta.profile = [...claimed, profile];
    request.meta = meta;
    return;
  }
  request.meta = { profile: [profile] };
  findings.warn(
    'structure',
    'MedicationRequest.meta',
    'The metadata cannot be read, so any restriction on disclosure to guardians is not known.',
  );
}

export function addBreaches(breaches: readonly Issue[], findings: Findings): void {
  if (breaches.length === 0) return;
  const explained = new Set(findings.issues.map(({ path }) => path));
  for (const breach of breaches) {
    if (!isError(breach) || explained.has(breach.path)) continue;
    findings.warn(breach.code, breach.path ?? 'MedicationRequest', breach.message);
  }
}
