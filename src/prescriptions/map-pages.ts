import { Failure } from '../failures/failure.js';
import { type Resource, stringifyJson } from '../fhir/json.js';
import type { Issue } from '../fhir/outcome.js';
import type { Pages } from '../kanta/pages.js';
import { bundleOf } from '../kanta/response.js';
import type { ListDocument, MappedAnswer, Prescription } from '../mapping/answer.js';
import { type Mapper, NotABundleError } from '../mapping/mapper.js';
import { medicineIdIn } from '../mapping/medication-list/document.js';
import type { Task } from '../workers/task.js';
import type { KeptDocument, KeptPrescription } from './answer.js';
import type { MappedResources, Version } from './operation.js';

// From Kanta's pages to what is kept of them. This runs in a thread when the answer is large.

interface Received {
  pages: ReturnType<Pages['take']>;
  patients: string[];
}

interface Search extends Received {
  /** The bare OIDs of the documents and sets that were asked for. */
  documents: string[];
}

interface List extends Received {
  medicineParameter: string | undefined;
}

const NOT_ASKED_FOR: Issue = {
  severity: 'warning',
  code: 'incomplete',
  message: 'Kanta sent a prescription that was not asked for. It is withheld.',
};

const file = 'prescriptions/map-pages.js';
export const MAP_SEARCH: Task<Search, MappedResources<KeptPrescription>> = {
  kind: 'answer',
  file,
  run: mapSearch,
};
export const MAP_LIST: Task<List, MappedResources<KeptDocument>> = {
  kind: 'answer',
  file,
  run: mapList,
};

export function mapSearch(search: Search, mapper: Mapper): MappedResources<KeptPrescription> {
  const { prescriptions, ...mapped } = mapPages(search, 'search', mapper);
  // With no patient to check against, the document ids are the only guard against a stranger's data.
  const ids = new Set(search.documents);
  const asked = prescriptions.filter(
    ({ id, setId }) => search.patients.length > 0 || ids.has(id) || ids.has(setId ?? id),
  );
  const resources = asked.map((prescription) => keep(prescription, mapper));
  return asked.length === prescriptions.length
    ? { ...mapped, resources }
    : { ...mapped, resources, issues: [...mapped.issues, NOT_ASKED_FOR], isComplete: false };
}

export function keep(prescription: Prescription, mapper: Mapper): KeptPrescription {
  const { id, setId, patient, digest, issues, resource } = prescription;
  const json = Buffer.from(stringifyJson(resource));
  return { id, setId, patient, digest, issues, json, facts: mapper.factsOf(prescription) };
}

export function mapList(list: List, mapper: Mapper): MappedResources<KeptDocument> {
  const mapped = mapPages(list, 'medication-list', mapper);
  const { medicationList: documents = [], issues, repairs, unknowns } = mapped;
  const stopped = new Set(
    documents.flatMap(({ kind, continuum }) => (kind === 'stop' ? continuum : [])),
  );
  const resources = documents.map((document): KeptDocument => {
    const { resource, ...kept } = document;
    return {
      ...kept,
      resourceType: resource.resourceType,
      json: Buffer.from(stringifyJson(resource)),
      version: versionOf(document, stopped.has(document.continuum), list, mapper),
    };
  });
  const { isComplete, needsSingleQueries, hasStranger } = mapped;
  return { resources, issues, repairs, unknowns, isComplete, needsSingleQueries, hasStranger };
}

/** Lists and Provenances have none: Kanta may make them anew for each answer. */
function versionOf(
  document: ListDocument,
  hasStop: boolean,
  { medicineParameter }: List,
  mapper: Mapper,
): Version | undefined {
  const { kind, id, setId, digest, continuum } = document;
  if (kind === 'list' || kind === 'provenance') return undefined;
  const { status, dispensed, authoredOn } = mapper.factsOf(document);
  return {
    id,
    set: setId ?? id,
    digest,
    authoredOn: authoredOn ?? mapper.effectiveTimeOf(document),
    matches: medicineParameter ? { [medicineParameter]: medicineIdIn(continuum) } : {},
    // A stop is a document of its own, which outdates by being new.
    standing: { status, dispensed, isStopped: hasStop ? undefined : false },
    isInUse: kind === 'prescription' && status === 'active' && !hasStop,
  };
}

function mapPages(
  { pages, patients }: Received,
  kind: 'search' | 'medication-list',
  mapper: Mapper,
): MappedAnswer {
  const bundles = pages.map((page): Resource =>
    Buffer.isBuffer(page) ? bundleOf({ status: 200, body: page }) : page,
  );
  try {
    return mapper.mapAnswer(bundles, { patients, kind });
  } catch (error) {
    if (!(error instanceof NotABundleError)) throw error;
    throw new Failure('kanta-bad-answer', "Kanta's Bundle is not a search result.");
  }
}
