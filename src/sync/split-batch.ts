import { Failure, isFailure } from '../failures/failure.js';
import type { SyncedAnswer } from '../prescriptions/answer.js';
import type { Refreshed } from '../prescriptions/prescriptions.js';

/** For each patient, a complete answer or the reason why there is none. */
export type Results = Map<string, SyncedAnswer | Failure>;

const INCOMPLETE = new Failure('kanta-bad-answer', "Kanta's answer was incomplete.");
/** When so many patients in a row fail alone, the fault is Kanta's, and splitting only loads it. */
const LONE_FAILURES_TO_GIVE_UP = 3;

/** Asks for a batch, and splits one that goes wrong until the patient at fault stands alone. */
export async function fetchBatch(
  patients: readonly string[],
  ask: (patients: readonly string[]) => Promise<Refreshed | Failure>,
): Promise<Results> {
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
    const isKantasFault = attempt instanceof Failure && attempt.kind !== 'kanta-rejected';
    if (isKantasFault && part.length === 1) loneFailures += 1;
    const isHopeless =
      loneFailures >= LONE_FAILURES_TO_GIVE_UP ||
      isFailure(attempt, 'kanta-unreachable', 'circuit-open', 'busy');
    if (isHopeless || part.length === 1) {
      const failed = isHopeless ? [part, ...waiting.splice(0)].flat() : part;
      for (const patient of failed)
        results.set(patient, attempt instanceof Failure ? attempt : INCOMPLETE);
    } else waiting.unshift(...(attempt === 'needs-single-queries' ? singles(part) : halves(part)));
  }
  return results;
}

function singles(patients: readonly string[]): string[][] {
  return patients.map((patient) => [patient]);
}

function halves(patients: readonly string[]): string[][] {
  const middle = Math.ceil(patients.length / 2);
  return [patients.slice(0, middle), patients.slice(middle)];
}
