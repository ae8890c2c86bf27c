import type { Issue } from '../../fhir/outcome.js';
import { issuesOf } from '../../prescriptions/answer.js';
import type { OutlinedPatient, PrescriptionOutline } from '../../prescriptions/list-view.js';
import type { ListRow } from '../../storage/schema.js';
import type { NumberedChange } from '../feed/changes.js';
import type { BegunJob } from './exports.repository.js';
import type { ExportRequest } from './kick-off.js';

/** What each of an export's files has of one patient. The survey and the downloads both go by this. */
export interface Selection<Prescription> {
  output: Prescription[];
  /** The ids that Kanta no longer shows: hidden prescriptions, and versions that were replaced. */
  deleted: string[];
  error: Issue[];
}

export const NOTHING: Selection<never> = { output: [], deleted: [], error: [] };

const warning = (message: string): Issue => ({ severity: 'warning', code: 'incomplete', message });

const PAST_FEED = warning(
  "_since is older than the list's changes that are kept. Every prescription is sent, but `deleted` may lack some: replace all that you hold of the list.",
);
const DROPS = warning(
  'Patients were dropped from the list after _since, and `deleted` lacks their prescriptions. Remove those, and replace what you hold of any patient who has come back.',
);
const CATCHING_UP = warning(
  'An earlier export lacked this patient. Every prescription is sent, but `deleted` may lack some: replace what you hold of this patient.',
);

/** What the error file says of the export as a whole. */
export function issuesOfJob({ request, survey }: BegunJob): Issue[] {
  const ofSince = survey.isPastFeed ? [PAST_FEED] : survey.hasDrops ? [DROPS] : [];
  return [...request.issues, ...ofSince];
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
function isIncremental({ request, survey }: BegunJob, { omittedAt }: Patient): boolean {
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

/** Undefined when a run has changed the patient after the export's time: its files could then disagree. */
export function select<Prescription extends PrescriptionOutline>(
  job: BegunJob,
  patient: Patient,
  answer: { issues: Issue[]; resources: Prescription[] },
  changes: readonly NumberedChange[] = [],
): Selection<Prescription> | undefined {
  if (!isDue(job, patient, changes)) return NOTHING;
  const { lastChange, isFeedCut, isPastFeed: isToldOfAll } = job.survey;
  if (changes.some(({ seq }) => seq > lastChange)) return undefined;
  const onlyChanged = isIncremental(job, patient);
  const changed = new Set(changes.map(({ setId }) => setId));
  const output = answer.resources.filter(
    ({ id, setId }) => !onlyChanged || changed.has(setId ?? id),
  );
  const shown = new Set(answer.resources.map(({ id }) => id));
  const known = new Set(changes.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
  const mayLackSome = job.request.since !== undefined && !onlyChanged && isFeedCut && !isToldOfAll;
  return {
    output,
    deleted: [...known].filter((id) => !shown.has(id)),
    error: [...(mayLackSome ? [CATCHING_UP] : []), ...issuesOf(answer, output)],
  };
}

/** Whether the export has anything to say of the patient. Later changes come with a later export. */
export function isDue(
  job: BegunJob,
  patient: Patient,
  changes: readonly NumberedChange[] = [],
): boolean {
  return !isIncremental(job, patient) || changes.some(({ seq }) => seq <= job.survey.lastChange);
}
