import { Injectable } from '@nestjs/common';
import type { Expression, ExpressionBuilder, SqlBool } from 'kysely';
import { Failure } from '../../failures/failure.js';
import type { Db, Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { type AuditRecord, lookupHash, openRecord } from '../entry.js';
import { legacyUserHash, openLegacyRecord } from '../legacy.js';
import { type AuditFilter, periodOf, rangeAfter, type SequenceRange } from './filter.js';

const PAGE = 500;

/** Finds audit records of every format. */
@Injectable()
export class RecordsRepository {
  private indexing: Promise<boolean> | undefined;

  constructor(private readonly storage: Storage) {}

  /** The range of the log that the filter covers now. */
  async rangeOf(filter: AuditFilter, patienceMs = 20_000): Promise<SequenceRange> {
    const { reader: db } = this.storage;
    const { start, end } = periodOf(filter);
    if (filter.user !== undefined) await this.untilLegacyUsersIndexed(patienceMs);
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

  /** Oldest first. */
  async find(filter: AuditFilter, range: SequenceRange, limit: number): Promise<AuditRecord[]> {
    const legacy = await this.findLegacy(filter, range, limit);
    return [...legacy, ...(await this.findChained(filter, range, limit - legacy.length))];
  }

  async *all(filter: AuditFilter, range: SequenceRange): AsyncGenerator<AuditRecord[]> {
    for (let rest = range; ;) {
      const records = await this.find(filter, rest, PAGE);
      const last = records.at(-1);
      if (!last) return;
      yield records;
      rest = rangeAfter(rest, last);
    }
  }

  /** One short step, which any number of processes may take at once. Tells whether there may be more. */
  indexLegacyUsers(): Promise<boolean> {
    return (this.indexing ??= this.indexSome().finally(() => (this.indexing = undefined)));
  }

  /** A search by user before this would miss records, and look whole. */
  private async untilLegacyUsersIndexed(patienceMs: number): Promise<void> {
    const deadline = Date.now() + patienceMs;
    while (await this.indexLegacyUsers()) {
      if (Date.now() < deadline) continue;
      const seq = await usersIndexedThrough(this.storage.db);
      const message = `The records from before the upgrade are indexed by user only up to record ${seq} so far.`;
      throw new Failure('unavailable', message, { retryAfterSeconds: 30 });
    }
  }

  private async indexSome(): Promise<boolean> {
    const { db, keys } = this.storage;
    const rows = await db
      .selectFrom('audit_log')
      .selectAll()
      .where('seq', '>', await usersIndexedThrough(db))
      .orderBy('seq')
      .limit(PAGE)
      .execute();
    if (rows.length === 0) return false;
    await db
      .insertInto('audit_log_users')
      .values(rows.map((row) => ({ seq: row.seq, user_hash: legacyUserHash(row, keys) })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return true;
  }

  private async findLegacy(
    filter: AuditFilter,
    { after, through }: SequenceRange,
    limit: number,
  ): Promise<AuditRecord[]> {
    if (after >= through) return [];
    const { reader: db, keys } = this.storage;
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

  private async findChained(
    filter: AuditFilter,
    { after, afterTime, throughTime }: SequenceRange,
    limit: number,
  ): Promise<AuditRecord[]> {
    if (limit === 0 || throughTime === undefined) return [];
    const { reader: db, keys } = this.storage;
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
}

export async function usersIndexedThrough(db: Db): Promise<number> {
  const last = db.selectFrom('audit_log_users').select('seq').orderBy('seq', 'desc').limit(1);
  return (await last.executeTakeFirst())?.seq ?? 0;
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
