import { uuidUrl } from '../../fhir/bundle.js';
import {
  at,
  bareOid,
  extensionsOf,
  FHIR_ID,
  integerOf,
  listOf,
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
  /** Undefined when it names nobody. */
  subject: Subject | undefined;
  /** One that is beyond repair is withheld, but still tells whose its medicine is. */
  isReadable: boolean;
  /** All that another entry may call it, as `nameIn` spells it. */
  names: string[];
  links: Link[];
  findings: Findings;
}

export function draftOf(
  raw: Resource,
  digest: string,
  page: Page,
  { asked, hasStrangerEntry, allowance }: AnswerContext,
  { layout, findUnknown }: MappingRules,
): Draft {
  const findings = new Findings();
  const links = repairAndContain(raw, page.targets, allowance, findings, findUnknown);
  const known = kindOf(raw, layout);
  const kind = known ?? 'prescription';
  const isReadable = known !== undefined && (kind !== 'prescription' || saysAnything(raw));
  // Others may have a professional's identity code, or that of whoever fetched the medicine.
  const mayNamePatient =
    raw.resourceType === 'MedicationRequest' ||
    (raw.subject ?? raw.patient) !== undefined ||
    listOf(raw.contained).some((each) => at(each, 'resourceType') === 'Patient');
  const subject = mayNamePatient ? subjectOf(raw, asked, hasStrangerEntry, layout) : undefined;
  if (kind === 'prescription') settleMeaning(raw, layout, findings);
  else checkStatus(kind, raw, layout, findings);

  const { resourceType, meta } = raw;
  const sentId = textOf(raw.id) ?? '';
  const id = documentOidOf(raw, layout) ?? (FHIR_ID.test(sentId) ? sentId : contentId(raw));
  return {
    kind,
    isReadable,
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

export function medicineIdIn(continuum: string): string {
  return continuum.replace(/ -?\d+$/, '');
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
