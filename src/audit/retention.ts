import { type Storage, takeTurn } from '../storage/storage.js';
import { anchorSignature, macOf, type Link, START } from './chain.js';

const STEP = 2000;

/** Removes the oldest records once they are past retention, leaving a signed anchor in their place. */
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
  return storage.transaction(async (db) => {
    await takeTurn(db, storage.dialect, 'audit retention');
    const oldest = await db
      .selectFrom('audit_log')
      .selectAll()
      .orderBy('seq')
      .limit(STEP)
      .execute();
    const start = await db.selectFrom('audit_anchor').selectAll().executeTakeFirst();
    if (start && start.signature !== anchorSignature(start, storage.keys)) return false;
    let last: Link = start ?? START;
    let expired = 0;
    for (const row of oldest) {
      // Only records that verify are removed, or backdating one would be a way to erase it.
      if (row.at >= cutoff || row.mac !== macOf(row, last, storage.keys)) break;
      last = row;
      expired += 1;
    }
    if (expired === 0) return false;
    const anchor = { seq: last.seq, mac: last.mac, signature: anchorSignature(last, storage.keys) };
    await db.deleteFrom('audit_anchor').execute();
    await db.insertInto('audit_anchor').values(anchor).execute();
    await db.deleteFrom('audit_log').where('seq', '<=', last.seq).execute();
    return expired === STEP;
  });
}
