import { Injectable } from '@nestjs/common';
import type { ListDescription, Members } from '../../dto/sync.dto.js';
import { patientPlace } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { patientHashes } from './list-rows.repository.js';

type MemberCounts = Pick<ListDescription, 'patientCount' | 'pendingCount' | 'failingCount'>;

/** The patients on lists. */
@Injectable()
export class MembersRepository {
  constructor(private readonly storage: Storage) {}

  /** Those of these that are still on the list. */
  async byHashes(
    listId: string,
    hashes: readonly string[],
  ): Promise<{ patient: string; failure: string | null }[]> {
    const { db, keys } = this.storage;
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

  /** The hashes of those of these patients who are no longer on the list. */
  async droppedOf(listId: string, patients: readonly string[]): Promise<string[]> {
    if (patients.length === 0) return [];
    const hashes = patients.map((patient) => this.storage.keys.hash(patient));
    const left = new Set((await this.byHashes(listId, hashes)).map(({ patient }) => patient));
    return hashes.filter((_, index) => !left.has(patients[index] ?? ''));
  }

  async oldestFetchSince(listId: string, time: number): Promise<number | null> {
    const { oldest } = await this.storage.db
      .selectFrom('sync_patients')
      .select(({ fn }) => fn.min<number | null>('fetched_at').as('oldest'))
      .where('list_id', '=', listId)
      .where('fetched_at', '>=', time)
      .executeTakeFirstOrThrow();
    return oldest;
  }

  async anyFetchedSince(listId: string, time: number): Promise<string | undefined> {
    const { db, keys } = this.storage;
    const row = await db
      .selectFrom('sync_patients')
      .select(['patient_hash', 'code'])
      .where('list_id', '=', listId)
      .where('fetched_at', '>=', time)
      .limit(1)
      .executeTakeFirst();
    return row && keys.open(row.code, patientPlace(listId, row.patient_hash));
  }

  async count(listId: string): Promise<MemberCounts> {
    const { total, fetched, failing } = await this.storage.db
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

  async all(listId: string): Promise<Members> {
    const members: Members = { patients: [], failures: [] };
    for await (const hashes of patientHashes(this.storage.db, listId, 500)) {
      for (const { patient, failure } of await this.byHashes(listId, hashes)) {
        members.patients.push(patient);
        if (failure !== null) members.failures.push({ patient, cause: failure });
      }
    }
    members.patients.sort();
    return members;
  }
}
