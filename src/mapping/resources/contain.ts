import { at, copyOf, distinct, FHIR_ID, listOf, textOf } from '../../fhir/elements.js';
import {
  isObject,
  isResource,
  type Json,
  type JsonObject,
  type Resource,
  stringifyJson,
} from '../../fhir/json.js';
import { type RepairObserver, repairResource } from '../../fhir/repair.js';
import type { Targets } from './entries.js';
import type { Findings } from './findings.js';
import type { UnknownFinder } from './unknowns.js';

/** A real prescription refers to six. The limit stops a long chain being copied into each one. */
const MAX_CONTAINED = 100;

const NAMES_AN_ENTRY =
  /^(List\.entry\[\d+\]\.item|Provenance\.target\[\d+\]|MedicationDispense\.authorizingPrescription\[\d+\])$/;

/**
 * Stops one large entry being copied into thousands of small prescriptions. A prescription may
 * always take in ten times its own size, and beyond that they share a reserve.
 */
export class CopyAllowance {
  private characters = 1_000_000;
  private credited: Resource | undefined;

  take(characters: number, request: Resource): boolean {
    // Measuring costs time, so it waits until the reserve is used up.
    if (characters > this.characters && this.credited !== request) {
      this.credited = request;
      this.characters += 10 * stringifyJson(request).length;
    }
    if (characters > this.characters) return false;
    this.characters -= characters;
    return true;
  }
}

export interface Link {
  reference: JsonObject;
  text: string;
  path: string;
  target?: Resource;
}

/**
 * Repairs a prescription and copies into it what it refers to. Local ids mean something only
 * inside the resource that came with them, so each reference is first tied to its target, and ids
 * are settled last. Returns the references that name a medication list's other entries.
 */
export function repairAndContain(
  request: Resource,
  targets: Targets,
  allowance: CopyAllowance,
  findings: Findings,
  findUnknown: UnknownFinder,
): Link[] {
  const root = request.resourceType;
  const toEntries: Link[] = [];
  const contained: Json[] = [];
  const links: Link[] = [];
  const copies = new Map<Resource, Resource>();
  const labels: Json[] = [];
  const observer: RepairObserver = {
    repaired: (kind, path, message) => findings.repaired(kind, path, message),
    sawModifierExtension: (path) =>
      findings.warn('extension', path, 'An unknown modifier extension may change the meaning.'),
    visited(type, element, path) {
      const unknown = findUnknown(type, element);
      if (unknown) findings.unknowns.push(unknown);
      if (type !== 'Reference' || typeof element.reference !== 'string') return;
      const link = { reference: element, text: element.reference, path: path() };
      (NAMES_AN_ENTRY.test(link.path) ? toEntries : links).push(link);
    },
  };

  function add(resource: Json): void {
    const path = resource === request ? root : `${root}.contained[${contained.push(resource) - 1}]`;
    if (!isResource(resource)) return;
    repairResource(resource, resource.resourceType, path, observer);
    if (resource !== request) liftMeta(resource, labels, path, findings);
    if (resource.contained === undefined) return;
    const inner = listOf(resource.contained);
    if (resource !== request) delete resource.contained;
    for (const each of inner) add(each);
  }

  function addWithTargets(holder: Resource): void {
    const [firstLink, firstOwn] = [links.length, contained.length];
    add(holder);
    const own = byLocalName(contained.slice(holder === request ? firstOwn : firstOwn + 1));
    for (const link of links.slice(firstLink)) {
      const locals = link.text === '#' ? [holder] : (own.get(link.text) ?? []);
      const entries = targets.get(link.text);
      if (locals.length + (entries?.size ?? 0) === 1) {
        const [entry] = entries ?? [];
        link.target = entry ? copied(...entry) : locals[0];
      }
    }
  }

  function copied(json: string, entry: Resource): Resource | undefined {
    const isWanted = !copies.has(entry) && contained.length < MAX_CONTAINED;
    if (isWanted && allowance.take(json.length, request)) {
      const copy = copyOf(entry);
      copies.set(entry, copy);
      addWithTargets(copy);
    }
    return copies.get(entry);
  }

  addWithTargets(request);
  settleIds(contained, links);
  for (const { reference, path, target } of links) {
    if (target) reference.reference = target === request ? '#' : `#${textOf(target.id) ?? ''}`;
    else findings.warn('not-found', path, 'The reference leads to no single resource to include.');
  }
  if (contained.length > 0) request.contained = contained;
  if (labels.length === 0) return toEntries;
  const security = [...distinct([...listOf(at(request, 'meta', 'security')), ...labels])];
  request.meta = { ...(isObject(request.meta) ? request.meta : {}), security };
  return toEntries;
}

/** By `#1`, and by `Medication/1` for a sender that contained a resource but kept its reference. */
export function byLocalName(resources: readonly Json[]): Map<string, Resource[]> {
  const index = new Map<string, Resource[]>();
  for (const resource of resources) {
    if (!isResource(resource) || typeof resource.id !== 'string') continue;
    for (const name of [`#${resource.id}`, `${resource.resourceType}/${resource.id}`]) {
      const namesakes = index.get(name);
      if (namesakes) namesakes.push(resource);
      else index.set(name, [resource]);
    }
  }
  return index;
}

/** A resource keeps its id if that is free. No new id may match a reference that was unresolved. */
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
function liftMeta(resource: Resource, labels: Json[], path: string, findings: Findings): void {
  if (!isObject(resource.meta)) return;
  const { versionId, lastUpdated, security, ...rest } = resource.meta;
  if ((versionId ?? lastUpdated ?? security) === undefined) return;
  for (const label of listOf(security)) labels.push(label);
  if (Object.keys(rest).length > 0) resource.meta = rest;
  else delete resource.meta;
  findings.repaired(
    'contained-meta',
    `${path}.meta`,
    "A contained resource's version was dropped, and its security labels moved to the prescription.",
  );
}
