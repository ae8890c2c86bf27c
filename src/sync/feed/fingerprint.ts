import { hash } from 'node:crypto';
import { timeSpan } from '../../finland/time.js';
import type { Mapper } from '../../mapping/mapper.js';
import type { Lifecycle } from '../../mapping/summary/lifecycle.js';
import type { Validity } from '../../mapping/summary/summary-types.js';
import { type KeptPrescription, resourceOf } from '../../prescriptions/answer.js';
import type { Task } from '../../workers/task.js';

/** All that change detection keeps of a prescription. It names no medicine and no dosage. */
export interface Fingerprint extends Lifecycle {
  format: 2;
  id: string;
  /** The other versions that Kanta shows beside it, if any. */
  otherIds?: string[];
  version: number | null;
  validity: Validity;
  /** A digest, or null when there is none. */
  discontinuation: string | null;
  lastDispensedAt: number | null;
  /** Of each version as Kanta sent it. They tell whether anything changed, and the rest tells what. */
  digests: string[];
}

/** By set id, which joins a prescription's versions. */
export type Fingerprints = Record<string, Fingerprint>;

export const FINGERPRINTS_OF: Task<readonly KeptPrescription[], Fingerprints> = {
  kind: 'answer',
  file: 'sync/feed/fingerprint.js',
  run: fingerprintsOf,
};

export function fingerprintsOf(
  prescriptions: readonly KeptPrescription[],
  mapper: Mapper,
): Fingerprints {
  return Object.fromEntries(
    [...bySet(prescriptions)].map(([setId, versions]) => [setId, fingerprintOf(versions, mapper)]),
  );
}

export function bySet(prescriptions: readonly KeptPrescription[]): Map<string, KeptPrescription[]> {
  const sets = new Map<string, KeptPrescription[]>();
  for (const kept of prescriptions) {
    const setId = kept.setId ?? kept.id;
    sets.set(setId, [kept, ...(sets.get(setId) ?? [])]);
  }
  return sets;
}

/** Kanta may show several versions. The highest speaks for the set, and all count as its content. */
function fingerprintOf(versions: readonly KeptPrescription[], mapper: Mapper): Fingerprint {
  const summary = versions
    .toSorted((one, other) => (one.digest < other.digest ? -1 : 1))
    .map((kept) => mapper.summarize({ ...kept, resource: resourceOf(kept) }, 'fi'))
    .reduce((highest, each) => ((each.version ?? 0) > (highest.version ?? 0) ? each : highest));
  const { id, version, validity, discontinuation: stop, dispensing } = summary;
  const otherIds = versions.map((each) => each.id).filter((each) => each !== id);
  return {
    format: 2,
    id,
    otherIds: otherIds.length > 0 ? otherIds : undefined,
    version,
    validity,
    ...mapper.stageOf(summary),
    discontinuation: stop && shortDigest(JSON.stringify([stop.date, stop.reason?.code, stop.text])),
    lastDispensedAt: timeSpan(dispensing.lastDispensedAt ?? '')?.start ?? null,
    digests: versions.map(({ digest }) => digest),
  };
}

export function shortDigest(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 22);
}
