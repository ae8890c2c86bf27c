import { uuidUrl } from '../../fhir/bundle.js';
import {
  at,
  bareOid,
  extensionsOf,
  FHIR_ID,
  integerOf,
  readsAsOid,
  sole,
  textOf,
  valueOf,
} from '../../fhir/elements.js';
import type { Json, JsonObject, Resource } from '../../fhir/json.js';
import type { ListDocument } from '../answer.js';
import { type Link, repairAndContain } from '../resources/contain.js';
import type { Page } from '../resources/entries.js';
import { Findings } from '../resources/findings.js';
import { contentId, documentOidOf, setIdOf } from '../resources/ids.js';
import { type Subject, subjectOf } from '../resources/patient.js';
import {
  type AnswerContext,
  type MappingRules,
  saysAnything,
  settleMeaning,
} from '../resources/prescription.js';
import type { Layout } from '../rules/layout.js';
import { kindOf } from './kinds.js';

/** A repaired entry, before the others have told whose it is. */
export interface Draft extends Omit<ListDocument, 'patient' | 'continuum' | 'issues'> {
  /** Its own word on its medicine. */
  continuum: string | undefined;
  subject: Subject;
  /** All that another entry may call it, as `nameIn` spells it. */
  names: string[];
  links: Link[];
  findings: Findings;
}

/** Undefined for one that is beyond repair. */
export function draftOf(
  raw: Resource,
  digest: string,
  page: Page,
  { asked, hasStrangerEntry, allowance }: AnswerContext,
  { layout, findUnknown }: MappingRules,
): Draft | undefined {
  const findings = new Findings();
  const links = repairAndContain(raw, page.targets, allowance, findings, findUnknown);
  const kind = kindOf(raw, layout);
  if (!kind || (kind === 'prescription' && !saysAnything(raw))) return undefined;
  // A stranger's Patient entry may be what a subject means, but most entries have no subject.
  const hasSubject = raw.resourceType === 'MedicationRequest' || raw.subject !== undefined;
  const subject = subjectOf(raw, asked, () => hasSubject && hasStrangerEntry(), layout);
  if (kind === 'prescription') settleMeaning(raw, layout, findings);
  else checkStatus(kind, raw, layout, findings);

  const { resourceType, meta } = raw;
  const sentId = textOf(raw.id) ?? '';
  const id = documentOidOf(raw, layout) ?? (FHIR_ID.test(sentId) ? sentId : contentId(raw));
  return {
    kind,
    id,
    setId: setIdOf(raw, layout),
    // Kanta writes `urn:oid:` before a UUID too, which is no valid URL.
    fullUrl: readsAsOid(id) ? `urn:oid:${id}` : uuidUrl(`${resourceType}/${id}`),
    resource: Object.assign({ resourceType, id, meta }, raw as JsonObject, { id }),
    digest,
    continuum: continuumOf(raw, layout),
    subject,
    names: [id, sentId, page.fullUrls.get(raw) ?? ''].map(nameIn).filter((name) => name !== ''),
    links,
    findings,
  };
}

/** The id in a fullUrl or a reference, however that is written. */
export function nameIn(url: string): string {
  return bareOid(url.replace(/\/_history\/.*/, '').replace(/^.*\//, ''));
}

/** The medicine's id and part, as one text. */
export function continuumOf(resource: Resource, { extensions, parts }: Layout): string | undefined {
  const valuesOf = (urls: string[]): (Json | undefined)[] =>
    extensionsOf(resource, extensions.continuum)
      .flatMap((each) => extensionsOf(each, urls))
      .map(valueOf);
  const id = sole(
    valuesOf(parts.medicineId).map((identifier) => bareOid(textOf(at(identifier, 'value')) ?? '')),
  );
  const part = sole(valuesOf(parts.medicineIdPart).map(integerOf));
  return id && typeof part === 'number' ? `${id} ${part}` : undefined;
}

function checkStatus(
  kind: Draft['kind'],
  resource: Resource,
  layout: Layout,
  findings: Findings,
): void {
  const status = textOf(resource.status) ?? '';
  const warn = (message: string): void =>
    findings.warn('code-invalid', `${resource.resourceType}.status`, message);
  if (kind === 'stop' && !layout.stopStatuses.has(status))
    warn('It is not known whether a stop with this status is in force.');
  if (kind === 'dispensation' && status !== 'completed')
    warn('The dispensation is not completed, so the medicine may not have been handed over.');
}
