import { Injectable } from '@nestjs/common';
import type { Keyring } from '../../storage/keyring.js';
import type { Db } from '../../storage/schema.js';
import { chunks, Storage, takeTurn } from '../../storage/storage.js';
import { legacyMacOf, legacyUserHash } from '../legacy.js';
import { usersIndexedThrough } from '../reading/records.repository.js';
import { CHAIN_LENGTH, headsIn, type Link, linkOf, macOf, START } from './chain.js';
import { type ChainEntry, faultOf } from './entries.js';

/** The last entry that retention has removed, from which the log goes on. */
type Anchor = Link & { isIntact: boolean };

const REMOVED_AT_ONCE = 1000;

/** The log from its start, chain by chain, as verification and retention walk it. */
@Injectable()
export class EntriesRepository {
  constructor(private readonly storage: Storage) {}

  anchor(): Promise<Anchor> {
    return readAnchor(this.storage.reader, this.storage.keys);
  }

  after(seq: number, limit: number): Promise<ChainEntry[]> {
    return entriesAfter(this.storage.reader, this.storage.keys, seq, limit);
  }

  async macsOf(numbers: readonly number[]): Promise<Map<number, string>> {
    const macs = new Map<number, string>();
    for (const piece of chunks([...new Set(numbers)])) {
      for (const table of ['audit_entries', 'audit_log'] as const) {
        const rows = this.storage.reader
          .selectFrom(table)
          .select(['seq', 'mac'])
          .where('seq', 'in', piece);
        for (const row of await rows.execute()) macs.set(row.seq, linkOf(row).mac);
      }
    }
    return macs;
  }

  /**
   * Removes the oldest entries once they are past retention, leaving a signed anchor in their place.
   * It goes chain by chain, so a record may stay a chain's lifetime longer.
   */
  async removeExpired(years: number, now = Date.now()): Promise<void> {
    const cutoff = new Date(now).setUTCFullYear(new Date(now).getUTCFullYear() - years);
    while (await this.storage.transaction((db) => this.removeOldest(db, cutoff)));
  }

  /** Tells whether there may be more. */
  private async removeOldest(db: Db, cutoff: number): Promise<boolean> {
    const { keys, dialect } = this.storage;
    await takeTurn(db, dialect, 'audit retention');
    const start = await readAnchor(db, keys);
    if (!start.isIntact) return false;
    let last: Link = start;
    let expired = 0;
    for (const entry of await entriesAfter(db, keys, start.seq, REMOVED_AT_ONCE)) {
      // Only records that verify are removed, or backdating one would be a way to erase it.
      if (entry.at >= cutoff || faultOf(entry, last)) break;
      last = entry;
      expired += 1;
    }
    if (expired === 0) return false;
    const anchor = { seq: last.seq, mac: last.mac, signature: signatureOf(last, keys) };
    await db.deleteFrom('audit_anchor').execute();
    await db.insertInto('audit_anchor').values(anchor).execute();
    for (const table of ['audit_log', 'audit_log_users', 'audit_entries'] as const)
      await db.deleteFrom(table).where('seq', '<=', last.seq).execute();
    return expired === REMOVED_AT_ONCE;
  }
}

async function readAnchor(db: Db, keys: Keyring): Promise<Anchor> {
  const anchors = db.selectFrom('audit_anchor').selectAll().orderBy('seq', 'desc');
  const anchor = await anchors.executeTakeFirst();
  if (!anchor) return { ...START, isIntact: true };
  return {
    seq: anchor.seq,
    mac: anchor.mac,
    isIntact: anchor.signature === signatureOf(anchor, keys),
  };
}

function signatureOf({ seq, mac }: Link, keys: Keyring): string {
  return keys.sign(`anchor ${seq} ${mac}`);
}

/** In the order of their numbers, which is chain by chain. */
async function entriesAfter(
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
