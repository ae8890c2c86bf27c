import type { AccessContext } from '../../access/context.js';
import type { Keyring } from '../../storage/keyring.js';
import type { Db, ListRow } from '../../storage/schema.js';

export interface List extends Omit<ListRow, 'context'> {
  /** The responsible user's. Kanta is asked in it, and only that user may read the results. */
  context: AccessContext;
}

export type ListKey = Pick<ListRow, 'id' | 'client'>;

export function sealContext(listId: string, context: AccessContext, keys: Keyring): string {
  return keys.seal(JSON.stringify(context), `list ${listId}`);
}

export function openList(row: ListRow, keys: Keyring): List {
  return { ...row, context: JSON.parse(keys.open(row.context, `list ${row.id}`)) as AccessContext };
}

/**
 * Every transaction that touches a list takes this lock first. So its changes are committed in the
 * order of their numbers, which a cursor relies on, and no two transactions can deadlock.
 */
export function lockList(transaction: Db, id: string): Promise<ListRow | undefined> {
  return transaction
    .updateTable('sync_lists')
    .set((eb) => ({ last_change: eb.ref('last_change') }))
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
}

const PAGE = 5000;

/** A list's patients by their hashes, a page at a time. */
export async function* patientHashes(
  db: Db,
  listId: string,
  pageSize = PAGE,
): AsyncGenerator<string[]> {
  for (let after = ''; ;) {
    const rows = await db
      .selectFrom('sync_patients')
      .select('patient_hash')
      .where('list_id', '=', listId)
      .where('patient_hash', '>', after)
      .orderBy('patient_hash')
      .limit(pageSize)
      .execute();
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map(({ patient_hash }) => patient_hash);
    after = last.patient_hash;
  }
}
