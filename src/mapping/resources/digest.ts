import { listOf } from '../../fhir/elements.js';
import { isObject, type Json, type JsonObject, type Resource } from '../../fhir/json.js';
import { Checksum } from './checksum.js';
import { byLocalName } from './contain.js';
import type { Targets } from './entries.js';

// Sync stores these digests, so any change to how they are made needs a new fingerprint format.

/** One resource apart from what it refers to. */
interface Part {
  checksum: Checksum;
  links: { name: string; target: Resource }[];
}

type TargetFinder = (link: string) => Resource | undefined;

interface Walk extends Pick<Part, 'links'> {
  resource: Resource;
  targetOf: TargetFinder;
}

/** A real prescription refers to six. Part of the digest's format, unlike the mapping's own limit. */
const MAX_FOLLOWED = 100;
const META_BOOKKEEPING = new Set(['versionId', 'lastUpdated', 'profile']);

/**
 * Gives digests of what Kanta sent for each prescription of a page, before any mapping. They are
 * blind to the order of elements, to ids, to whether a target is contained, and to JSON's types.
 */
export function digester(targets: Targets = new Map()): (request: Resource) => string {
  // An entry that many prescriptions share is walked once.
  const parts = new Map<Resource, Part>();

  function addParts(holder: Resource): Resource[] {
    const locals = byLocalName(listOf(holder.contained));
    const targetOf: TargetFinder = (link) => {
      const local = locals.get(link);
      const entries = targets.get(link);
      if ((local?.length ?? 0) + (entries?.size ?? 0) !== 1) return undefined;
      return local?.[0] ?? [...(entries?.values() ?? [])][0];
    };
    const own = [holder, ...listOf(holder.contained).filter(isObject)] as Resource[];
    for (const resource of own) parts.set(resource, partOf(resource, targetOf));
    return own;
  }

  function part(resource: Resource): Part {
    if (!parts.has(resource)) addParts(resource);
    return parts.get(resource) as Part;
  }

  return (request) => {
    const reached = new Set(addParts(request));
    const sum = new Checksum();
    for (const resource of reached) {
      const { checksum, links } = part(resource);
      sum.add(checksum.copy().absorb(''));
      for (const { name, target } of links) {
        sum.add(checksum.copy().absorb(name).add(part(target).checksum).absorb('>'));
        if (reached.size <= MAX_FOLLOWED) reached.add(target);
      }
    }
    return sum.toString();
  };
}

function partOf(resource: Resource, targetOf: TargetFinder): Part {
  const walk: Walk = { resource, targetOf, links: [] };
  return { checksum: checksumOf(resource, '', walk) ?? new Checksum(), links: walk.links };
}

/** Undefined for an empty value. `owner` names the nearest element that is no `reference`. */
function checksumOf(value: Json | undefined, owner: string, walk: Walk): Checksum | undefined {
  if (value === null || value === undefined || value === '') return undefined;
  if (Array.isArray(value)) return checksumOfList(value, owner, walk);
  if (isObject(value)) return checksumOfElement(value, owner, walk);
  const text = typeof value === 'string' ? value : String(value);
  const target = walk.targetOf(text);
  if (target) walk.links.push({ name: owner, target });
  return new Checksum().absorb(target ? '#' : text);
}

function checksumOfList(items: Json[], owner: string, walk: Walk): Checksum | undefined {
  let first: Checksum | undefined;
  let others: Checksum | undefined;
  for (const item of items) {
    const checksum = checksumOf(item, owner, walk);
    if (!first) first = checksum;
    else if (checksum) others = checksum.absorb('[').add(others);
  }
  // A list of one is the same as its item.
  return others ? first?.absorb('[').add(others) : first;
}

function checksumOfElement(element: JsonObject, owner: string, walk: Walk): Checksum | undefined {
  let sum: Checksum | undefined;
  for (const name in element) {
    if (name === 'id' || (name === 'contained' && element === walk.resource)) continue;
    if (owner === 'meta' && META_BOOKKEEPING.has(name)) continue;
    const checksum = checksumOf(element[name], name === 'reference' ? owner : name, walk);
    if (checksum) sum = checksum.absorb(name).add(sum);
  }
  return sum;
}
