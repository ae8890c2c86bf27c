import { hash } from 'node:crypto';
import { listOf } from '../fhir/elements.js';
import { isObject, type Json, type Resource } from '../fhir/json.js';
import { byLocalName, MAX_CONTAINED } from './contain.js';
import type { Targets } from './entries.js';

// Sync stores these digests, so any change to how they are made needs a new fingerprint format.

/** One resource apart from what it refers to. */
interface Part {
  digest: string;
  links: { name: string; target: Resource }[];
}

const META_BOOKKEEPING = new Set(['versionId', 'lastUpdated', 'profile']);

/**
 * Gives digests of what Kanta sent for each prescription of a page, before any mapping. They are
 * blind to the order of elements, to ids, to whether a target is contained, and to JSON's types.
 */
export function digester(targets: Targets = new Map()): (request: Resource) => string {
  // An entry that many prescriptions share is written once.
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
    const lines: string[] = [];
    for (const resource of reached) {
      const { digest, links } = part(resource);
      lines.push(digest);
      for (const { name, target } of links) {
        lines.push(`${digest} ${name} ${part(target).digest}`);
        if (reached.size <= MAX_CONTAINED) reached.add(target);
      }
    }
    return shortDigest(lines.sort().join());
  };
}

function partOf(resource: Resource, targetOf: (link: string) => Resource | undefined): Part {
  const links: Part['links'] = [];

  /** Empty for an empty value. `owner` is the name of the nearest element that is no reference. */
  function write(value: Json | undefined, owner: string): string {
    if (typeof value === 'string') {
      const target = targetOf(value);
      if (target) links.push({ name: owner, target });
      // The length keeps a text from posing as structure.
      return target ? '#' : value && `${value.length}:${value}`;
    }
    if (value === null || value === undefined) return '';
    if (Array.isArray(value)) {
      const items = value.map((item) => write(item, owner)).filter(Boolean);
      return items.length < 2 ? (items[0] ?? '') : `[${items.sort().join()}]`;
    }
    if (!isObject(value)) return write(String(value), owner);
    let text = '';
    for (const name of Object.keys(value).sort()) {
      if (name === 'id' || (name === 'contained' && value === resource)) continue;
      if (owner === 'meta' && META_BOOKKEEPING.has(name)) continue;
      const written = write(value[name], name === 'reference' ? owner : name);
      if (written) text += `${name}=${written};`;
    }
    return text && `{${text}}`;
  }

  return { digest: shortDigest(write(resource, '')), links };
}

export function shortDigest(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 22);
}
