import { listOf } from '../../fhir/elements.js';
import { isObject, type Json, type Resource } from '../../fhir/json.js';
import { absorb, add, type Checksum, checksumText, START } from './checksum.js';
import { byLocalName } from './contain.js';
import type { Targets } from './entries.js';

// Sync stores these digests, so any change to how they are made needs a new fingerprint format.

/** One resource apart from what it refers to. */
interface Part {
  checksum: Checksum;
  links: { name: string; target: Resource }[];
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
    const targetOf = (link: string): Resource | undefined => {
      const [local, entries] = [locals.get(link), targets.get(link)];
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
    let sum = START;
    for (const resource of reached) {
      const { checksum, links } = part(resource);
      sum = add(sum, absorb(checksum, ''));
      for (const { name, target } of links) {
        sum = add(sum, absorb(add(absorb(checksum, name), part(target).checksum), '>'));
        if (reached.size <= MAX_FOLLOWED) reached.add(target);
      }
    }
    return checksumText(sum);
  };
}

function partOf(resource: Resource, targetOf: (link: string) => Resource | undefined): Part {
  const links: Part['links'] = [];

  /** Undefined for an empty value. `owner` names the nearest element that is no `reference`. */
  function checksumOf(value: Json | undefined, owner: string): Checksum | undefined {
    if (value === null || value === undefined || value === '') return undefined;
    if (Array.isArray(value)) {
      const items = value
        .map((item) => checksumOf(item, owner))
        .filter((each) => each !== undefined);
      // A list of one is the same as its item.
      return items.length < 2 ? items[0] : items.map((each) => absorb(each, '[')).reduce(add);
    }
    if (!isObject(value)) {
      const text = String(value);
      const target = targetOf(text);
      if (target) links.push({ name: owner, target });
      return absorb(START, target ? '#' : text);
    }
    let sum: Checksum | undefined;
    for (const name in value) {
      if (name === 'id' || (name === 'contained' && value === resource)) continue;
      if (owner === 'meta' && META_BOOKKEEPING.has(name)) continue;
      const checksum = checksumOf(value[name], name === 'reference' ? owner : name);
      if (checksum) sum = add(sum, absorb(checksum, name));
    }
    return sum;
  }

  return { checksum: checksumOf(resource, '') ?? START, links };
}
