import type { Keyring } from '../../storage/keyring.js';
import type { Db } from '../../storage/schema.js';
import { CHAIN_LENGTH, chainStart, headsIn, type Link, linkOf, macOf, START } from './chain.js';
import { legacyMacOf, legacyUserHash, usersIndexedThrough } from '../legacy.js';

/** A record or a seal of any format, as verification and retention see it. */
export interface ChainEntry extends Link {
  at: number;
  isOpening: boolean;
  isIntactAfter(previousMac: string): boolean;
  /** Undefined for a record. Only for an entry that is intact. */
  sealedHeads(): Link[] | undefined;
}

/** In the order of their numbers, which is chain by chain. */
export async function entriesAfter(
  db: Db,
  keys: Keyring,
  seq: number,
  limit: number,
): Promise<ChainEntry[]> {
  const next = db.selectFrom('audit_entries').selectAll().where('seq', '>', seq);
  const entries = (await next.orderBy('seq').limit(limit).execute()).map((row): ChainEntry => ({
    ...linkOf(row),
    at: row.at,
    isOpening: row.seq % CHAIN_LENGTH === 0,
    isIntactAfter: (previousMac) => macOf(row.seq, row, previousMac, keys).equals(row.mac),
    sealedHeads: () => headsIn(row, keys),
  }));
  const all = [...(await legacyEntriesAfter(db, keys, seq, limit)), ...entries];
  return all.sort((one, other) => one.seq - other.seq).slice(0, limit);
}

async function legacyEntriesAfter(
  db: Db,
  keys: Keyring,
  seq: number,
  limit: number,
): Promise<ChainEntry[]> {
  const indexedThrough = await usersIndexedThrough(db);
  const rows = await db
    .selectFrom('audit_log')
    .selectAll()
    .select((eb) =>
      eb
        .selectFrom('audit_log_users')
        .select('user_hash')
        .whereRef('audit_log_users.seq', '=', 'audit_log.seq')
        .as('user_hash'),
    )
    .where('seq', '>', seq)
    .orderBy('seq')
    .limit(limit)
    .execute();
  return rows.map((row) => ({
    ...linkOf(row),
    at: row.at,
    isOpening: false,
    isIntactAfter: (previousMac) =>
      row.mac === legacyMacOf(row, previousMac, keys) &&
      // A wrong row in the index would hide the record from a search by user.
      (row.seq > indexedThrough || legacyUserHash(row, keys)?.join() === row.user_hash?.join()),
    sealedHeads: () => undefined,
  }));
}

/** What is wrong with an entry, or before it, given the one that precedes it in the log. */
export function faultOf(entry: ChainEntry, previous: Link): string | undefined {
  if (!entry.isOpening && entry.seq !== previous.seq + 1)
    return `Record ${firstMissing(previous.seq, entry.seq)} is missing.`;
  const { mac } = entry.isOpening ? START : previous;
  return entry.isIntactAfter(mac) ? undefined : `Record ${entry.seq} was changed.`;
}

/** Of the numbers between `present` and `later`, the first that must have existed. */
export function firstMissing(present: number, later: number): number {
  return Math.max(present + 1, chainStart(later));
}
