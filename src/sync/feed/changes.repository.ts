import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FeedPage } from '../../dto/sync.dto.js';
import type { Keyring } from '../../storage/keyring.js';
import type { Db, ListRow, Tables } from '../../storage/schema.js';
import { chunks, Storage } from '../../storage/storage.js';
import type { Change, NumberedChange } from './changes.js';
import type { Cursor } from './cursor.js';

/** Rows deleted in one statement, so that the audit log never waits long for the database. */
const STEP = 500;

@Injectable()
export class ChangesRepository {
  constructor(private readonly storage: Storage) {}

  /** The changes after `position`, and the position that they lead to. */
  async after(
    list: Pick<ListRow, 'id' | 'last_change'>,
    position: number,
    limit: number,
  ): Promise<Pick<FeedPage, 'changes' | 'hasMore'> & { through: number }> {
    const { db, keys } = this.storage;
    const rows = await db
      .selectFrom('sync_changes')
      .selectAll()
      .where('list_id', '=', list.id)
      .where('seq', '>', position)
      .where('seq', '<=', list.last_change)
      .orderBy('seq')
      .limit(limit + 1)
      .execute();
    const served = rows.slice(0, limit);
    const changes = served.map((row) => {
      const { type, patient, setId, id } = openChange(row, keys);
      return { type, patient, setId, id, at: new Date(row.at).toISOString() };
    });
    const hasMore = rows.length > served.length;
    return {
      changes,
      hasMore,
      through: hasMore ? (served.at(-1)?.seq ?? position) : list.last_change,
    };
  }

  /** Each patient's changes that were found after their own time. Both maps are by hash. */
  async ofPatients(
    listId: string,
    since: ReadonlyMap<string, number>,
  ): Promise<Map<string, NumberedChange[]>> {
    const { db, keys } = this.storage;
    const found = new Map([...since.keys()].map((hash) => [hash, [] as NumberedChange[]]));
    if (since.size === 0) return found;
    const rows = await db
      .selectFrom('sync_changes')
      .selectAll()
      .where('list_id', '=', listId)
      .where('patient_hash', 'in', [...since.keys()])
      .execute();
    for (const row of rows) {
      if (row.at > (since.get(row.patient_hash) ?? 0))
        found.get(row.patient_hash)?.push({ ...openChange(row, keys), seq: row.seq });
    }
    return found;
  }

  cursorAt(listId: string, seq: number): Promise<Cursor> {
    return cursorAt(this.storage.db, listId, seq);
  }

  /** Tells whether there may be more. */
  async removeSomeBefore(cutoff: number): Promise<boolean> {
    const old = this.storage.db
      .selectFrom('sync_changes')
      .select(['list_id', 'seq'])
      .where('at', '<', cutoff);
    const rows = await old.orderBy('at').limit(STEP).execute();
    const listId = rows[0]?.list_id;
    if (listId === undefined) return false;
    const through = Math.max(...rows.filter((row) => row.list_id === listId).map(({ seq }) => seq));
    await this.storage.transaction(async (db) => {
      // Marked as it is deleted, so that a cursor before the gap is refused rather than led past it.
      const list = db.updateTable('sync_lists').where('id', '=', listId);
      await list.set({ purged_through: through }).where('purged_through', '<', through).execute();
      await list.set({ changes_since: cutoff }).where('changes_since', '<', cutoff).execute();
      await db
        .deleteFrom('sync_changes')
        .where('list_id', '=', listId)
        .where('seq', '<=', through)
        .execute();
      await db
        .deleteFrom('sync_checkpoints')
        .where('list_id', '=', listId)
        .where('seq', '<', through)
        .execute();
    });
    return true;
  }
}

/** In the transaction that holds the list's lock. Gives the number of its last change. */
export async function appendChanges(
  db: Db,
  keys: Keyring,
  list: ListRow,
  changes: Change[],
): Promise<number> {
  if (changes.length === 0) return list.last_change;
  const at = Math.max(Date.now(), list.exported_at + 1);
  const rows = changes.map((change, index) => {
    const seq = list.last_change + index + 1;
    const sealed = keys.seal(JSON.stringify(change), changePlace(list.id, seq));
    return { list_id: list.id, seq, patient_hash: keys.hash(change.patient), at, change: sealed };
  });
  for (const piece of chunks(rows)) await db.insertInto('sync_changes').values(piece).execute();
  const last = list.last_change + changes.length;
  const checkpoint = { list_id: list.id, seq: last, token: randomBytes(9).toString('base64url') };
  await db.insertInto('sync_checkpoints').values(checkpoint).execute();
  await db.updateTable('sync_lists').set({ last_change: last }).where('id', '=', list.id).execute();
  return last;
}

export async function cursorAt(db: Db, listId: string, seq: number): Promise<Cursor> {
  if (seq === 0) return { listId, seq, token: '' };
  const checkpoints = db
    .selectFrom('sync_checkpoints')
    .select('token')
    .where('list_id', '=', listId);
  const next = await checkpoints.where('seq', '>=', seq).orderBy('seq').limit(1).executeTakeFirst();
  return { listId, seq, token: next?.token ?? '' };
}

function openChange({ list_id, seq, change }: Tables['sync_changes'], keys: Keyring): Change {
  return JSON.parse(keys.open(change, changePlace(list_id, seq))) as Change;
}

function changePlace(listId: string, seq: number): string {
  return `change ${listId} ${seq}`;
}
