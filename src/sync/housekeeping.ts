import { Injectable } from '@nestjs/common';
import { trimObservations } from '../prescriptions/observations/observations.repository.js';
import { Snapshots } from '../prescriptions/sources/snapshots.js';
import { Settings } from '../settings/settings.js';
import { Storage } from '../storage/storage.js';
import { lockList } from './lists/list-rows.js';
import { Lists } from './lists/lists.repository.js';
import { queueWebhook } from './feed/webhooks.js';

const DAY = 86_400_000;
/** A run that no worker takes up must not keep its list from all later runs. */
const STALLED_AFTER = 7 * DAY;
/** Rows deleted in one statement, so that the audit log never waits long for the database. */
const STEP = 500;

/** Deletes what is past its time, and finishes what a crash has cut short. */
@Injectable()
export class Housekeeping {
  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly lists: Lists,
    private readonly snapshots: Snapshots,
  ) {}

  async run(): Promise<void> {
    const { db } = this.storage;
    const now = Date.now();
    const expired = await db
      .selectFrom('sync_lists')
      .select(['id', 'client'])
      .where('expires_at', '<=', now)
      .execute();
    // An expired list never comes back: a PUT of its name makes a new one.
    for (const list of expired) await this.lists.purge(list);
    const importing = db
      .selectFrom('sync_lists')
      .select(['id', 'client'])
      .where('id', 'in', db.selectFrom('sync_imports').select('list_id'));
    for (const list of await importing.execute()) await this.lists.finishImport(list);
    while (await this.removeSomeSnapshots());
    await trimObservations(db, await this.oldestUnstoredFetch(now));
    const cutoff = now - this.settings.sync.changeDays * DAY;
    while (await this.removeSomeChanges(cutoff));
    await db.deleteFrom('sync_runs').where('finished_at', '<', cutoff).execute();
    await this.failStalledRuns(now);
  }

  private async removeSomeSnapshots(): Promise<boolean> {
    const { db } = this.storage;
    const { oldestKept } = this.snapshots;
    const some = db
      .selectFrom('sync_snapshots')
      .select('patient_hash')
      .where('fetched_at', '<', oldestKept)
      .limit(STEP);
    const old = db.deleteFrom('sync_snapshots').where('fetched_at', '<', oldestKept);
    return (await old.where('patient_hash', 'in', some).executeTakeFirst()).numDeletedRows > 0;
  }

  /** A run that is under way may yet store a snapshot of what it fetched as long ago as this. */
  private async oldestUnstoredFetch(now: number): Promise<number> {
    const { oldest } = await this.storage.db
      .selectFrom('sync_runs')
      .select(({ fn }) => fn.min<number | null>('created_at').as('oldest'))
      .where('finished_at', 'is', null)
      .executeTakeFirstOrThrow();
    return Math.max(oldest ?? now, this.snapshots.oldestKept);
  }

  private async removeSomeChanges(cutoff: number): Promise<boolean> {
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
      const list = db
        .updateTable('sync_lists')
        .set({ purged_through: through })
        .where('id', '=', listId);
      await list.where('purged_through', '<', through).execute();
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

  private async failStalledRuns(now: number): Promise<void> {
    const unfinished = this.storage.db
      .selectFrom('sync_runs')
      .select(['id', 'list_id'])
      .where('finished_at', 'is', null);
    for (const run of await unfinished.where('updated_at', '<', now - STALLED_AFTER).execute()) {
      await this.storage.transaction(async (db) => {
        const list = await lockList(db, run.list_id);
        await db.deleteFrom('sync_batches').where('run_id', '=', run.id).execute();
        await db
          .updateTable('sync_runs')
          .set((eb) => ({ failed: eb('total', '-', eb.ref('done')) }))
          .set({ state: 'failed', error: 'The run made no progress for a week.', finished_at: now })
          .where('id', '=', run.id)
          .where('finished_at', 'is', null)
          .execute();
        if (list) await queueWebhook(db, list);
      });
    }
  }
}
