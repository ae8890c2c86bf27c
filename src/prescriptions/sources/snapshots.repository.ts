import { Injectable } from '@nestjs/common';
import { patientPlace, type SnapshotRow } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import type { Member } from '../list-view.js';

/** Rows deleted in one statement, so that the audit log never waits long for the database. */
const REMOVED_AT_ONCE = 500;

/** Reads and expires snapshots. A run writes them, sealed, in the transaction of its other results. */
@Injectable()
export class SnapshotsRepository {
  constructor(private readonly storage: Storage) {}

  newest(
    hashes: Pick<SnapshotRow, 'patient_hash' | 'context_hash'>,
    notBefore: number,
  ): Promise<SnapshotRow | undefined> {
    return this.storage.db
      .selectFrom('sync_snapshots')
      .selectAll()
      .where((eb) => eb.and(hashes))
      .where('fetched_at', '>=', notBefore)
      .orderBy('fetched_at', 'desc')
      .limit(1)
      .executeTakeFirst();
  }

  /** A page of a list's patients, each with their row if there is one. */
  async ofList(
    listId: string,
    afterHash: string,
    limit: number,
    notBefore: number,
  ): Promise<(Member & { row?: SnapshotRow })[]> {
    const { db, keys } = this.storage;
    const patients = await db
      .selectFrom('sync_patients')
      .select(['patient_hash', 'code', 'failure', 'fetched_at', 'omitted_at'])
      .where('list_id', '=', listId)
      .where('patient_hash', '>', afterHash)
      .orderBy('patient_hash')
      .limit(limit)
      .execute();
    if (patients.length === 0) return [];
    const rows = await db
      .selectFrom('sync_snapshots')
      .selectAll()
      .where('list_id', '=', listId)
      .where(
        'patient_hash',
        'in',
        patients.map(({ patient_hash }) => patient_hash),
      )
      .where('fetched_at', '>=', notBefore)
      .execute();
    return patients.map(({ patient_hash: hash, code, failure, fetched_at, omitted_at }) => ({
      hash,
      patient: keys.open(code, patientPlace(listId, hash)),
      failure,
      isPending: fetched_at === null,
      omittedAt: omitted_at,
      row: rows.find((row) => row.patient_hash === hash),
    }));
  }

  async removeBefore(time: number): Promise<void> {
    const { db } = this.storage;
    const some = db
      .selectFrom('sync_snapshots')
      .select('patient_hash')
      .where('fetched_at', '<', time)
      .limit(REMOVED_AT_ONCE);
    const removal = db
      .deleteFrom('sync_snapshots')
      .where('fetched_at', '<', time)
      .where('patient_hash', 'in', some);
    while ((await removal.executeTakeFirst()).numDeletedRows > 0);
  }
}
