import { InputError } from '../../failures/command.js';
import {
  isObject,
  isResource,
  type Json,
  type JsonObject,
  stringifyJson,
} from '../../fhir/json.js';
import { tidyIdentityCode } from '../../finland/identity-code.js';
import { listOf } from '../resources/distortions.js';
import { SYSTEMS } from '../resources/vocabulary.js';
import type { Document } from './document.js';

/** A Bundle or a loose resource, with what errors call it. */
export interface Source {
  name: string;
  json: Json;
}

export interface LoadedDocument extends Document {
  patient: string;
}

interface Entry extends JsonObject {
  resource: JsonObject;
}

type Find = (reference: string) => Entry | undefined;

/** Reads only what the search needs. The resources themselves are never altered. */
export function loadDocuments(sources: Source[]): LoadedDocument[] {
  const files = sources.map((source) => ({ name: source.name, entries: entriesOf(source) }));
  const everywhere = byAddress(files.flatMap(({ entries }) => entries));
  const documents = files.flatMap(({ name, entries }) => {
    // Saved answers reuse ids, so a Bundle's own entries come first.
    const nearby = byAddress(entries);
    const find: Find = (reference) => {
      const address = /[A-Za-z]+\/[^/]+(?=(?:\/_history\/[^/]+)?$)/.exec(reference)?.[0] ?? '';
      const [found, rival] = (
        nearby.get(reference) ??
        nearby.get(address) ??
        everywhere.get(reference) ??
        everywhere.get(address) ??
        new Map<string, Entry>()
      ).values();
      if (rival) throw new InputError(`${name} refers to an id that different resources share.`);
      return found;
    };
    return entries
      .filter(({ resource }) => resource.resourceType === 'MedicationRequest')
      .map((entry) => loadedDocument(entry, find, name));
  });
  if (documents.length === 0) throw new InputError('What was loaded holds no MedicationRequest.');
  return documents;
}

export function entriesOf({ name, json }: Source): Entry[] {
  if (!isResource(json)) throw new InputError(`${name} is not a FHIR resource or Bundle.`);
  if (json.resourceType !== 'Bundle') return [{ resource: json }];
  return listOf(json.entry).map((entry, index) => {
    if (isObject(entry) && isResource(entry.resource))
      return { ...entry, resource: entry.resource };
    throw new InputError(`${name}: Bundle.entry[${index}] holds no resource.`);
  });
}

/** For each full URL and `Type/id`, the entries that answer to it. Equal copies count once. */
function byAddress(entries: Entry[]): Map<string, Map<string, Entry>> {
  const index = new Map<string, Map<string, Entry>>();
  for (const entry of entries) {
    const { resourceType, id } = entry.resource;
    const local = textOf(id) && [textOf(resourceType), textOf(id)].join('/');
    for (const address of [textOf(entry.fullUrl), local]) {
      if (!address) continue;
      const copies = index.get(address) ?? new Map<string, Entry>();
      index.set(address, copies.set(stringifyJson(entry.resource), entry));
    }
  }
  return index;
}

function loadedDocument(entry: Entry, find: Find, name: string): LoadedDocument {
  const { resource } = entry;
  // A reference may carry the identifier itself, so it stands in for a missing target.
  const follow = (link: Json | undefined): JsonObject[] =>
    objectsOf(link).flatMap((object) => {
      const reference = textOf(object.reference) ?? '';
      const target = reference.startsWith('#')
        ? objectsOf(resource.contained).find(({ id }) => textOf(id) === reference.slice(1))
        : find(reference)?.resource;
      return target ? [target, object] : [object];
    });
  const patient = identifierOf(follow(resource.subject), SYSTEMS.patient);
  if (patient === undefined) {
    throw new InputError(
      `${name} holds a prescription whose subject has no identity code. Load its Patient with it.`,
    );
  }
  const requesters = follow(resource.requester);
  const practitioners = requesters.flatMap((role) => follow(role.practitioner));
  const organizations = requesters.flatMap((role) => follow(role.organization));
  const [messageType] = objectsOf(resource.statusReason).flatMap(({ coding }) => objectsOf(coding));
  return {
    patient: tidyIdentityCode(patient),
    id: identifierOf([resource], SYSTEMS.documentId),
    setId: identifierOf([resource], SYSTEMS.setId),
    messageType: textOf(messageType?.code),
    prescriberId: identifierOf([...practitioners, ...requesters], SYSTEMS.prescriber),
    organizationId: identifierOf(organizations, SYSTEMS.uri),
    entry: stringifyJson(entry),
    referred: referredEntries(entry, find).map((other) => stringifyJson(other)),
  };
}

function referredEntries(start: Entry, find: Find): Entry[] {
  const found = new Set<Entry>();
  const visit = (value: Json | undefined): void => {
    for (const object of objectsOf(value)) {
      const target = typeof object.reference === 'string' ? find(object.reference) : undefined;
      // Another prescription would count as a match, so it is sent only when it is one.
      if (target && !found.has(target) && target.resource.resourceType !== 'MedicationRequest') {
        found.add(target);
        visit(target.resource);
      }
      Object.values(object).forEach(visit);
    }
  };
  visit(start.resource);
  return [...found];
}

export function identifierOf(owners: JsonObject[], system: string): string | undefined {
  const identifiers = owners.flatMap(({ identifier }) => objectsOf(identifier));
  const value = identifiers.find((identifier) => identifier.system === system)?.value;
  return textOf(value)?.replace(/^urn:oid:/, '');
}

export function objectsOf(value: Json | undefined): JsonObject[] {
  return listOf(value).filter(isObject);
}

function textOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}
