import { OWN_OUTCOME_ID } from '../../fhir/bundle.js';
import type { Json } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import { tidyIdentityCode } from '../../finland/identity-code.js';
import type { MappedAnswer, Prescription, Repair, Unknown } from '../answer.js';
import type { Layout } from '../rules/layout.js';
import { CopyAllowance } from './contain.js';
import { digester } from './digest.js';
import { NotABundleError, type Page, readPage } from './entries.js';
import { incomplete } from './findings.js';
import { warningsOf } from './outcomes.js';
import { pointsToStranger } from './patient.js';
import {
  type AnswerContext,
  type MappingRules,
  mapPrescription,
  type Withheld,
} from './prescription.js';
import { listUnknowns } from './unknowns.js';

// These name no prescription: it may be a stranger's.
const WHY_WITHHELD: Record<Withheld, string> = {
  unreadable: 'beyond repair',
  stranger: 'of a patient who was not asked for',
  untold: 'whose patient cannot be told',
};

export function mapAnswer(
  bundles: readonly Json[],
  patients: readonly string[],
  rules: MappingRules,
): MappedAnswer {
  const pages = bundles.map(readPage);
  const context = contextOf(pages, patients);
  const prescriptions: Prescription[] = [];
  const repairs: Repair[] = [];
  const unknowns: Unknown[] = [];
  const withheld: Record<Withheld, number> = { unreadable: 0, stranger: 0, untold: 0 };
  const earlierIds = new Set<string>();
  let repeated = 0;
  for (const { requests, targets, unreadable } of pages) {
    const first = prescriptions.length;
    const digestOf = digester(targets);
    withheld.unreadable += unreadable;
    for (const request of requests) {
      const mapped = mapPrescription(request, digestOf(request), targets, context, rules);
      if (typeof mapped === 'string') {
        withheld[mapped] += 1;
        continue;
      }
      prescriptions.push(mapped.prescription);
      for (const repair of mapped.findings.repairs) repairs.push(repair);
      for (const unknown of mapped.findings.unknowns) unknowns.push(unknown);
    }
    // A repeat means that the pages have shifted. Counting it would hide the prescription that was skipped.
    const ids = prescriptions.slice(first).map(({ id }) => id);
    repeated += ids.filter((id) => earlierIds.has(id)).length;
    for (const id of ids) earlierIds.add(id);
  }
  warnOfSharedIds(prescriptions);

  const outcomes = pages.flatMap((page) => page.outcomes);
  const issues = [
    ...outcomes.flatMap(warningsOf),
    ...shortfalls(pages, repeated, rules.layout),
    ...withholdings(withheld),
  ];
  dropRepeatedWarnings(
    prescriptions,
    outcomes.filter(({ id }) => id === OWN_OUTCOME_ID).flatMap(warningsOf),
  );
  return {
    prescriptions,
    issues,
    isComplete: !issues.some(({ code }) => code === 'incomplete'),
    needsSingleQueries: withheld.untold > 0,
    repairs,
    unknowns: listUnknowns(unknowns),
  };
}

function contextOf(pages: readonly Page[], patients: readonly string[]): AnswerContext {
  const asked = new Set(patients.map(tidyIdentityCode));
  const people = pages.flatMap((page) => page.people);
  let hasStranger: boolean | undefined;
  const hasStrangerEntry = (): boolean => (hasStranger ??= pointsToStranger(people, asked));
  return { asked, hasStrangerEntry, allowance: new CopyAllowance() };
}

function shortfalls(pages: readonly Page[], repeated: number, { totalCounts }: Layout): Issue[] {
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
      entries === total && received > 0
        ? ' If its total counts all entries, set "totalCounts: entries" in response.yaml.'
        : '';
    return [incomplete(`Kanta's total is ${total}, but its answer holds only ${counted}.${hint}`)];
  }
  if (pages.at(-1)?.hasNextPage) {
    return [incomplete("Kanta's answer goes on in a page that is missing.")];
  }
  return [];
}

function withholdings(counts: Record<Withheld, number>): Issue[] {
  return (Object.keys(counts) as Withheld[])
    .filter((why) => counts[why] > 0)
    .map((why) => {
      const entries = counts[why] === 1 ? '1 entry' : `${counts[why]} entries`;
      return incomplete(`This answer is incomplete. Withheld: ${entries} ${WHY_WITHHELD[why]}.`);
    });
}

function warnOfSharedIds(prescriptions: readonly Prescription[]): void {
  const counts = new Map<string, number>();
  for (const { id } of prescriptions) counts.set(id, (counts.get(id) ?? 0) + 1);
  for (const { id, issues } of prescriptions) {
    if (counts.get(id) === 1) continue;
    issues.push({
      severity: 'warning',
      code: 'duplicate',
      message: 'Another prescription in the answer has the same id. They are not merged.',
      path: 'MedicationRequest.id',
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
