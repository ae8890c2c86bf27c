import { hash } from 'node:crypto';
import type { Observation } from '../observations/observation.js';
import { supersedes } from '../observations/supersedes.js';

/** Answers that say the same of one patient, to whichever users. */
interface Group {
  /** As if told to a user whom no observation names, when the earliest of them was fetched. */
  toAnyone: Observation;
  keysByRole: Map<string, Set<string>>;
}

/**
 * Finds the cache's entries that an observation may supersede. Hundreds of users can hold the same
 * answer on one patient, and one judgement then clears all but the observer's own.
 */
export class AnswerIndex {
  private readonly groups = new Map<Observation['patient'], Map<string, Group>>();
  private readonly contents = new WeakMap<Observation, string>();

  add(key: string, observation: Observation): void {
    const { patient, role, fetchedAt = 0 } = observation;
    const groups = entryOf(this.groups, patient, () => new Map<string, Group>());
    const { toAnyone, keysByRole } = entryOf(groups, this.contentOf(observation), () => ({
      toAnyone: { ...observation, role: '' },
      keysByRole: new Map<string, Set<string>>(),
    }));
    toAnyone.fetchedAt = Math.min(toAnyone.fetchedAt ?? 0, fetchedAt);
    entryOf(keysByRole, role, () => new Set<string>()).add(key);
  }

  remove(key: string, observation: Observation): void {
    const { patient, role } = observation;
    const groups = this.groups.get(patient);
    const keysByRole = groups?.get(this.contentOf(observation))?.keysByRole;
    keysByRole?.get(role)?.delete(key);
    if (keysByRole?.get(role)?.size === 0) keysByRole.delete(role);
    if (keysByRole?.size === 0) groups?.delete(this.contentOf(observation));
    if (groups?.size === 0) this.groups.delete(patient);
  }

  /** Every key that `newer` supersedes, and a few more. */
  candidates(newer: Observation): string[] {
    const patients =
      newer.patient === null ? [...this.groups.values()] : [this.groups.get(newer.patient)];
    return patients
      .flatMap((groups) => [...(groups?.values() ?? [])])
      .flatMap(({ toAnyone, keysByRole }) =>
        supersedes(newer, toAnyone) ? [...keysByRole.values()] : [keysByRole.get(newer.role)],
      )
      .flatMap((keys) => [...(keys ?? [])]);
  }

  private contentOf(observation: Observation): string {
    return entryOf(this.contents, observation, () =>
      hash('sha256', JSON.stringify({ ...observation, role: undefined, fetchedAt: undefined })),
    );
  }
}

function entryOf<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
