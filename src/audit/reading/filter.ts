import { badField } from '../../failures/failure.js';
import { checkedIdentityCode } from '../../finland/identity-code.js';
import { timeSpan } from '../../finland/time.js';
import type { AuditEntry, AuditRecord } from '../entry.js';

export interface AuditFilter {
  patient?: string;
  /** The user's id, as in the access context. */
  user?: string;
  /** FHIR dates or times, both included. Without a zone they are Finnish. */
  from?: string;
  to?: string;
  /** A client reads its own records and those of its organisations, and no other tenant's. */
  tenant?: { client: string; organizations: string[] };
}

/**
 * What is left of a search. The legacy chain comes first, in the order of its numbers, and then the
 * other chains by time and number. Neither order shifts when a writer commits late, so every record
 * that was there when the search began is found once.
 */
export interface SequenceRange {
  /** The number of the last record that was given. */
  after: number;
  /** The last legacy record to give. */
  through: number;
  /** The time of the last record that was given, once the legacy chain is done. */
  afterTime?: number;
  /** Later records stay out. A link from format 1 has none, and gives only what it gave then. */
  throughTime?: number;
}

export function rangeAfter(range: SequenceRange, { seq, at }: AuditRecord): SequenceRange {
  return { ...range, after: seq, afterTime: seq > range.through ? at : undefined };
}

/** With the patient and the user as records hold them. `prefix` begins the field's name in an error. */
export function checkedFilter({ patient, user, from, to }: AuditFilter, prefix = ''): AuditFilter {
  const code = patient === undefined ? undefined : checkedIdentityCode(patient, `${prefix}patient`);
  // A blank id would find nothing, which would look like an answer.
  if (user?.trim() === '') throw badField(`${prefix}user`, "must be a user's id");
  return { patient: code, user: user?.trim(), from, to };
}

/** Reading the log is itself a use of patient data. */
export function readingOf({ patient, user, from, to }: AuditFilter): AuditEntry {
  return { action: 'audit-read', patient, query: { user, from, to } };
}

export function periodOf({ from, to }: AuditFilter): { start: number; end: number } {
  const edge = (field: string, text: string, side: 'start' | 'end'): number => {
    const span = timeSpan(text);
    if (!span) throw badField(field, 'must be a date or a time, such as 2026-01-15');
    return span[side];
  };
  const start = from === undefined ? 0 : edge('from', from, 'start');
  const end = to === undefined ? Number.MAX_SAFE_INTEGER : edge('to', to, 'end');
  if (from !== undefined && start >= end) throw badField('from', 'must not be later than to');
  return { start, end };
}
