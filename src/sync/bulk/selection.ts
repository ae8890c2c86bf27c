import type { Issue } from '../../fhir/outcome.js';
import { issuesOf } from '../../prescriptions/answer.js';
import type { OutlinedPatient, PrescriptionOutline } from '../../prescriptions/list-view.js';
import type { ListRow } from '../../storage/schema.js';
import type { Change } from '../feed/changes.js';
import type { BegunJob } from './exports.repository.js';
import type { ExportRequest } from './kick-off.js';

/** What each of an export's files has of one patient. The survey and the downloads both go by this. */
export interface Selection<Prescription> {
  output: Prescription[];
  /** The ids that Kanta no longer shows: hidden prescriptions, and versions that were replaced. */
  deleted: string[];
  error: Issue[];
}

type Patient = Pick<OutlinedPatient, 'hash' | 'omittedAt'>;

export function isPastFeed(
  { since }: ExportRequest,
  list: Pick<ListRow, 'changes_since'>,
): boolean {
  return since !== undefined && Math.max(since, 0) < list.changes_since;
}

/**
 * Whether only the patient's changes since `_since` are sent. A patient whom an export has left out
 * since then is sent whole, or the client would never get the changes that it missed.
 */
export function isIncremental({ request, survey }: BegunJob, { omittedAt }: Patient): boolean {
  return (
    request.since !== undefined && !survey.isPastFeed && (omittedAt ?? -Infinity) < request.since
  );
}

/** For each patient's hash, the time after which their changes count. Empty without `_since`. */
export function changeTimes(job: BegunJob, patients: readonly Patient[]): Map<string, number> {
  const { since } = job.request;
  if (since === undefined) return new Map();
  return new Map(patients.map((each) => [each.hash, isIncremental(job, each) ? since : 0]));
}

export function select<Prescription extends PrescriptionOutline>(
  answer: { issues: Issue[]; resources: Prescription[] },
  changes: readonly Change[],
  onlyChanged: boolean,
): Selection<Prescription> {
  const changed = new Set(changes.map(({ setId }) => setId));
  const output = answer.resources.filter(
    ({ id, setId }) => !onlyChanged || changed.has(setId ?? id),
  );
  const shown = new Set(answer.resources.map(({ id }) => id));
  const known = new Set(changes.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
  return {
    output,
    deleted: [...known].filter((id) => !shown.has(id)),
    error: onlyChanged && changes.length === 0 ? [] : issuesOf(answer, output),
  };
}
