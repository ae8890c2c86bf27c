import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { badField } from '../../failures/failure.js';
import { timeSpan } from '../../finland/time.js';
import type { Tables } from '../../storage/schema.js';
import type { Storage } from '../../storage/storage.js';
import { openLegacyRecord, untilLegacyUsersIndexed } from '../legacy.js';
import { type AuditRecord, lookupHash, openRecord, type AuditEntry } from '../record.js';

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

const EXPORT_PAGE = 500;

/** The range of the log that the filter covers now. */
export async function rangeOf(
  storage: Storage,
  filter: AuditFilter,
  patienceMs = 20_000,
): Promise<SequenceRange> {
  const { reader: db } = storage;
  const { start, end } = periodOf(filter);
  if (filter.user !== undefined) await untilLegacyUsersIndexed(storage, patienceMs);
  const entries = db.selectFrom('audit_entries').select('at').orderBy('at', 'desc').limit(1);
  const throughTime = (await entries.executeTakeFirst())?.at;
  const log = db.selectFrom('audit_log');
  if ((filter.patient ?? filter.user) !== undefined || (filter.from ?? filter.to) === undefined) {
    const last = await log.select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
    return { after: 0, through: last?.seq ?? 0, throughTime };
  }
  const { first, last } = await log
    .select(({ fn }) => [
      fn.min<number | null>('seq').as('first'),
      fn.max<number | null>('seq').as('last'),
    ])
    .where('at', '>=', start)
    .where('at', '<', end)
    .executeTakeFirstOrThrow();
  return { after: (first ?? 1) - 1, through: last ?? 0, throughTime };
}

export function rangeAfter(range: SequenceRange, { seq, at }: AuditRecord): SequenceRange {
  return { ...range, after: seq, afterTime: seq > range.through ? at : undefined };
}

/** Oldest first. */
export async function findRecords(
  storage: Storage,
  filter: AuditFilter,
  range: SequenceRange,
  limit: number,
): Promise<AuditRecord[]> {
  const legacy = await findLegacyRecords(storage, filter, range, limit);
  return [...legacy, ...(await findEntries(storage, filter, range, limit - legacy.length))];
}

export async function* allRecords(
  storage: Storage,
  filter: AuditFilter,
  range: SequenceRange,
): AsyncGenerator<AuditRecord[]> {
  for (let rest = range; ;) {
    const records = await findRecords(storage, filter, rest, EXPORT_PAGE);
    const last = records.at(-1);
    if (!last) return;
    yield records;
    rest = rangeAfter(rest, last);
  }
}

async function findLegacyRecords(
  { reader: db, keys }: Storage,
  filter: AuditFilter,
  { after, through }: SequenceRange,
  limit: number,
): Promise<AuditRecord[]> {
  if (after >= through) return [];
  const { patient, user } = filter;
  let query = db
    .selectFrom('audit_log')
    .selectAll()
    .where('seq', '>', after)
    .where('seq', '<=', through)
    .where(inPeriodAndTenancy(filter));
  if (patient !== undefined) query = query.where('patient_hash', '=', keys.hash(patient));
  if (user !== undefined) {
    const ofUser = db
      .selectFrom('audit_log_users')
      .select('seq')
      .where('user_hash', '=', lookupHash('user', user, keys))
      .where('seq', '>', after);
    query = query.where('seq', 'in', ofUser);
  }
  const rows = await query.orderBy('seq').limit(limit).execute();
  return rows.map((row) => openLegacyRecord(row, keys));
}

async function findEntries(
  { reader: db, keys }: Storage,
  filter: AuditFilter,
  { after, afterTime, throughTime }: SequenceRange,
  limit: number,
): Promise<AuditRecord[]> {
  if (limit === 0 || throughTime === undefined) return [];
  const { patient, user } = filter;
  let query = db
    .selectFrom('audit_entries')
    .selectAll()
    .where('request_id', 'is not', null)
    .where(inPeriodAndTenancy(filter, afterTime, throughTime));
  if (afterTime !== undefined)
    query = query.where((eb) => eb('at', '>', afterTime).or('seq', '>', after));
  if (patient !== undefined)
    query = query.where('patient_hash', '=', lookupHash('patient', patient, keys));
  if (user !== undefined) query = query.where('user_hash', '=', lookupHash('user', user, keys));
  const rows = await query.orderBy('at').orderBy('seq').limit(limit).execute();
  return rows.map((row) => openRecord(row, keys));
}

/** Of two bounds on one side SQLite's index would use either, so the narrower is chosen here. */
function inPeriodAndTenancy(
  filter: AuditFilter,
  earliest = 0,
  latest = Infinity,
): (eb: ExpressionBuilder<Tables, 'audit_log' | 'audit_entries'>) => Expression<SqlBool> {
  const { start, end } = periodOf(filter);
  const { tenant } = filter;
  return (eb) => {
    const inPeriod = eb.between('at', Math.max(start, earliest), Math.min(end - 1, latest));
    if (!tenant) return inPeriod;
    return inPeriod.and(
      eb('client', '=', tenant.client).or('organization', 'in', tenant.organizations),
    );
  };
}

/** The id as records hold it. A blank one would find nothing, which would look like an answer. */
export function checkedUserId(text: string, field: string): string {
  if (text.trim() === '') throw badField(field, "must be a user's id");
  return text.trim();
}

/** Reading the log is itself a use of patient data. */
export function readingOf({ patient, user, from, to }: AuditFilter): AuditEntry {
  return { action: 'audit-read', patient, query: { user, from, to } };
}

function periodOf({ from, to }: AuditFilter): { start: number; end: number } {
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
