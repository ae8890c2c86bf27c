import { setImmediate } from 'node:timers/promises';
import type { ListDescription } from '../client/types.js';
import { patientPlace } from '../prescriptions/snapshots.js';
import type { Keyring } from '../storage/keyring.js';
import type { Db } from '../storage/schema.js';
import { chunks, type Storage } from '../storage/storage.js';
import { patientHashes } from './list-rows.js';

/** Identity codes by their keyed hashes. */
export async function hashPatients(
  patients: readonly string[],
  keys: Keyring,
): Promise<Map<string, string>> {
  const hashed = new Map<string, string>();
  for (const piece of chunks(patients)) {
    for (const patient of piece) hashed.set(keys.hash(patient), patient);
    // A long list must not hold up the clinicians' requests.
    await setImmediate();
  }
  return hashed;
}

/**
 * Makes the list's patients these, and gives the hashes of those dropped. Their snapshots, state
 * and changes go with them.
 */
export async function replaceMembers(
  transaction: Db,
  keys: Keyring,
  listId: string,
  wanted: ReadonlyMap<string, string>,
): Promise<Set<string>> {
  const added = new Map(wanted);
  const dropped = new Set<string>();
  for await (const page of patientHashes(transaction, listId)) {
    for (const hash of page) if (!added.delete(hash)) dropped.add(hash);
  }
  for (const piece of chunks([...dropped])) {
    const members = transaction.deleteFrom('sync_patients').where('list_id', '=', listId);
    await members.where('patient_hash', 'in', piece).execute();
  }
  for (const piece of chunks([...added])) {
    const rows = piece.map(([hash, patient]) => {
      return {
        list_id: listId,
        patient_hash: hash,
        code: keys.seal(patient, patientPlace(listId, hash)),
      };
    });
    await transaction.insertInto('sync_patients').values(rows).execute();
  }
  return dropped;
}

/** The patients of those of the hashes that are still on the list. */
export async function readMembers(
  { db, keys }: Storage,
  listId: string,
  hashes: readonly string[],
): Promise<{ patient: string; failure: string | null }[]> {
  const rows = await db
    .selectFrom('sync_patients')
    .select(['patient_hash', 'code', 'failure'])
    .where('list_id', '=', listId)
    .where('patient_hash', 'in', hashes)
    .execute();
  return rows.map(({ patient_hash, code, failure }) => {
    return { patient: keys.open(code, patientPlace(listId, patient_hash)), failure };
  });
}

type MemberCounts = Pick<ListDescription, 'patientCount' | 'pendingCount' | 'failingCount'>;

export async function countMembers(db: Db, listId: string): Promise<MemberCounts> {
  const { total, fetched, failing } = await db
    .selectFrom('sync_patients')
    .select(({ fn }) => [
      fn.countAll<number>().as('total'),
      fn.count<number>('fetched_at').as('fetched'),
      fn.count<number>('failure').as('failing'),
    ])
    .where('list_id', '=', listId)
    .executeTakeFirstOrThrow();
  return { patientCount: total, pendingCount: total - fetched, failingCount: failing };
}

export interface Members {
  patients: string[];
  failures: { patient: string; cause: string }[];
}

export async function allMembers(storage: Storage, listId: string): Promise<Members> {
  const members: Members = { patients: [], failures: [] };
  for await (const hashes of patientHashes(storage.db, listId, 500)) {
    for (const { patient, failure } of await readMembers(storage, listId, hashes)) {
      members.patients.push(patient);
      if (failure !== null) members.failures.push({ patient, cause: failure });
    }
  }
  members.patients.sort();
  return members;
}
