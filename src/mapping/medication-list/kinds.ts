import { at, extensionsOf, listOf, textsOf } from '../../fhir/elements.js';
import type { Json, Resource } from '../../fhir/json.js';
import type { DocumentKind } from '../answer.js';
import { knownMessageTypeOf, messageTypeOf } from '../resources/status.js';
import type { Layout } from '../rules/layout.js';

// A stop comes first, so that one which also claims to be a prescription is none.
const KINDS: DocumentKind[] = ['stop', 'prescription', 'dispensation', 'list', 'provenance'];

const KIND_OF_TYPE: Partial<Record<string, DocumentKind>> = {
  MedicationDispense: 'dispensation',
  List: 'list',
  Provenance: 'provenance',
};

/** Which of the medication list's profiles a resource claims, in any version. */
function listProfileOf(
  resource: Json | undefined,
  { listProfiles }: Layout,
): DocumentKind | undefined {
  const claimed = textsOf(at(resource, 'meta', 'profile')).map((url) => url.replace(/\|.*/, ''));
  return KINDS.find((kind) => claimed.some((url) => listProfiles[kind].includes(url)));
}

/** By its profile, or by an extension that only the list's stops and Lists have. */
export function isOfList(resource: Json | undefined, layout: Layout): boolean {
  const { stopDate, continuum } = layout.extensions;
  const signs = at(resource, 'resourceType') === 'List' ? continuum : stopDate;
  return listProfileOf(resource, layout) !== undefined || extensionsOf(resource, signs).length > 0;
}

export function isMedicationList(bundles: readonly Json[], layout: Layout): boolean {
  return bundles.some((bundle) =>
    listOf(at(bundle, 'entry')).some((entry) => isOfList(at(entry, 'resource'), layout)),
  );
}

/** Any sign of a stop makes a MedicationRequest one. Undefined for one with no sign of what it is. */
export function kindOf(resource: Resource, layout: Layout): DocumentKind | undefined {
  if (resource.resourceType !== 'MedicationRequest') return KIND_OF_TYPE[resource.resourceType];
  const profile = listProfileOf(resource, layout);
  const isStop =
    profile === 'stop' ||
    messageTypeOf(resource, layout) === layout.stopMessageType ||
    extensionsOf(resource, layout.extensions.stopDate).length > 0;
  if (isStop) return 'stop';
  return profile === 'prescription' || knownMessageTypeOf(resource, layout)
    ? 'prescription'
    : undefined;
}
