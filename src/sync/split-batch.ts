import { Failure, isUnanswered, mayBeOfQuery } from '../failures/failure.js';
import type { SyncedAnswer } from '../prescriptions/answer.js';
import type { Refreshed } from '../prescriptions/prescriptions.js';

/** `paused`: no call was made. */
export type Attempt = Refreshed | Failure | 'paused';

/** For each patient, a complete answer or the reason why there is none. */
export type Results = Map<string, SyncedAnswer | Failure>;

export interface BatchOutcome {
  results: Results;
  /** Groups of patients who go to the back of the run, as new batches. */
  postponed: (readonly string[])[];
  /** Why, if it was a call that Kanta did not answer. */
  failure?: Failure;
}

const INCOMPLETE = new Failure('kanta-bad-answer', "Kanta's answer was incomplete.");
/** When so many patients in a row are refused alone, the fault is not theirs, and splitting only loads Kanta. */
const LONE_FAILURES_TO_GIVE_UP = 3;

/**
 * Asks for a batch. One that Kanta refuses is split until the patient at fault stands alone. One that
 * gets no answer is postponed, so that the run's other batches show whether Kanta is down.
 */
export async function fetchBatch(
  patients: readonly string[],
  ask: (patients: readonly string[]) => Promise<Attempt>,
): Promise<BatchOutcome> {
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
    if (attempt === 'paused') return { results, postponed: [part, ...waiting] };
    if (attempt instanceof Failure && isUnanswered(attempt)) {
      const parts = mayBeOfQuery(attempt) && part.length > 1 ? halves(part) : [part];
      return { results, postponed: [...parts, ...waiting], failure: attempt };
    }
    const mayBeOfUser = attempt instanceof Failure && attempt.kind !== 'kanta-rejected';
    if (mayBeOfUser && part.length === 1) loneFailures += 1;
    const isHopeless = loneFailures >= LONE_FAILURES_TO_GIVE_UP;
    if (isHopeless || part.length === 1) {
      const failed = isHopeless ? [part, ...waiting.splice(0)].flat() : part;
      for (const patient of failed)
        results.set(patient, attempt instanceof Failure ? attempt : INCOMPLETE);
    } else waiting.unshift(...(attempt === 'needs-single-queries' ? singles(part) : halves(part)));
  }
  return { results, postponed: [] };
}

/** Fails the patients who would have been postponed. */
export function giveUp({ results, postponed }: BatchOutcome, failure: Failure): BatchOutcome {
  for (const patient of postponed.flat()) results.set(patient, failure);
  return { results, postponed: [] };
}

function singles(patients: readonly string[]): string[][] {
  return patients.map((patient) => [patient]);
}

function halves(patients: readonly string[]): string[][] {
  const middle = Math.ceil(patients.length / 2);
  return [patients.slice(0, middle), patients.slice(middle)];
}
