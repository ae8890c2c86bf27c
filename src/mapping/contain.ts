import { at, copyOf, distinct, listOf, textOf } from '../fhir/elements.js';
import { isObject, isResource, type Json, type JsonObject, type Resource } from '../fhir/json.js';
import { type RepairObserver, repairResource } from '../fhir/repair.js';
import type { Namesakes, Targets } from './entries.js';
import type { Findings } from './findings.js';
import type { UnknownFinder } from './unknowns.js';

/** A real prescription refers to six. The limit stops a long chain being copied into each one. */
const MAX_CONTAINED = 100;
const FHIR_ID = /^[A-Za-z0-9.-]{1,64}$/;

interface Link {
  reference: JsonObject;
  text: string;
  path: string;
  target?: Resource;
}

/**
 * Repairs a prescription and copies into it what it refers to. Local ids mean something only
 * inside the resource that came with them, so each reference is first tied to its target, and ids
 * are settled last. Returns the entries that an ambiguous subject might have meant.
 */
export function repairAndContain(
  request: Resource,
  targets: Targets,
  findings: Findings,
  findUnknown: UnknownFinder,
): Namesakes[] {
  const contained: Json[] = [];
  const links: Link[] = [];
  const copies = new Map<Resource, Resource>();
  const candidates: Namesakes[] = [];
  const observer: RepairObserver = {
    repaired: (kind, path, message) => findings.repaired(kind, path, message),
    sawModifierExtension: (path) =>
      findings.warn('extension', path, 'An unknown modifier extension may change the meaning.'),
    visited(type, element, path) {
      const unknown = findUnknown(type, element);
      if (unknown) findings.unknowns.push(unknown);
      if (type !== 'Reference' || typeof element.reference !== 'string') return;
      links.push({ reference: element, text: element.reference, path: path() });
    },
  };

  function add(resource: Json): void {
    const path =
      resource === request
        ? 'MedicationRequest'
        : `MedicationRequest.contained[${contained.push(resource) - 1}]`;
    if (!isResource(resource)) return;
    repairResource(resource, resource.resourceType, path, observer);
    if (resource !== request) liftMeta(resource, request, path, findings);
    if (resource.contained === undefined) return;
    const inner = listOf(resource.contained);
    if (resource !== request) delete resource.contained;
    for (const each of inner) add(each);
  }

  function addWithTargets(holder: Resource): void {
    const [firstLink, firstOwn] = [links.length, contained.length];
    add(holder);
    const own = byId(contained.slice(holder === request ? firstOwn : firstOwn + 1));
    for (const link of links.slice(firstLink)) {
      const locals = link.text === '#' ? [holder] : localTargets(link.text, own);
      const entries = targets.get(link.text);
      if (locals.length + (entries?.size ?? 0) === 1) {
        link.target = locals[0] ?? copied([...(entries?.values() ?? [])][0]);
      } else if (entries && link.path.startsWith('MedicationRequest.subject')) {
        candidates.push(entries);
      }
    }
  }

  function copied(entry: Resource | undefined): Resource | undefined {
    if (entry && !copies.has(entry) && contained.length < MAX_CONTAINED) {
      const copy = copyOf(entry);
      copies.set(entry, copy);
      addWithTargets(copy);
    }
    return entry && copies.get(entry);
  }

  addWithTargets(request);
  settleIds(contained, links);
  for (const { reference, path, target } of links) {
    if (target) reference.reference = target === request ? '#' : `#${textOf(target.id) ?? ''}`;
    else findings.warn('not-found', path, 'The reference leads to no single resource to include.');
  }
  if (contained.length > 0) request.contained = contained;
  return candidates;
}

function byId(resources: readonly Json[]): Map<string, Resource[]> {
  const index = new Map<string, Resource[]>();
  for (const resource of resources) {
    if (!isResource(resource) || typeof resource.id !== 'string') continue;
    const namesakes = index.get(resource.id);
    if (namesakes) namesakes.push(resource);
    else index.set(resource.id, [resource]);
  }
  return index;
}

/** By `#1`, or by `Medication/1` where the sender contained a resource but kept its reference. */
function localTargets(text: string, own: Map<string, Resource[]>): Resource[] {
  if (text.startsWith('#')) return own.get(text.slice(1)) ?? [];
  const slash = text.indexOf('/');
  const namesakes = own.get(text.slice(slash + 1)) ?? [];
  return namesakes.filter(({ resourceType }) => resourceType === text.slice(0, slash));
}

/** Each keeps its id if it can. A reference that led nowhere must not come to lead somewhere. */
function settleIds(contained: readonly Json[], links: readonly Link[]): void {
  const taken = new Set<string>();
  for (const { text, target } of links) {
    if (!target) taken.add(text.slice(text.startsWith('#') ? 1 : text.indexOf('/') + 1));
  }
  const unnamed: Resource[] = [];
  for (const resource of contained) {
    if (!isResource(resource)) continue;
    const { id } = resource;
    if (typeof id === 'string' && FHIR_ID.test(id) && !taken.has(id)) taken.add(id);
    else unnamed.push(resource);
  }
  let number = 1;
  for (const resource of unnamed) {
    while (taken.has(`contained-${number}`)) number += 1;
    resource.id = `contained-${number++}`;
  }
}

/** A contained resource has no version of its own, and its labels are its container's (dom-4, dom-5). */
function liftMeta(resource: Resource, request: Resource, path: string, findings: Findings): void {
  if (!isObject(resource.meta)) return;
  const { versionId, lastUpdated, security, ...rest } = resource.meta;
  if ((versionId ?? lastUpdated ?? security) === undefined) return;
  if (security !== undefined) {
    const labels = distinct([...listOf(at(request, 'meta', 'security')), ...listOf(security)]);
    request.meta = { ...(isObject(request.meta) ? request.meta : {}), security: [...labels] };
  }
  if (Object.keys(rest).length > 0) resource.meta = rest;
  else delete resource.meta;
  findings.repaired(
    'contained-meta',
    `${path}.meta`,
    "A contained resource's version was dropped, and its security labels moved to the prescription.",
  );
}
