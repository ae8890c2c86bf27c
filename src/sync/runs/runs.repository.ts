import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { RunDescription } from '../../client/types.js';
import { Failure } from '../../failures/failure.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import type { Db, ListRow, RunRow } from '../../storage/schema.js';
import { chunks, Storage } from '../../storage/storage.js';
import { Log } from '../../telemetry/log.js';
import { describeRun } from '../descriptions.js';
import { pendingImport } from '../lists/imports.repository.js';
import { lockList, patientHashes } from '../lists/list-rows.js';
import { Lists } from '../lists/lists.repository.js';
import { nextTick } from '../lists/schedule.js';

const BATCHES_PLANNED_AT_ONCE = 200;

/** Starts and reads runs. A list has at most one unfinished run, on any number of replicas. */
@Injectable()
export class Runs {
  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
    private readonly lists: Lists,
    private readonly log: Log,
  ) {}

  /** Gives the unfinished run, if there is one. */
  async start({ id: listId, client }: Pick<ListRow, 'id' | 'client'>): Promise<RunRow> {
    for (;;) {
      const run = await this.storage.transaction(async (db) => {
        const list = await lockList(db, listId);
        if (!list || list.expires_at <= Date.now())
          throw new Failure('not-found', 'The list has just been deleted.');
        if (await pendingImport(db, listId)) return undefined;
        return (await unfinishedRun(db, listId)) ?? this.plan(db, listId, null);
      });
      if (run) return run;
      await this.lists.finishImport({ id: listId, client });
    }
  }

  /**
   * Every replica calls this, and the list's lock lets one of them through. Ticks that were missed
   * while down, or while a run was unfinished, stay due and make one run together.
   */
  async startDue(): Promise<void> {
    const due = await this.storage.db
      .selectFrom('sync_lists')
      .select('id')
      .where('next_run_at', '<=', Date.now())
      .where('expires_at', '>', Date.now())
      .where('id', 'not in', (eb) =>
        eb.selectFrom('sync_runs').select('list_id').where('finished_at', 'is', null),
      )
      .execute();
    for (const { id } of due) {
      await this.storage
        .transaction(async (db) => {
          const list = await lockList(db, id);
          const isBusy = (await unfinishedRun(db, id)) ?? (await pendingImport(db, id));
          if (list && !isBusy) await this.tick(db, list);
        })
        // One list's fault must not keep the others from their runs.
        .catch((error: unknown) => this.log.error('A scheduled run could not start', error));
    }
  }

  async get(listId: string, id: string): Promise<RunRow> {
    const runs = this.storage.db.selectFrom('sync_runs').selectAll().where('list_id', '=', listId);
    const run = /^[\w-]+$/.test(id)
      ? await runs.where('id', '=', id).executeTakeFirst()
      : undefined;
    if (!run) throw new Failure('not-found', 'The list has no such run.');
    return run;
  }

  describe(run: RunRow): Promise<RunDescription> {
    return describeRun(this.storage.db, run);
  }

  /** Newest first. Without a list, those of every list. */
  recent(limit: number, listId?: string): Promise<(RunRow & Pick<ListRow, 'client' | 'name'>)[]> {
    let query = this.storage.db
      .selectFrom('sync_runs')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .selectAll('sync_runs')
      .select(['client', 'name']);
    if (listId !== undefined) query = query.where('list_id', '=', listId);
    return query.orderBy('created_at', 'desc').limit(limit).execute();
  }

  private async tick(
    db: Db,
    { id, schedule, time_zone, next_run_at, expires_at }: ListRow,
  ): Promise<void> {
    const now = Date.now();
    if (schedule === null || next_run_at === null || next_run_at > now || expires_at <= now) return;
    const next = { next_run_at: nextTick(schedule, time_zone, now) };
    await db.updateTable('sync_lists').set(next).where('id', '=', id).execute();
    await this.plan(db, id, next_run_at);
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
