import { Injectable } from '@nestjs/common';
import type { Selectable, SelectQueryBuilder } from 'kysely';
import type { Db, RunRow, Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';

export type Batch = Selectable<Tables['sync_batches']>;
export type WaitingRun = Pick<RunRow, 'id' | 'list_id' | 'state' | 'created_at' | 'updated_at'> & {
  client: string;
};
export type Choice = 'first' | 'smallest';

/** The table of batches is the queue. A worker holds a batch by a lease, which ends at `available_at`. */
@Injectable()
export class BatchesRepository {
  constructor(private readonly storage: Storage) {}

  /** The unfinished runs that have a batch which no worker holds. */
  waitingRuns(): Promise<WaitingRun[]> {
    const { db } = this.storage;
    return db
      .selectFrom('sync_runs')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .select(['sync_runs.id', 'list_id', 'client', 'state', 'created_at', 'updated_at'])
      .where('finished_at', 'is', null)
      .where((eb) => eb.exists(freeBatches(db).where('run_id', '=', eb.ref('sync_runs.id'))))
      .execute();
  }

  lease(runId: string, choice: Choice, until: number): Promise<Batch | undefined> {
    const { db, dialect } = this.storage;
    let free = freeBatches(db).where('run_id', '=', runId);
    if (choice === 'smallest')
      free = free.orderBy(({ fn }) => fn('length', ['patient_hashes'])).orderBy('failures', 'desc');
    const first = free.orderBy('number').limit(1);
    return db
      .updateTable('sync_batches')
      .set({ available_at: until })
      .where('run_id', '=', runId)
      .where('number', '=', dialect === 'postgres' ? first.forUpdate().skipLocked() : first)
      .returningAll()
      .executeTakeFirst();
  }

  /** Gives the lease's end. If the database fails, the lease runs out by itself. */
  moveLease({ run_id, number }: Batch, from: number, to: number): Promise<number> {
    return this.storage.db
      .updateTable('sync_batches')
      .set({ available_at: to })
      .where((eb) => eb.and({ run_id, number, available_at: from }))
      .executeTakeFirst()
      .then(
        ({ numUpdatedRows }) => (numUpdatedRows > 0 ? to : from),
        () => from,
      );
  }
}

function freeBatches(db: Db): SelectQueryBuilder<Tables, 'sync_batches', { number: number }> {
  return db.selectFrom('sync_batches').select('number').where('available_at', '<=', Date.now());
}
