import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Keyring } from '../../storage/keyring.js';
import { type Db, patientPlace } from '../../storage/schema.js';
import { chunks, type Storage } from '../../storage/storage.js';
import { lockList, patientHashes } from './list-rows.repository.js';

// A list's new patients are accepted whole, as one row, and then applied in short transactions.
// One long transaction would keep the audit log, and so every clinician, waiting on SQLite.
// No run starts until the import is applied, and after a crash it is applied again.

export const PATIENTS_IN_A_STEP = 250;

/** Replaces any import that is still being applied. The caller holds the list's lock. */
export async function acceptImport(
  transaction: Db,
  keys: Keyring,
  listId: string,
  patients: readonly string[],
): Promise<void> {
  const row = {
    id: randomUUID(),
    patients: keys.seal(JSON.stringify(patients), `import ${listId}`),
  };
  await transaction
    .insertInto('sync_imports')
    .values({ list_id: listId, ...row })
    .onConflict((conflict) => conflict.column('list_id').doUpdateSet(row))
    .execute();
}

export async function pendingImport(db: Db, listId: string): Promise<string | undefined> {
  return (
    await db
      .selectFrom('sync_imports')
      .select('id')
      .where('list_id', '=', listId)
      .executeTakeFirst()
  )?.id;
}

/** Runs last in the transaction that removes these patients from a list. */
export type OnRemoval = (transaction: Db, hashes: readonly string[]) => Promise<void>;

export async function applyImport(
  storage: Storage,
  listId: string,
  onRemoval: OnRemoval,
): Promise<void> {
  const { db, keys } = storage;
  const dropped = new Set<string>();
  const pending = await db
    .selectFrom('sync_imports')
    .selectAll()
    .where('list_id', '=', listId)
    .executeTakeFirst();
  if (!pending) return;
  const step = (work: (transaction: Db) => Promise<unknown>): Promise<boolean> =>
    storage.transaction(async (transaction) => {
      await lockList(transaction, listId);
      const isStillWanted = (await pendingImport(transaction, listId)) === pending.id;
      if (isStillWanted) await work(transaction);
      return isStillWanted;
    });

  const added = await byHash(
    JSON.parse(keys.open(pending.patients, `import ${listId}`)) as string[],
    keys,
  );
  for await (const page of patientHashes(db, listId)) {
    for (const hash of page) if (!added.delete(hash)) dropped.add(hash);
  }
  for (const piece of chunks([...dropped], PATIENTS_IN_A_STEP)) {
    if (!(await step((transaction) => removeMembers(transaction, listId, piece, onRemoval))))
      return;
  }
  for (const piece of chunks([...added.keys()].sort(), PATIENTS_IN_A_STEP)) {
    const rows = piece.map((hash) => {
      return {
        list_id: listId,
        patient_hash: hash,
        code: keys.seal(added.get(hash) ?? '', patientPlace(listId, hash)),
      };
    });
    const insert = (transaction: Db): Promise<unknown> =>
      transaction
        .insertInto('sync_patients')
        .values(rows)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    if (!(await step(insert))) return;
  }
  await step((transaction) =>
    transaction.deleteFrom('sync_imports').where('list_id', '=', listId).execute(),
  );
}

/** Their snapshots, state and changes go with them. The caller holds the list's lock. */
export async function removeMembers(
  transaction: Db,
  listId: string,
  hashes: readonly string[],
  onRemoval: OnRemoval,
): Promise<void> {
  await transaction
    .deleteFrom('sync_patients')
    .where('list_id', '=', listId)
    .where('patient_hash', 'in', hashes)
    .execute();
  const list = await lockList(transaction, listId);
  const dropped_at = Math.max(Date.now(), (list?.exported_at ?? 0) + 1);
  await transaction
    .updateTable('sync_lists')
    .set({ dropped_at })
    .where('id', '=', listId)
    .execute();
  await onRemoval(transaction, hashes);
}

async function byHash(patients: readonly string[], keys: Keyring): Promise<Map<string, string>> {
  const hashed = new Map<string, string>();
  for (const piece of chunks(patients)) {
    for (const patient of piece) hashed.set(keys.hash(patient), patient);
    await setImmediate();
  }
  return hashed;
}
