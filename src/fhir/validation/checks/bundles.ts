import { at, listOf, textOf } from '../../elements.js';
import { isObject, isResource, type Json, type JsonObject, type Resource } from '../../json.js';
import { PRIMITIVES } from './primitives.js';
import { isAbsoluteUrl, MAX_FULL_URL_LENGTH, resolve, restfulParts } from './resolution.js';
import type { Walk } from './walk.js';

const PAGING_RELATIONS = new Set(['first', 'previous', 'prev', 'next', 'last']);
const PAGED_TYPES = new Set(['searchset', 'history']);
/** Their entries may hold resources that have no identity yet. */
const EXCHANGE_TYPES = new Set(['batch', 'transaction', 'batch-response', 'transaction-response']);

/** The rules that R4 states for a Bundle in prose: https://hl7.org/fhir/R4/bundle.html */
export function checkBundle(bundle: Json, walk: Walk): void {
  if (!isObject(bundle)) return;
  const type = textOf(bundle.type) ?? '';
  const relations = new Set<string>();
  forEachIn(bundle, 'link', walk, ({ relation }) => {
    if (typeof relation !== 'string') return;
    const isPaging = PAGING_RELATIONS.has(relation);
    if (isPaging && !PAGED_TYPES.has(type))
      walk.error('invalid', `Only a searchset or a history may have a ${relation} link.`);
    else if ((isPaging || relation === 'self') && relations.has(relation))
      walk.error('duplicate', `A Bundle may have only one ${relation} link.`);
    relations.add(relation);
  });
  forEachIn(bundle, 'entry', walk, (entry) => {
    const resource = isResource(entry.resource) ? entry.resource : undefined;
    const fullUrl = textOf(entry.fullUrl);
    // A patch's fullUrl names what it changes.
    const isPatch = at(entry, 'request', 'method') === 'PATCH';
    const fault = fullUrl && fullUrlFault(fullUrl, isPatch ? undefined : resource);
    if (fullUrl && fullUrl.length > MAX_FULL_URL_LENGTH)
      walk.warn(
        'too-costly',
        "fullUrl is too long for its entry's references to be checked.",
        'fullUrl',
      );
    if (fault) walk.error('value', `fullUrl ${fault}.`, 'fullUrl');
    if (resource && entry.fullUrl === undefined && !EXCHANGE_TYPES.has(type))
      walk.error('required', 'fullUrl is required outside a batch or a transaction.', 'fullUrl');
    if (type === 'searchset') checkSearchEntry(at(entry, 'search', 'mode'), resource, walk);
  });
}

function forEachIn(
  bundle: JsonObject,
  key: string,
  walk: Walk,
  check: (item: JsonObject) => void,
): void {
  listOf(bundle[key]).forEach((item, index) => {
    walk.trail.push(key, index);
    if (isObject(item)) check(item);
    walk.trail.length -= 2;
  });
}

function fullUrlFault(fullUrl: string, resource: Resource | undefined): string | undefined {
  if (!isAbsoluteUrl(fullUrl)) return 'must be an absolute URL';
  const urnType = /^urn:(uuid|oid):/.exec(fullUrl)?.[1];
  if (urnType) return PRIMITIVES.get(urnType)?.(fullUrl);
  const named = /^https?:/.test(fullUrl) && restfulParts(fullUrl);
  if (!named || !resource) return undefined;
  const agrees = named.type === resource.resourceType && named.id === resource.id;
  return agrees ? undefined : "must end in its resource's type and id";
}

function checkSearchEntry(
  mode: Json | undefined,
  resource: Resource | undefined,
  walk: Walk,
): void {
  if (!resource) {
    walk.error('required', 'An entry of a searchset must have a resource.', 'resource');
  } else if (mode === 'outcome' && resource.resourceType !== 'OperationOutcome') {
    walk.error('invalid', 'An outcome must be an OperationOutcome.', 'resource');
  } else if ((mode === 'match' || mode === 'include') && resource.id === undefined) {
    walk.error('required', 'A resource that a search has found must have an id.', 'resource');
  }
}

/** https://hl7.org/fhir/R4/documents.html#content */
const HELD_BY_DOCUMENT =
  /^Composition\.(?:subject|encounter|author|attester\.party|custodian|event\.detail|(?:section\.)+(?:author|focus|entry))$/;

/** Checks a Reference that stands in a Bundle's entry against the other entries. */
export function checkEntryReference(value: Json, walk: Walk): void {
  const bundle = walk.scope.entry?.bundle.root;
  const reference = bundle && textOf(at(value, 'reference'));
  if (!reference || reference.startsWith('#')) return;
  const target = resolve(reference, walk)?.resource;
  const named = restfulParts(reference);
  if (target && named && named.type !== target.resourceType) {
    walk.error('value', 'The reference names another type than that of the entry it points to.');
  } else if (!target && bundle.type === 'document' && HELD_BY_DOCUMENT.test(walk.elementPath())) {
    const isOwnComposition = at(listOf(bundle.entry)[0], 'resource') === walk.resource;
    if (isOwnComposition)
      walk.error('not-found', 'The reference must point to exactly one entry of the document.');
  }
}
