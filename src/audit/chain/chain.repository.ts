import { Injectable } from '@nestjs/common';
import { CompiledQuery, sql } from 'kysely';
import type { Keyring } from '../../storage/keyring.js';
import type { ChainRow, Dialect } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { CHAIN_LENGTH, CHAIN_LIFETIME_MS, chainStart, type Link, linkOf } from './chain.js';

/** A chain may have been open when the newest began, up to a lifetime ago. The third is for clocks that differ. */
const MAY_BE_OPEN_MS = 3 * CHAIN_LIFETIME_MS;
const COLUMNS = [
  'seq',
  'at',
  'patient_hash',
  'user_hash',
  'request_id',
  'address',
  'client',
  'organization',
  'source',
  'outcome',
  'details',
  'mac',
] as const;
const statements: Record<Dialect, string[]> = { sqlite: [], postgres: [] };

/** The growing ends of the chains, on the connection that answers wait for. */
@Injectable()
export class ChainRepository {
  readonly keys: Keyring;

  constructor(private readonly storage: Storage) {
    this.keys = storage.keys;
  }

  async insert(rows: readonly ChainRow[]): Promise<void> {
    await this.storage.urgent.executeQuery(insertStatement(rows, this.storage.dialect));
  }

  /** False if another process has taken the row's number. */
  async insertOpening(row: ChainRow): Promise<boolean> {
    const { numInsertedOrUpdatedRows } = await this.storage.urgent
      .insertInto('audit_entries')
      .values(row)
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirstOrThrow();
    return numInsertedOrUpdatedRows === 1n;
  }

  /** Takes the locks and rights that a record needs, and commits `filler` beside the log. */
  async probe(filler: Buffer): Promise<void> {
    const { urgent: db } = this.storage;
    await sql`insert into audit_entries select * from audit_entries where 1 = 0`.execute(db);
    await db.updateTable('write_probe').set({ filler }).execute();
  }

  /**
   * The head of each chain that may still grow or be unsealed, the newest chain last. A head is the
   * chain's last record, and not a seal after that, or idle processes would seal each other for ever.
   */
  async heads(): Promise<Link[]> {
    const { urgent: db } = this.storage;
    const last = await db
      .selectFrom('audit_entries')
      .select(['seq', 'mac', 'at'])
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst();
    if (!last) return [(await this.lastBefore(Number.MAX_SAFE_INTEGER)) ?? []].flat();
    // The partial index serves only a condition that is spelled as its own.
    const length = sql.lit(CHAIN_LENGTH);
    const { rows } = await sql<Pick<ChainRow, 'seq' | 'mac'>>`select seq, mac
    from audit_entries where seq in (
      select coalesce((
        select seq from audit_entries
        where seq > opening.seq and seq < opening.seq + ${length} and request_id is not null
        order by seq desc limit 1), opening.seq)
      from audit_entries opening
      where seq % ${length} = 0 and at >= ${Math.min(last.at, Date.now()) - MAY_BE_OPEN_MS})
    order by seq`.execute(db);
    // The newest chain's opening may be past retention, or removed.
    const hasNewest = (rows.at(-1)?.seq ?? -1) >= chainStart(last.seq);
    return (hasNewest ? rows : [...rows, last]).map(linkOf);
  }

  /** The last entry with a lower number, in any format, or else the last that retention removed. */
  async lastBefore(seq: number): Promise<Link | undefined> {
    for (const table of ['audit_entries', 'audit_log', 'audit_anchor'] as const) {
      const earlier = this.storage.urgent
        .selectFrom(table)
        .select(['seq', 'mac'])
        .where('seq', '<', seq);
      const last = await earlier.orderBy('seq', 'desc').limit(1).executeTakeFirst();
      if (last) return linkOf(last);
    }
    return undefined;
  }
}

/** Every answer waits for this statement, so its text is kept rather than built each time. */
function insertStatement(rows: readonly ChainRow[], dialect: Dialect): CompiledQuery {
  const values: unknown[] = [];
  for (const row of rows) for (const column of COLUMNS) values.push(row[column]);
  return CompiledQuery.raw(
    (statements[dialect][rows.length] ??= statementFor(rows.length, dialect)),
    values,
  );
}

function statementFor(count: number, dialect: Dialect): string {
  const tuples = Array.from({ length: count }, (_, row) =>
    COLUMNS.map((_name, column) =>
      dialect === 'sqlite' ? '?' : `$${row * COLUMNS.length + column + 1}`,
    ).join(),
  );
  return `insert into audit_entries (${COLUMNS.join()}) values (${tuples.join('),(')})`;
}
