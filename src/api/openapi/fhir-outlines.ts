// R4's own types would make schemas far longer than all the rest, so the document shows these outlines.
import type { Resource } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';

export interface OperationOutcome {
  resourceType: 'OperationOutcome';
  id?: string;
  issue: (Pick<Issue, 'severity' | 'code'> & {
    details: { coding?: Issue['codings']; text: string };
    diagnostics: string;
    expression?: string[];
  })[];
}

/** Follow a link as it is, with the same headers. */
export type Links = { relation: 'self' | 'previous' | 'next'; url: string }[];

/** Self-contained. Its profile is at `/fhir/StructureDefinition/MetaDataMedicationRequest`. */
export interface MedicationRequest extends Resource {
  resourceType: 'MedicationRequest';
  id: string;
  /** `stopped` means expired, not discontinued. */
  status: string;
}

export interface PrescriptionBundle {
  resourceType: 'Bundle';
  type: 'searchset';
  /** The matches on all pages. Warnings are not counted. @asType integer */
  total: number;
  link?: Links;
  entry?: (
    | { fullUrl?: string; resource: MedicationRequest; search: { mode: 'match' } }
    | { fullUrl?: string; resource: OperationOutcome; search: { mode: 'outcome' } }
  )[];
}

export interface AuditBundle extends Pick<PrescriptionBundle, 'resourceType' | 'type'> {
  /** Only when one page holds all. @asType integer */
  total?: number;
  link: Links;
  entry?: {
    fullUrl: string;
    resource: { resourceType: 'AuditEvent'; [element: string]: unknown };
    search: { mode: 'match' };
  }[];
}
