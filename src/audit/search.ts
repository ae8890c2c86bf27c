import { badField } from '../failures/failure.js';
import { timeSpan } from '../finland/time.js';
import type { Storage } from '../storage/storage.js';
import { type AuditRecord, openRecord, type Use } from './record.js';

export interface AuditFilter {
  patient?: string;
  /** FHIR dates or times, both included. Without a zone they are Finnish. */
  from?: string;
  to?: string;
  /** A client reads its own records and those of its organisations, and no other tenant's. */
  tenant?: { client: string; organizations: string[] };
}

/** The records after `after`, up to and including `through`. */
export interface Stretch {
  after: number;
  through: number;
}

const EXPORT_PAGE = 1000;

/** The stretch of the log that the period covers now. Records written later stay out of it. */
export async function stretchOf({ db }: Storage, filter: AuditFilter): Promise<Stretch> {
  const { start, end } = periodOf(filter);
  const log = db.selectFrom('audit_log');
  if (filter.patient !== undefined || (filter.from ?? filter.to) === undefined) {
    const last = await log.select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
    return { after: 0, through: last?.seq ?? 0 };
  }
  const { first, last } = await log
    .select(({ fn }) => [
      fn.min<number | null>('seq').as('first'),
      fn.max<number | null>('seq').as('last'),
    ])
    .where('at', '>=', start)
    .where('at', '<', end)
    .executeTakeFirstOrThrow();
  return { after: (first ?? 1) - 1, through: last ?? 0 };
}

/** Oldest first. */
export async function findRecords(
  { db, keys }: Storage,
  filter: AuditFilter,
  { after, through }: Stretch,
  limit: number,
): Promise<AuditRecord[]> {
  const { start, end } = periodOf(filter);
  const { patient, tenant } = filter;
  let query = db
    .selectFrom('audit_log')
    .selectAll()
    .where('seq', '>', after)
    .where('seq', '<=', through)
    .where('at', '>=', start)
    .where('at', '<', end);
  if (patient !== undefined) query = query.where('patient_hash', '=', keys.hash(patient));
  if (tenant) {
    query = query.where((eb) =>
      eb('client', '=', tenant.client).or('organization', 'in', tenant.organizations),
    );
  }
  const rows = await query.orderBy('seq').limit(limit).execute();
  return rows.map((row) => openRecord(row, keys));
}

export async function* allRecords(
  storage: Storage,
  filter: AuditFilter,
  { after, through }: Stretch,
): AsyncGenerator<AuditRecord[]> {
  for (let position = after; ;) {
    const records = await findRecords(storage, filter, { after: position, through }, EXPORT_PAGE);
    const last = records.at(-1);
    if (!last) return;
    yield records;
    position = last.seq;
  }
}

/** Reading the log is itself a use of patient data. */
export function readingOf({ patient, from, to }: AuditFilter): Use {
  return { action: 'audit-read', patient, query: { from, to } };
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
