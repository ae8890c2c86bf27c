import { hash } from 'node:crypto';
import { Decimal, isObject, type Json, type JsonObject, type Resource } from '../fhir/json.js';
import { timeSpan } from '../finland/time.js';
import type { Mapper } from '../mapping/mapper.js';
import type { Stage } from '../mapping/stage.js';
import type { PrescriptionSummary, Validity } from '../mapping/summary-types.js';
import { type KeptPrescription, resourceOf } from '../prescriptions/answer.js';

/** All that change detection keeps of a prescription. It names no medicine and no dosage. */
export interface Fingerprint extends Stage {
  id: string;
  version: number | null;
  validity: Validity;
  /** A digest, or null when there is none. */
  discontinuation: string | null;
  lastDispensedAt: number | null;
  /** A digest of all that it says. */
  content: string;
}

/** By set id, which joins a prescription's versions. */
export type Fingerprints = Record<string, Fingerprint>;

export function fingerprintsOf(
  prescriptions: readonly KeptPrescription[],
  mapper: Mapper,
): Fingerprints {
  const sets = new Map<string, Fingerprint[]>();
  for (const kept of prescriptions) {
    const resource = resourceOf(kept);
    const summary = mapper.summarize({ ...kept, resource }, 'fi');
    const setId = kept.setId ?? kept.id;
    sets.set(setId, [...(sets.get(setId) ?? []), fingerprintOf(summary, resource, mapper)]);
  }
  return Object.fromEntries(
    [...sets].map(([setId, versions]) => {
      // Kanta may show several versions. The highest speaks for the set, and all count as content.
      versions.sort(
        (a, b) => (b.version ?? 0) - (a.version ?? 0) || a.content.localeCompare(b.content),
      );
      const content = digest(
        versions
          .map((version) => version.content)
          .sort()
          .join(),
      );
      return [setId, { ...(versions[0] as Fingerprint), content }];
    }),
  );
}

function fingerprintOf(
  summary: PrescriptionSummary,
  resource: Resource,
  mapper: Mapper,
): Fingerprint {
  const { id, version, validity, discontinuation: stop, dispensing } = summary;
  return {
    id,
    version,
    validity,
    ...mapper.stageOf(summary),
    discontinuation: stop && digest(JSON.stringify([stop.date, stop.reason?.code, stop.text])),
    lastDispensedAt: timeSpan(dispensing.lastDispensedAt ?? '')?.start ?? null,
    content: digest(meaningOf(resource)),
  };
}

/** Bookkeeping that can differ between two answers that say the same. */
const IGNORED = new Set(['id', 'contained', 'lastUpdated', 'versionId']);

/** A text that is equal for equal meaning, whatever the order of elements or the contained ids. */
function meaningOf(resource: Resource): string {
  const contained = [resource.contained].flat().filter(isObject);
  const texts = new Map<JsonObject, string>();
  const inlined = (target: JsonObject): string => {
    // Set first, so that a circle of references ends.
    if (!texts.has(target)) texts.set(target, '#').set(target, digest(write(target)));
    return texts.get(target) ?? '';
  };
  const write = (value: Json | undefined, key?: string): string => {
    if (Array.isArray(value))
      return `[${value
        .map((item) => write(item))
        .sort()
        .join()}]`;
    if (isObject(value)) {
      const keys = Object.keys(value).filter((name) => !IGNORED.has(name));
      return `{${keys
        .sort()
        .map((name) => `${name}:${write(value[name], name)}`)
        .join()}}`;
    }
    if (value instanceof Decimal) return value.text;
    const target =
      key === 'reference'
        ? contained.find(({ id }) => typeof id === 'string' && value === `#${id}`)
        : undefined;
    return target ? inlined(target) : JSON.stringify(value);
  };
  return write(resource);
}

function digest(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 22);
}
