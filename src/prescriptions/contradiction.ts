import type { Answer } from './answer.js';

export interface Claim {
  answer: Answer;
  /** The patients of whom the answer tells everything, since nothing else narrowed its query. */
  wholeFor: readonly string[];
}

/** Whether two answers to one user cannot both be true of the present. */
export function contradict(one: Claim, other: Claim): boolean {
  return holdsWhatIsDenied(one, other) || holdsWhatIsDenied(other, one);
}

function holdsWhatIsDenied({ answer }: Claim, other: Claim): boolean {
  const sets = new Map<string, Buffer[]>();
  for (const { id, setId, json } of other.answer.prescriptions) {
    sets.set(setId ?? id, [...(sets.get(setId ?? id) ?? []), json]);
  }
  return answer.prescriptions.some(({ id, setId, patient, json }) => {
    const versions = sets.get(setId ?? id);
    return versions
      ? !versions.some((version) => version.equals(json))
      : other.wholeFor.includes(patient ?? '');
  });
}
