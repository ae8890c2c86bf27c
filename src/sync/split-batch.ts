import { Failure, isFailure } from '../failures/failure.js';
import type { Answer } from '../prescriptions/answer.js';
import type { Refreshed } from '../prescriptions/prescriptions.js';

/** For each patient, a complete answer or the reason why there is none. */
export type Results = Map<string, Answer | Failure>;

type Attempt = Refreshed | Failure;
type Ask = (patients: readonly string[]) => Promise<Attempt>;

const INCOMPLETE = new Failure('kanta-bad-answer', "Kanta's answer was incomplete.");

/** Asks for a batch, and splits one that goes wrong until the patient at fault stands alone. */
export async function fetchBatch(patients: readonly string[], ask: Ask): Promise<Results> {
  return patients.length > 0 ? settle(patients, await ask(patients), ask) : new Map();
}

async function settle(patients: readonly string[], attempt: Attempt, ask: Ask): Promise<Results> {
  if (attempt instanceof Map) return attempt;
  const failure = attempt instanceof Failure ? attempt : INCOMPLETE;
  const allFailed: Results = new Map(patients.map((patient) => [patient, failure]));
  if (patients.length === 1 || isFailure(attempt, 'kanta-unreachable', 'circuit-open', 'busy'))
    return allFailed;

  const middle = Math.ceil(patients.length / 2);
  const parts =
    attempt === 'needs-single-queries'
      ? patients.map((patient) => [patient])
      : [patients.slice(0, middle), patients.slice(middle)];
  const attempts: Attempt[] = [];
  for (const part of parts) attempts.push(await ask(part));
  // If Kanta fails on every part, the fault is Kanta's, and more splitting would only load it.
  if (isKantasFault(attempt) && attempts.every(isKantasFault)) return allFailed;

  const results: Results = new Map();
  for (const [index, part] of parts.entries()) {
    for (const entry of await settle(part, attempts[index] as Attempt, ask)) results.set(...entry);
  }
  return results;
}

function isKantasFault(attempt: Attempt): boolean {
  return attempt instanceof Failure && attempt.kind !== 'kanta-rejected';
}
