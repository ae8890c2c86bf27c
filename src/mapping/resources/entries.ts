import { at, listOf, textOf } from '../../fhir/elements.js';
import { isObject, isResource, type Json, type Resource, stringifyJson } from '../../fhir/json.js';
import { isResourceType } from '../../fhir/r4.js';

/** What came is not a search result, so it must never be served as an empty one. */
export class NotABundleError extends Error {}

/** The different resources that go by one name, by their JSON. Several make a reference ambiguous. */
type Namesakes = ReadonlyMap<string, Resource>;

/** By reference, such as `Patient/1` or a fullUrl. */
export type Targets = ReadonlyMap<string, Namesakes>;

/** One Bundle's entries, sorted by what they are for. */
export interface Page {
  /** The prescriptions, or all of a medication list's documents. */
  requests: Resource[];
  fullUrls: Map<Resource, string | null>;
  /** How many of the requests count towards the total: one that is only included does not. */
  matches: number;
  /** Of any kind. */
  entries: number;
  outcomes: Resource[];
  targets: Targets;
  /** The Patient entries, and those that may have been one. */
  people: Json[];
  unreadable: number;
  /** NaN when it is there but is no count. */
  total: number | undefined;
  hasNextPage: boolean;
}

const PARTS_OF_A_PRESCRIPTION = [
  'Medication',
  'Patient',
  'PractitionerRole',
  'Practitioner',
  'Organization',
  'MedicationKnowledge',
];
const LIST_DOCUMENTS = ['MedicationRequest', 'MedicationDispense', 'List', 'Provenance'];

export function readPage(bundle: Json, isList = false): Page {
  if (!isResource(bundle) || bundle.resourceType !== 'Bundle' || bundle.type !== 'searchset') {
    throw new NotABundleError('it is not a searchset Bundle');
  }
  if (!isObject(bundle.entry ?? {}) && !Array.isArray(bundle.entry)) {
    throw new NotABundleError("the Bundle's entry is not a list");
  }
  const targets = new Map<string, Map<string, Resource>>();
  const page: Page = {
    requests: [],
    fullUrls: new Map(),
    matches: 0,
    entries: listOf(bundle.entry).length,
    outcomes: [],
    targets,
    people: [],
    unreadable: 0,
    total: totalOf(bundle.total),
    hasNextPage: listOf(bundle.link).some((link) => at(link, 'relation') === 'next'),
  };
  for (const entry of listOf(bundle.entry)) {
    const resource = at(entry, 'resource');
    // A medication list's entries have no mode, and any of them may be a document.
    const mode = isList ? 'match' : at(entry, 'search', 'mode');
    const fullUrl = textOf(at(entry, 'fullUrl'));
    if (!isResource(resource) || !isResourceType(resource.resourceType)) {
      page.unreadable += 1;
      page.people.push(entry);
      continue;
    }
    keepModifiers(entry, resource);
    if (resource.resourceType === 'Patient') page.people.push(resource);
    const type = resource.resourceType;
    if (isList ? LIST_DOCUMENTS.includes(type) : type === 'MedicationRequest') {
      page.requests.push(resource);
      page.fullUrls.set(resource, fullUrl);
      if (mode !== 'include') page.matches += 1;
    } else if (type === 'OperationOutcome') page.outcomes.push(resource);
    else if (mode === 'match' && !PARTS_OF_A_PRESCRIPTION.includes(type)) {
      page.unreadable += 1;
    } else addTarget(targets, resource, fullUrl);
  }
  return page;
}

/** The entry is not served, so what changes its meaning moves to its resource. */
function keepModifiers(entry: Json, resource: Resource): void {
  const modifiers = listOf(at(entry, 'modifierExtension'));
  if (modifiers.length === 0) return;
  resource.modifierExtension = [...listOf(resource.modifierExtension), ...modifiers];
}

function totalOf(total: Json | undefined): number | undefined {
  if (total === undefined || total === null) return undefined;
  return Number(/^"?(\d+)(?:\.0)?"?$/.exec(stringifyJson(total))?.[1]);
}

function addTarget(
  targets: Map<string, Map<string, Resource>>,
  resource: Resource,
  fullUrl: string | null,
): void {
  const id = typeof resource.id === 'number' ? String(resource.id) : textOf(resource.id);
  const version = textOf(at(resource, 'meta', 'versionId'));
  const relative = id === null ? fullUrl?.split('/').slice(-2) : [resource.resourceType, id];
  // Keyed by content, a resource that is repeated for each prescription is still one target.
  const content = stringifyJson(resource);
  for (const name of [fullUrl, relative?.join('/')]) {
    if (!name) continue;
    for (const link of version ? [name, `${name}/_history/${version}`] : [name]) {
      targets.set(link, (targets.get(link) ?? new Map<string, Resource>()).set(content, resource));
    }
  }
}
