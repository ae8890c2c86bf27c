import { at, listOf, textOf } from '../../elements.js';
import { isObject, isResource, type Json, type Resource } from '../../json.js';
import { isResourceType } from '../../r4.js';
import type { Scope } from './scope.js';
import type { Walk } from './walk.js';

/** A resource that a reference points to. */
export interface Target {
  resource: Resource;
  scope: Scope;
  /** Its position in `contained`, unless it is the scope's root. */
  position?: number;
}

const TYPE_AND_ID =
  /(?:^|\/)([A-Z][A-Za-z]{1,40})\/([A-Za-z0-9.-]{1,64})(?:\/_history\/[A-Za-z0-9.-]{1,64})?$/;

/** Each reference of an entry is joined to its fullUrl, so a longer one could stall the service. */
export const MAX_FULL_URL_LENGTH = 2000;

export function isAbsoluteUrl(url: string): boolean {
  return /^[a-z][a-z0-9+.-]*:./i.test(url);
}

/** The parts of a URL such as `https://ehr.example/fhir/Patient/1`, or of `Patient/1`. */
export function restfulParts(url: string): { base: string; type: string; id: string } | undefined {
  const match = TYPE_AND_ID.exec(url);
  const [, type = '', id = ''] = match ?? [];
  return match && isResourceType(type) ? { base: url.slice(0, match.index), type, id } : undefined;
}

/** Finds a contained resource, its container, or an entry of the same Bundle. It calls no server. */
export function resolve(reference: string, walk: Walk, scope = walk.scope): Target | undefined {
  if (reference.startsWith('#')) {
    const position = scope.contained.get(reference);
    const resource = reference === '#' ? scope.root : listOf(scope.root.contained)[position ?? -1];
    return isResource(resource) ? { resource, scope, position } : undefined;
  }
  if (!scope.entry) return undefined;
  const { bundle, fullUrl } = scope.entry;
  if (fullUrl.length > MAX_FULL_URL_LENGTH) return undefined;
  bundle.entryPositions ??= entryPositions(bundle);
  const position = bundle.entryPositions.get(absoluteUrl(reference, fullUrl)) ?? -1;
  const resource = at(listOf(bundle.root.entry)[position], 'resource');
  if (!isResource(resource)) return undefined;
  const trail = [...bundle.trail, 'entry', position, 'resource'];
  return { resource, scope: walk.scopeOf(resource, trail, bundle) };
}

export function targetOf(reference: Json, walk: Walk): Target | undefined {
  const url = isObject(reference) ? reference.reference : undefined;
  return typeof url === 'string' ? resolve(url, walk) : undefined;
}

/** The type that a Reference itself names, in its URL or else in `type`. */
export function statedType(reference: Json): string | undefined {
  const type =
    restfulParts(textOf(at(reference, 'reference')) ?? '')?.type ?? textOf(at(reference, 'type'));
  return type !== null && isResourceType(type) ? type : undefined;
}

/** https://hl7.org/fhir/R4/bundle.html#references */
function absoluteUrl(reference: string, fullUrl: string): string {
  if (isAbsoluteUrl(reference)) return reference;
  // R4 gives `Patient/{uuid}` no meaning here, but HL7's validator reads it as `urn:uuid:{uuid}`.
  if (fullUrl.startsWith('urn:uuid:')) return `urn:uuid:${restfulParts(reference)?.id ?? ''}`;
  const base = restfulParts(fullUrl)?.base;
  return base ? `${base}/${reference}` : reference;
}

function entryPositions({ root }: Scope): Map<string, number | null> {
  const positions = new Map<string, number | null>();
  listOf(root.entry).forEach((entry, position) => {
    const fullUrl = textOf(at(entry, 'fullUrl'));
    if (fullUrl === null) return;
    const version = textOf(at(entry, 'resource', 'meta', 'versionId'));
    for (const url of version === null ? [fullUrl] : [fullUrl, `${fullUrl}/_history/${version}`])
      positions.set(url, positions.has(url) ? null : position);
  });
  return positions;
}
