import type { Issue } from '../../fhir/outcome.js';
import type { Answer, KeptResource } from '../answer.js';

const BATCH_WARNING: Issue = {
  severity: 'warning',
  code: 'informational',
  message:
    'This was fetched together with other patients, and that answer had a warning. ' +
    'Ask with "Cache-Control: no-cache" to see whether it concerns this patient.',
};

/** One complete answer for each patient of a complete answer. */
export function splitByPatient<Kept extends KeptResource>(
  answer: Answer<Kept>,
  patients: readonly string[],
): Map<string, Answer<Kept>> {
  const { fetchedAt, kantaRequestIds, isComplete } = answer;
  // A warning on the whole answer may tell of any of its patients.
  const issues = patients.length > 1 && answer.issues.length > 0 ? [BATCH_WARNING] : answer.issues;
  return new Map(
    patients.map((patient) => {
      // Copied, because what comes from a thread is one buffer, which any slice would keep whole.
      const resources = answer.resources
        .filter((each) => each.patient === patient)
        .map((each) => ({ ...each, json: Buffer.from(each.json) }));
      return [patient, { resources, issues, isComplete, fetchedAt, kantaRequestIds }];
    }),
  );
}
