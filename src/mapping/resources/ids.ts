import { createHash } from 'node:crypto';
import { bareOid, identifierValues, sole } from '../../fhir/elements.js';
import { type Resource, stringifyJson } from '../../fhir/json.js';
import type { Layout } from '../rules/layout.js';
import type { Findings } from './findings.js';

// FHIR allows an id 64 characters.
const OID_FIT_FOR_ID = /^(?=.{1,64}$)\d+(?:\.\d+)+$/;

export function setIdOf(request: Resource, layout: Layout): string | null {
  const values = identifierValues(request.identifier, layout.identifierSystems.set);
  return sole(values.map(bareOid)) || null;
}

/** The document's bare OID, or else a digest of the mapped content, which is as stable. */
export function idOf(request: Resource, layout: Layout, findings: Findings): string {
  const oid = documentOidOf(request, layout);
  if (oid) return oid;
  findings.warn(
    'value',
    'MedicationRequest.id',
    'It has no single document OID that can be an id. Its id is made from its content, and a read does not find it.',
  );
  return contentId(request);
}

export function documentOidOf({ identifier }: Resource, layout: Layout): string | undefined {
  const oid = sole(identifierValues(identifier, layout.identifierSystems.document).map(bareOid));
  return oid && OID_FIT_FOR_ID.test(oid) ? oid : undefined;
}

export function contentId(request: Resource): string {
  const digest = createHash('sha256').update(stringifyJson({ ...request, id: undefined }));
  // Letters only, since hex digits can look like an identity code and be refused or masked as one.
  const letters = [...digest.digest().subarray(0, 24)].map((byte) => 0x61 + (byte % 26));
  return `content-${String.fromCharCode(...letters)}`;
}
