import { OWN_OUTCOME_ID } from '../../fhir/bundle.js';
import type { Issue } from '../../fhir/outcome.js';
import type { Prescription } from '../answer.js';
import type { Layout } from '../rules/layout.js';
import { NotABundleError, type Page } from './entries.js';
import { incomplete } from './findings.js';
import { warningsOf } from './outcomes.js';
import type { Withheld } from './prescription.js';

// These name no prescription: it may be a stranger's.
const WHY_WITHHELD: Record<Withheld, string> = {
  unreadable: 'beyond repair',
  stranger: 'of a patient who was not asked for',
  untold: 'whose patient cannot be told',
  listed: 'of the medication list, which was not asked for',
};

export type WithheldCounts = Partial<Record<Withheld, number>>;

/** The warnings on an answer as a whole. `served` has each page's documents, whose own warnings it settles. */
export function answerIssues(
  pages: readonly Page[],
  served: readonly Prescription[][],
  withheld: WithheldCounts,
  totalCounts: Layout['totalCounts'],
): Issue[] {
  const documents = served.flat();
  warnOfSharedIds(documents);
  const outcomes = pages.flatMap((page) => page.outcomes);
  dropRepeatedWarnings(
    documents,
    outcomes.filter(({ id }) => id === OWN_OUTCOME_ID).flatMap(warningsOf),
  );
  const unreadable = pages.reduce((sum, page) => sum + page.unreadable, withheld.unreadable ?? 0);
  return [
    ...outcomes.flatMap(warningsOf),
    ...shortfalls(pages, repeatsIn(served), totalCounts),
    ...withholdings({ ...withheld, unreadable }),
  ];
}

/** A repeat means that the pages have shifted. Counting it would hide the prescription that was skipped. */
function repeatsIn(served: readonly Prescription[][]): number {
  const earlier = new Set<string>();
  let repeated = 0;
  for (const page of served) {
    repeated += page.filter(({ id }) => earlier.has(id)).length;
    for (const { id } of page) earlier.add(id);
  }
  return repeated;
}

function shortfalls(
  pages: readonly Page[],
  repeated: number,
  totalCounts: Layout['totalCounts'],
): Issue[] {
  const received = pages.reduce((sum, page) => sum + page.matches + page.unreadable, 0) - repeated;
  const entries = pages.reduce((sum, page) => sum + page.entries, 0) - repeated;
  // Each page that has a total gives that of the whole answer.
  const totals = pages.flatMap(({ total }) => total ?? []);
  const total = Math.max(...totals);
  if (received <= 0 && (totals.length === 0 || Number.isNaN(total))) {
    throw new NotABundleError('the Bundle has neither prescriptions nor a total of 0');
  }
  if (Number.isNaN(total)) {
    return [incomplete("Kanta's total cannot be read, so prescriptions may be missing.")];
  }
  // Other entries without any prescription are no proof of "no prescriptions".
  const counted = totalCounts === 'entries' && received > 0 ? entries : received;
  if (counted < total) {
    const hint =
      totalCounts !== 'entries' && entries === total && received > 0
        ? ' If its total counts all entries, set "totalCounts: entries" in response.yaml.'
        : '';
    return [incomplete(`Kanta's total is ${total}, but its answer holds only ${counted}.${hint}`)];
  }
  if (pages.at(-1)?.hasNextPage) {
    return [incomplete("Kanta's answer goes on in a page that is missing.")];
  }
  return [];
}

function withholdings(counts: WithheldCounts): Issue[] {
  return (Object.keys(WHY_WITHHELD) as Withheld[])
    .filter((why) => counts[why])
    .map((why) => {
      const entries = counts[why] === 1 ? '1 entry' : `${counts[why] ?? 0} entries`;
      return incomplete(`This answer is incomplete. Withheld: ${entries} ${WHY_WITHHELD[why]}.`);
    });
}

function warnOfSharedIds(prescriptions: readonly Prescription[]): void {
  const counts = new Map<string, number>();
  for (const { id } of prescriptions) counts.set(id, (counts.get(id) ?? 0) + 1);
  for (const { id, issues, resource } of prescriptions) {
    if (counts.get(id) === 1) continue;
    issues.push({
      severity: 'warning',
      code: 'duplicate',
      message: 'Another prescription in the answer has the same id. They are not merged.',
      path: `${resource.resourceType}.id`,
      prescription: id,
    });
  }
}

/** A Bundle that we served carries its warnings, so mapping it again must not add them twice. */
function dropRepeatedWarnings(prescriptions: Prescription[], carried: readonly Issue[]): void {
  if (carried.length === 0) return;
  const place = ({ prescription = '', path = '' }: Issue): string => `${prescription} ${path}`;
  const warned = new Set(carried.map(place));
  for (const each of prescriptions) {
    each.issues = each.issues.filter((issue) => !warned.has(place(issue)));
  }
}
