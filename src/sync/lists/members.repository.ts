import type { ListDescription } from '../../client/types.js';
import { patientPlace } from '../../prescriptions/sources/snapshots.js';
import type { Db } from '../../storage/schema.js';
import type { Storage } from '../../storage/storage.js';
import { patientHashes } from './list-rows.js';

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

export async function memberFetchedSince(
  { db, keys }: Storage,
  listId: string,
  time: number,
): Promise<string | undefined> {
  const row = await db
    .selectFrom('sync_patients')
    .select(['patient_hash', 'code'])
    .where('list_id', '=', listId)
    .where('fetched_at', '>=', time)
    .limit(1)
    .executeTakeFirst();
  return row && keys.open(row.code, patientPlace(listId, row.patient_hash));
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
