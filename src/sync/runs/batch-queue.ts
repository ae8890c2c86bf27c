import { Injectable } from '@nestjs/common';
import type { Selectable, SelectQueryBuilder } from 'kysely';
import { Settings } from '../../settings/settings.js';
import type { Db, RunRow, Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';

export type Batch = Selectable<Tables['sync_batches']>;
export type WaitingRun = Pick<RunRow, 'id' | 'list_id' | 'state' | 'created_at' | 'updated_at'> & {
  client: string;
};
type Choice = 'first' | 'smallest';

const RENEWALS_IN_A_LEASE = 3;

/**
 * Hands each batch to a worker at least once. That its results count exactly once is settled where
 * they are stored. Clients take turns, and so do a client's lists.
 */
@Injectable()
export class BatchQueue {
  private lastClient = '';
  private readonly lastLists = new Map<string, string>();

  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
  ) {}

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

  takeTurn(runs: readonly WaitingRun[]): WaitingRun | undefined {
    const client = nextInTurn(
      runs.map((run) => run.client),
      this.lastClient,
    );
    if (client === undefined) return undefined;
    const own = runs.filter((run) => run.client === client);
    const list = nextInTurn(
      own.map((run) => run.list_id),
      this.lastLists.get(client),
    );
    this.lastClient = client;
    this.lastLists.set(client, list ?? '');
    return own.find((run) => run.list_id === list);
  }

  /**
   * Holds a batch of the run while `work` runs, and tells whether there was one. If the worker dies,
   * its lease runs out and another takes the batch.
   */
  async withBatch(
    runId: string,
    choice: Choice,
    work: (batch: Batch) => Promise<void>,
  ): Promise<boolean> {
    const batch = await this.lease(runId, choice);
    if (!batch) return false;

    let held = Promise.resolve(batch.available_at);
    const holdUntil = (time: () => number): Promise<number> =>
      (held = held.then((from) => this.moveLease(batch, from, time())));
    const renewal = setInterval(
      () => void holdUntil(() => this.leaseEnd()),
      (this.settings.sync.leaseSeconds * 1000) / RENEWALS_IN_A_LEASE,
    );
    try {
      await work(batch).finally(() => clearInterval(renewal));
    } catch (error) {
      await holdUntil(() => 0);
      throw error;
    }
    return true;
  }

  private lease(runId: string, choice: Choice): Promise<Batch | undefined> {
    const { db, dialect } = this.storage;
    let free = freeBatches(db).where('run_id', '=', runId);
    if (choice === 'smallest')
      free = free.orderBy(({ fn }) => fn('length', ['patient_hashes'])).orderBy('failures', 'desc');
    const first = free.orderBy('number').limit(1);
    return db
      .updateTable('sync_batches')
      .set({ available_at: this.leaseEnd() })
      .where('run_id', '=', runId)
      .where('number', '=', dialect === 'postgres' ? first.forUpdate().skipLocked() : first)
      .returningAll()
      .executeTakeFirst();
  }

  /** Gives the lease's end. If the database fails, the lease runs out by itself. */
  private moveLease({ run_id, number }: Batch, from: number, to: number): Promise<number> {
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

  private leaseEnd(): number {
    return Date.now() + this.settings.sync.leaseSeconds * 1000;
  }
}

function freeBatches(db: Db): SelectQueryBuilder<Tables, 'sync_batches', { number: number }> {
  return db.selectFrom('sync_batches').select('number').where('available_at', '<=', Date.now());
}

/** The name after the last one in the alphabet, and after the end the first again. */
function nextInTurn(names: string[], last = ''): string | undefined {
  const sorted = names.toSorted();
  return sorted.find((name) => name > last) ?? sorted[0];
}
