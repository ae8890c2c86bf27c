import type { ChangeType } from '../../dto/sync.dto.js';
import type { Fingerprint, Fingerprints } from './fingerprint.js';

export interface Change {
  type: ChangeType;
  patient: string;
  setId: string;
  id: string;
  /** The set's other ids in the answer before, if any. A bulk export tells of those that are gone. */
  formerIds?: string[];
}

export type NumberedChange = Change & { seq: number };

/** Compares two complete answers for one patient. A failed or incomplete one must never get here. */
export function changesBetween(
  before: Fingerprints,
  after: Fingerprints,
  patient: string,
): Change[] {
  // A corrected mapping can give the same prescription other ids, but never another digest.
  const [known, present] = [digestsIn(before), digestsIn(after)];
  const earlier = new Map(Object.entries(before));
  const changes = Object.entries(after).flatMap(([setId, now]) => {
    const then = earlier.get(setId);
    earlier.delete(setId);
    const digests = [...now.digests, ...(then?.digests ?? [])];
    if (digests.every((digest) => known.has(digest) && present.has(digest))) return [];
    const types: ChangeType[] = then ? typesOfChange(then, now) : ['new'];
    const formerIds = then && idsBesides(now.id, then);
    return types.map((type): Change => ({ type, patient, setId, id: now.id, formerIds }));
  });
  // Never `cancelled`: the patient may have denied it, and it may be as valid as before.
  const vanished = [...earlier]
    .filter(([, { digests }]) => !digests.some((digest) => present.has(digest)))
    .map(([setId, { id, otherIds }]): Change => ({
      type: 'no-longer-visible',
      patient,
      setId,
      id,
      formerIds: otherIds,
    }));
  return [...changes, ...vanished];
}

function idsBesides(present: string, { id, otherIds = [] }: Fingerprint): string[] | undefined {
  const ids = [id, ...otherIds].filter((each) => each !== present);
  return ids.length > 0 ? ids : undefined;
}

function digestsIn(fingerprints: Fingerprints): Set<string> {
  return new Set(Object.values(fingerprints).flatMap(({ digests }) => digests));
}

/** Several things may have happened between two runs, and each is told. */
function typesOfChange(then: Fingerprint, now: Fingerprint): ChangeType[] {
  const isNewVersion = now.id !== then.id || now.version !== then.version;
  const happened: [ChangeType, boolean][] = [
    ['corrected', now.isCorrection && (isNewVersion || !then.isCorrection)],
    ['dispensed', isDispensedSince(then, now)],
    ['discontinued', now.discontinuation !== null && now.discontinuation !== then.discontinuation],
    ['cancelled', now.validity === 'cancelled' && then.validity !== 'cancelled'],
    ['expired', now.validity === 'expired' && then.validity !== 'expired'],
  ];
  const types = happened.filter(([, isSo]) => isSo).map(([type]) => type);
  return types.length > 0 ? types : ['updated'];
}

/** A dispensing that was taken back moves these the other way, and is only an update. */
function isDispensedSince(then: Fingerprint, now: Fingerprint): boolean {
  return (
    (now.lastDispensedAt ?? -Infinity) > (then.lastDispensedAt ?? -Infinity) ||
    (now.dispensedLevel ?? 1) > (then.dispensedLevel ?? Infinity)
  );
}
