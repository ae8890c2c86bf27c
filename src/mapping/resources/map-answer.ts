import type { Json } from '../../fhir/json.js';
import { tidyIdentityCode } from '../../finland/identity-code.js';
import type { MappedAnswer, Prescription } from '../answer.js';
import { answerIssues, type WithheldCounts } from './completeness.js';
import { CopyAllowance } from './contain.js';
import { digester } from './digest.js';
import { type Page, readPage } from './entries.js';
import type { Findings } from './findings.js';
import { pointsToStranger } from './patient.js';
import { type AnswerContext, type MappingRules, mapPrescription } from './prescription.js';
import { listUnknowns } from './unknowns.js';

/** Maps the answer of Kanta's prescription search. */
export function mapAnswer(
  bundles: readonly Json[],
  patients: readonly string[],
  rules: MappingRules,
): MappedAnswer {
  const pages = bundles.map((bundle) => readPage(bundle));
  const context = contextOf(pages, patients);
  const findings: Findings[] = [];
  const withheld: WithheldCounts = {};
  const served = pages.map(({ requests, targets }) => {
    const digestOf = digester(targets);
    const prescriptions: Prescription[] = [];
    for (const request of requests) {
      const mapped = mapPrescription(request, digestOf(request), targets, context, rules);
      if (typeof mapped === 'string') withheld[mapped] = (withheld[mapped] ?? 0) + 1;
      else {
        prescriptions.push(mapped.prescription);
        findings.push(mapped.findings);
      }
    }
    return prescriptions;
  });
  const issues = answerIssues(pages, served, withheld, rules.layout.totalCounts);
  return {
    prescriptions: served.flat(),
    issues,
    isComplete: !issues.some(({ code }) => code === 'incomplete'),
    needsSingleQueries: withheld.untold !== undefined,
    hasStranger: withheld.stranger !== undefined,
    repairs: findings.flatMap(({ repairs }) => repairs),
    unknowns: listUnknowns(findings.flatMap(({ unknowns }) => unknowns)),
  };
}

export function contextOf(pages: readonly Page[], patients: readonly string[]): AnswerContext {
  const asked = new Set(patients.map(tidyIdentityCode));
  const people = pages.flatMap((page) => page.people);
  let hasStranger: boolean | undefined;
  const hasStrangerEntry = (): boolean => (hasStranger ??= pointsToStranger(people, asked));
  return { asked, hasStrangerEntry, allowance: new CopyAllowance() };
}
