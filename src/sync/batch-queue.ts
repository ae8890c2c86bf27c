import type { Db } from '../storage/schema.js';

export interface BatchId {
  runId: string;
  number: number;
}

/** A batch that one worker holds. If the worker dies, the lease runs out and another takes it. */
export interface Lease {
  batch: BatchId;
  finish(): Promise<void>;
  giveBack(): Promise<void>;
}

/**
 * Hands each batch to a worker at least once. That its results count exactly once is settled where
 * they are stored. Low numbers go first, so that a ward's list need not wait for a region's.
 */
export abstract class BatchQueue {
  /** Within the transaction that stores the batches, so that neither exists without the other. */
  abstract add(transaction: Db, batches: readonly BatchId[]): Promise<void>;
  abstract take(): Promise<Lease | undefined>;
}

export const RETRY_DELAY_SECONDS = 2;

/** For SQLite: the table of batches is itself the queue. */
export function tableQueue(db: Db, leaseSeconds: number): BatchQueue {
  return {
    add: () => Promise.resolve(),
    take: async () => {
      const now = Date.now();
      const waiting = db.selectFrom('sync_batches').selectAll().where('available_at', '<=', now);
      const row = await waiting.orderBy('number').limit(1).executeTakeFirst();
      if (!row) return undefined;
      const { run_id, number, available_at } = row;
      const hide = async (from: number, until: number): Promise<boolean> => {
        const update = db.updateTable('sync_batches').set({ available_at: until });
        const result = await update
          .where((eb) => eb.and({ run_id, number, available_at: from }))
          .executeTakeFirst();
        return result.numUpdatedRows > 0;
      };
      const leaseEnd = now + leaseSeconds * 1000;
      // Another worker may have been quicker.
      if (!(await hide(available_at, leaseEnd))) return tableQueue(db, leaseSeconds).take();
      return {
        batch: { runId: run_id, number },
        finish: () => Promise.resolve(),
        giveBack: async () => {
          await hide(leaseEnd, Date.now() + RETRY_DELAY_SECONDS * 1000);
        },
      };
    },
  };
}
