import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Failure } from '../../failures/failure.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import type { Db, ListRow, RunRow } from '../../storage/schema.js';
import { chunks, Storage } from '../../storage/storage.js';
import { queueWebhook } from '../feed/outbox.repository.js';
import { pendingImport } from '../lists/imports.repository.js';
import { lockList, patientHashes } from '../lists/list-rows.repository.js';
import { nextTick } from '../lists/schedule.js';

export type ListedRun = RunRow & Pick<ListRow, 'client' | 'name'>;

const BATCHES_PLANNED_AT_ONCE = 200;
/** A run that no worker takes up must not keep its list from all later runs. */
const STALLED_AFTER = 7 * 86_400_000;

@Injectable()
export class RunsRepository {
  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
  ) {}

  /** The list's unfinished run, or else a new one. Undefined while its import is being applied. */
  start(listId: string): Promise<RunRow | undefined> {
    return this.storage.transaction(async (db) => {
      const list = await lockList(db, listId);
      if (!list || list.expires_at <= Date.now())
        throw new Failure('not-found', 'The list has just been deleted.');
      if (await pendingImport(db, listId)) return undefined;
      return (await unfinishedRun(db, listId)) ?? this.plan(db, listId, null);
    });
  }

  dueLists(): Promise<{ id: string }[]> {
    return this.storage.db
      .selectFrom('sync_lists')
      .select('id')
      .where('next_run_at', '<=', Date.now())
      .where('expires_at', '>', Date.now())
      .where('id', 'not in', (eb) =>
        eb.selectFrom('sync_runs').select('list_id').where('finished_at', 'is', null),
      )
      .execute();
  }

  startIfDue(id: string): Promise<void> {
    return this.storage.transaction(async (db) => {
      const list = await lockList(db, id);
      if (!list || (await unfinishedRun(db, id)) || (await pendingImport(db, id))) return;
      const { schedule, time_zone, next_run_at: tick, expires_at } = list;
      const now = Date.now();
      if (schedule === null || tick === null || tick > now || expires_at <= now) return;
      const next = { next_run_at: nextTick(schedule, time_zone, now) };
      await db.updateTable('sync_lists').set(next).where('id', '=', id).execute();
      await this.plan(db, id, tick);
    });
  }

  async markRunning(id: string): Promise<void> {
    const run = this.storage.db.updateTable('sync_runs').set({ state: 'running' });
    await run.where('id', '=', id).where('state', '=', 'queued').execute();
  }

  find(listId: string, id: string): Promise<RunRow | undefined> {
    const runs = this.storage.db.selectFrom('sync_runs').selectAll().where('list_id', '=', listId);
    return runs.where('id', '=', id).executeTakeFirst();
  }

  /** Newest first. Without a list, those of every list. */
  recent(limit: number, listId?: string): Promise<ListedRun[]> {
    let query = this.storage.db
      .selectFrom('sync_runs')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .selectAll('sync_runs')
      .select(['client', 'name']);
    if (listId !== undefined) query = query.where('list_id', '=', listId);
    return query.orderBy('created_at', 'desc').limit(limit).execute();
  }

  /** When the oldest unfinished run began. */
  async oldestStart(): Promise<number | null> {
    const { oldest } = await this.storage.db
      .selectFrom('sync_runs')
      .select(({ fn }) => fn.min<number | null>('created_at').as('oldest'))
      .where('finished_at', 'is', null)
      .executeTakeFirstOrThrow();
    return oldest;
  }

  async removeFinishedBefore(time: number): Promise<void> {
    await this.storage.db.deleteFrom('sync_runs').where('finished_at', '<', time).execute();
  }

  async failStalled(now: number): Promise<void> {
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

  private async plan(db: Db, listId: string, tick: number | null): Promise<RunRow> {
    const now = Date.now();
    const counts = { total: 0, done: 0, failed: 0, error: null };
    const times = { tick, created_at: now, updated_at: now, finished_at: null };
    const run: RunRow = { id: randomUUID(), list_id: listId, state: 'queued', ...counts, ...times };
    await db.insertInto('sync_runs').values(run).execute();

    const size = Math.min(this.settings.sync.batchSize, this.layout.parameterFor('patient').max);
    let number = 0;
    for await (const page of patientHashes(db, listId, size * BATCHES_PLANNED_AT_ONCE)) {
      const rows = [...chunks(page, size)].map((hashes) => {
        return { run_id: run.id, number: (number += 1), patient_hashes: hashes.join() };
      });
      await db.insertInto('sync_batches').values(rows).execute();
      run.total += page.length;
    }
    const planned: RunRow = run.total > 0 ? run : { ...run, state: 'succeeded', finished_at: now };
    const { total, state, finished_at } = planned;
    await db
      .updateTable('sync_runs')
      .set({ total, state, finished_at })
      .where('id', '=', run.id)
      .execute();
    return planned;
  }
}

function unfinishedRun(db: Db, listId: string): Promise<RunRow | undefined> {
  const runs = db.selectFrom('sync_runs').selectAll().where('list_id', '=', listId);
  return runs.where('finished_at', 'is', null).executeTakeFirst();
}
