import type { Json, Resource } from '../../fhir/json.js';
import type { ListDocument, MappedAnswer } from '../answer.js';
import { answerIssues, type WithheldCounts } from '../resources/completeness.js';
import { digester } from '../resources/digest.js';
import { readPage } from '../resources/entries.js';
import { contextOf } from '../resources/map-answer.js';
import { addBreaches, type MappingRules } from '../resources/prescription.js';
import { listUnknowns } from '../resources/unknowns.js';
import { addTo, continuaOf, type Index, indexOf, ownersOf } from './continua.js';
import { type Draft, draftOf } from './document.js';

/** Maps the answer of any of the medication list's operations. */
export function mapList(
  bundles: readonly Json[],
  patients: readonly string[],
  rules: MappingRules,
): Required<MappedAnswer> {
  const pages = bundles.map((bundle) => readPage(bundle, true));
  const context = contextOf(pages, patients);
  const withheld: WithheldCounts = {};
  const withhold = (why: keyof WithheldCounts): [] => {
    withheld[why] = (withheld[why] ?? 0) + 1;
    return [];
  };
  const drafts = pages.map((page) => {
    const digestOf = digester(page.targets);
    return page.requests.map((raw) => draftOf(raw, digestOf(raw), page, context, rules));
  });

  const find = indexOf(drafts.flat());
  const owners = ownersOf(drafts.flat(), find);
  const owned = drafts
    .flat()
    .filter((draft) => draft.isReadable && typeof owners.get(draft) === 'object');
  const { continua, issues: disagreements } = continuaOf(owned, find);
  const served = drafts.map((page) =>
    page.flatMap((draft) => {
      const owner = draft.isReadable ? (owners.get(draft) ?? 'untold') : 'unreadable';
      if (typeof owner === 'string') return withhold(owner);
      return finish(draft, { ...owner, continuum: continua.get(draft) ?? '' }, find, rules);
    }),
  );

  // The list's total counts every entry.
  const issues = [...answerIssues(pages, served, withheld, 'entries'), ...disagreements];
  const documents = served.flat();
  return {
    prescriptions: withStops(documents),
    medicationList: documents,
    issues,
    isComplete: !issues.some(({ code }) => code === 'incomplete'),
    needsSingleQueries: false,
    hasStranger: withheld.stranger !== undefined,
    repairs: owned.flatMap(({ findings }) => findings.repairs),
    unknowns: listUnknowns(owned.flatMap(({ findings }) => findings.unknowns)),
  };
}

function finish(
  draft: Draft,
  place: Pick<ListDocument, 'patient' | 'continuum'>,
  find: Index,
  { validate }: MappingRules,
): ListDocument {
  const { kind, id, setId, fullUrl, resource, digest, subject, links, findings } = draft;
  for (const { reference, text } of links) reference.reference = find(text)[0]?.fullUrl ?? text;
  if (subject?.kind === 'untold') {
    const message =
      "Kanta's answer does not tell whose this is. It is served as that of its medicine's patient.";
    findings.warn('required', `${resource.resourceType}.subject`, message);
  }
  // The list's own profiles have not been seen.
  addBreaches(validate(resource), findings);
  findings.attributeTo(id);
  return { kind, id, setId, fullUrl, resource, digest, ...place, issues: findings.issues };
}

function withStops(documents: readonly ListDocument[]): MappedAnswer['prescriptions'] {
  const stops = new Map<string, Resource[]>();
  for (const { kind, continuum, resource } of documents)
    if (kind === 'stop') addTo(stops, continuum, resource);
  return documents
    .filter(({ kind }) => kind === 'prescription')
    .map((prescription) => ({ ...prescription, stops: stops.get(prescription.continuum) ?? [] }));
}
