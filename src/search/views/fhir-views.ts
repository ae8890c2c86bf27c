import { hash } from 'node:crypto';
import { Failure, type FailureKind } from '../../failures/failure.js';
import { searchsetBytes } from '../../fhir/bundle.js';
import { stringifyJson } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import {
  type Answer,
  issuesOf,
  type KeptPrescription,
  resourceOf,
  type View,
  weakEtag,
} from '../../prescriptions/answer.js';
import { type Subset, subsetOf } from '../parameters/subset.js';
import { type Page, selfParameters } from '../requests/paging.js';
import type { SearchRequest } from '../requests/search-request.js';

/** Kanta's operation: every prescription, in Kanta's order. */
export function operationView(base: string): View {
  return {
    action: 'operation',
    key: 'operation',
    render: (answer) => {
      const shown = answer.resources;
      const matches = shown.map((each) => entryOf(each, base));
      const body = searchsetBytes({
        total: shown.length,
        matches,
        issues: issuesOf(answer, shown),
      });
      return { body, etag: weakEtag(body), shown };
    },
  };
}

export function searchView(
  search: SearchRequest,
  page: Page,
  base: string,
  tokenOf: (page: Page) => string,
): View {
  const { pairs, offset } = page;
  return {
    action: 'search',
    key: `search ${search.count} ${JSON.stringify(page)}`,
    render: (answer) => {
      const { matching, issues: filterIssues } = filtered(answer, search);
      const sorted = search.sort(matching);
      const digest = hash('sha256', sorted.map(({ id }) => id).join(), 'base64url').slice(0, 16);
      if (page.digest !== undefined && page.digest !== digest) {
        throw new Failure('gone', 'The matches have changed since the first page. Search again.', {
          field: '_page',
        });
      }
      const { count, subset } = search;
      const shown = sorted.slice(offset, offset + count);
      const offsets = {
        self: offset,
        previous: offset > 0 ? Math.max(0, offset - count) : undefined,
        next: count > 0 && offset + count < sorted.length ? offset + count : undefined,
      };
      const links = Object.entries(offsets).flatMap(([relation, at]) => {
        if (at === undefined) return [];
        const isSelf = relation === 'self';
        const token = tokenOf({ pairs, offset: at, digest: isSelf ? page.digest : digest });
        const query = new URLSearchParams([
          ...(isSelf ? selfParameters(search) : []),
          ['_page', token],
        ]);
        return { relation, url: `${base}/fhir/MedicationRequest?${query.toString()}` };
      });
      const content = {
        total: sorted.length,
        matches: shown.map((each) => entryOf(each, base, subset)),
        issues: [...issuesOf(answer, shown), ...search.issues, ...filterIssues],
      };
      // The links are encrypted anew each time, so the ETag leaves them out.
      const etag = weakEtag(
        JSON.stringify([content.total, content.issues]),
        ...content.matches.map(({ json }) => json),
      );
      return { body: searchsetBytes({ ...content, links }), etag, shown };
    },
  };
}

export function readView(id: string, subset: Subset | undefined, variant: string): View {
  return {
    action: 'read',
    key: `read ${variant}`,
    render: (answer) => {
      const shown = answer.resources.filter((prescription) => prescription.id === id);
      const [prescription, twin] = shown;
      const failure = (kind: FailureKind, message: string): Failure =>
        new Failure(kind, message, { kantaRequestIds: answer.kantaRequestIds });
      if (!prescription) {
        throw answer.isComplete
          ? failure('not-found', 'Kanta shows this user no prescription with this id.')
          : failure(
              'kanta-bad-answer',
              "Kanta's answer was incomplete, and lacks this prescription.",
            );
      }
      if (twin)
        throw failure(
          'conflict',
          'Several prescriptions have this id. Search by _id to get them all.',
        );
      const body = bytesOf(prescription, subset);
      return { body, etag: weakEtag(body), shown, warnings: issuesOf(answer, shown) };
    },
  };
}

/** A prescription that a filter cannot judge is no match by FHIR's rules, but the caller is told. */
function filtered(
  answer: Answer<KeptPrescription>,
  { filters }: SearchRequest,
): { matching: KeptPrescription[]; issues: Issue[] } {
  const undecided = new Set<string>();
  const matching = answer.resources.filter((prescription) => {
    const verdicts = filters.map(({ holds }) => holds(prescription));
    if (verdicts.includes(false)) return false;
    const open = filters.filter((_, index) => verdicts[index] === undefined);
    for (const { name } of open) undecided.add(name);
    return open.length === 0;
  });
  const issues = [...undecided].map((name): Issue => ({
    severity: 'warning',
    code: 'informational',
    message: `One or more prescriptions are left out because their ${name} is not known.`,
  }));
  return { matching, issues };
}

function entryOf(
  prescription: KeptPrescription,
  base: string,
  subset?: Subset,
): { fullUrl: string; json: Buffer } {
  return {
    fullUrl: `${base}/fhir/MedicationRequest/${prescription.id}`,
    json: bytesOf(prescription, subset),
  };
}

function bytesOf(prescription: KeptPrescription, subset: Subset | undefined): Buffer {
  return subset
    ? Buffer.from(stringifyJson(subsetOf(resourceOf(prescription), subset)))
    : prescription.json;
}
