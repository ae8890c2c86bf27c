import { Failure, isUnanswered, mayBeOfQuery } from '../../failures/failure.js';
import type { Snapshot } from '../../prescriptions/answer.js';
import type { Refreshed } from '../../prescriptions/prescriptions.service.js';

/** `paused`: no call was made. */
export type Attempt = Refreshed | Failure | 'paused';
export type Ask = (patients: readonly string[]) => Promise<Attempt>;

/** What shows that Kanta is up: a call that it has just answered, or a patient to ask for first. */
export type Witness = 'answered' | { patient: string } | undefined;

/** For each patient, a complete answer or the reason why there is none. */
export type Results = Map<string, Snapshot | Failure>;

export interface Group {
  patients: readonly string[];
  /** How many calls for exactly these patients Kanta has not answered. */
  failures: number;
}

export interface BatchOutcome {
  results: Results;
  /** Patients who go to the back of the run, as new batches. */
  postponed: Group[];
  /** Set if the first of those has just gone unanswered. */
  failure?: Failure;
}

/** One failure may be chance. */
const TRIES = 2;
const INCOMPLETE = new Failure('kanta-bad-answer', "Kanta's answer was incomplete.");
/** When so many patients in a row are refused alone, the fault is not theirs, and splitting only loads Kanta. */
const LONE_FAILURES_TO_GIVE_UP = 3;

export async function fetchWithWitness(
  group: Group,
  ask: Ask,
  witness: Witness,
): Promise<BatchOutcome> {
  const probe = typeof witness === 'object' && (await ask([witness.patient]));
  if (probe === 'paused' || isUnanswered(probe)) return { results: new Map(), postponed: [group] };
  return afterFailure(await fetchBatch(group, ask), witness !== undefined);
}

/**
 * Asks for a batch. One that Kanta refuses is split until the patient at fault stands alone. One that
 * gets no answer is postponed, so that the run's other batches show whether Kanta is down.
 */
async function fetchBatch({ patients, failures }: Group, ask: Ask): Promise<BatchOutcome> {
  const results: Results = new Map();
  const waiting = patients.length > 0 ? [patients] : [];
  let loneFailures = 0;
  for (let part = waiting.shift(); part; part = waiting.shift()) {
    const attempt = await ask(part);
    if (attempt instanceof Map) {
      for (const entry of attempt) results.set(...entry);
      loneFailures = 0;
      continue;
    }
    if (attempt === 'paused' || (attempt instanceof Failure && isUnanswered(attempt))) {
      const postponed = [part, ...waiting].map((group) => ({
        patients: group,
        failures: group === patients ? failures : 0,
      }));
      return { results, postponed, failure: attempt === 'paused' ? undefined : attempt };
    }
    const mayBeOfUser = attempt instanceof Failure && attempt.kind !== 'kanta-rejected';
    if (mayBeOfUser && part.length === 1) loneFailures += 1;
    const isHopeless = loneFailures >= LONE_FAILURES_TO_GIVE_UP;
    if (isHopeless || part.length === 1) {
      const failed = isHopeless ? [part, ...waiting.splice(0)].flat() : part;
      failAll(failed, attempt instanceof Failure ? attempt : INCOMPLETE, results);
    } else waiting.unshift(...(attempt === 'needs-single-queries' ? singles(part) : halves(part)));
  }
  return { results, postponed: [] };
}

/**
 * Counts an unanswered call against its patients. A group that has had its tries is halved. A lone
 * patient is then failed, but only the tries count that came just after Kanta answered for another.
 */
function afterFailure(outcome: BatchOutcome, wasKantaAnswering: boolean): BatchOutcome {
  const { results, failure } = outcome;
  const [failed, ...rest] = outcome.postponed;
  if (!failure || !failed || !mayBeOfQuery(failure)) return outcome;
  const { patients } = failed;
  if (patients.length === 1 && !wasKantaAnswering) return outcome;
  const failures = failed.failures + 1;
  if (failures < TRIES) return { results, postponed: [{ patients, failures }, ...rest] };
  if (patients.length === 1)
    return { results: failAll(patients, failure, results), postponed: rest };
  const parts = halves(patients).map((half) => ({ patients: half, failures: 0 }));
  return { results, postponed: [...parts, ...rest] };
}

export function failAll(
  patients: readonly string[],
  failure: Failure,
  results: Results = new Map(),
): Results {
  for (const patient of patients) results.set(patient, failure);
  return results;
}

function singles(patients: readonly string[]): string[][] {
  return patients.map((patient) => [patient]);
}

function halves(patients: readonly string[]): string[][] {
  const middle = Math.ceil(patients.length / 2);
  return [patients.slice(0, middle), patients.slice(middle)];
}
