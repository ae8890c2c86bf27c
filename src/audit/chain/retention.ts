import type { Keyring } from '../../storage/keyring.js';
import type { Db } from '../../storage/schema.js';
import { type Storage, takeTurn } from '../../storage/storage.js';
import { type Link, START } from './chain.js';
import { entriesAfter, faultOf } from './entries.js';

const STEP = 1000;

/** The last entry that retention has removed, from which the log goes on. */
export async function readAnchor(db: Db, keys: Keyring): Promise<Link & { isIntact: boolean }> {
  const anchors = db.selectFrom('audit_anchor').selectAll().orderBy('seq', 'desc');
  const anchor = await anchors.executeTakeFirst();
  if (!anchor) return { ...START, isIntact: true };
  return {
    seq: anchor.seq,
    mac: anchor.mac,
    isIntact: anchor.signature === signatureOf(anchor, keys),
  };
}

/**
 * Removes the oldest entries once they are past retention, leaving a signed anchor in their place.
 * It goes chain by chain, so a record may stay a chain's lifetime longer.
 */
export async function removeExpiredRecords(
  storage: Storage,
  years: number,
  now = Date.now(),
): Promise<void> {
  const cutoff = new Date(now).setUTCFullYear(new Date(now).getUTCFullYear() - years);
  while (await removeOldest(storage, cutoff));
}

/** Returns whether there may be more. */
function removeOldest(storage: Storage, cutoff: number): Promise<boolean> {
  const { keys, dialect } = storage;
  return storage.transaction(async (db) => {
    await takeTurn(db, dialect, 'audit retention');
    const start = await readAnchor(db, keys);
    if (!start.isIntact) return false;
    let last: Link = start;
    let expired = 0;
    for (const entry of await entriesAfter(db, keys, start.seq, STEP)) {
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
    return expired === STEP;
  });
}

function signatureOf({ seq, mac }: Link, keys: Keyring): string {
  return keys.sign(`anchor ${seq} ${mac}`);
}
