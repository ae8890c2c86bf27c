import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { ExportFile } from '../../dto/bulk.dto.js';
import { Failure } from '../../failures/failure.js';
import type { Db, ExportRow, ListRow } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { lockList } from '../lists/list-rows.repository.js';
import type { ExportRequest } from './kick-off.js';

/** How far the list has been gone through, and what that has found. */
export interface Survey {
  transactionTime: number;
  /** The number of the list's last change at that time. */
  lastChange: number;
  /** `_since` is older than the changes that are kept, so every prescription is sent. */
  isPastFeed: boolean;
  /** A patient has been dropped after `_since`. */
  hasDrops: boolean;
  /** Some of the list's changes are no longer kept. */
  isFeedCut: boolean;
  total: number;
  done: number;
  missing: number;
  /** The last patient's hash, until the end. */
  after: string;
  /** Those that have any lines. */
  files: ExportFile[];
  oldestFetch?: number;
}

export interface ExportJob extends Omit<ExportRow, 'details'> {
  url: string;
  request: ExportRequest;
  /** Left out until the export begins. */
  survey?: Survey;
}

export type BegunJob = ExportJob & { survey: Survey };

const MAX_PENDING = 20;

@Injectable()
export class ExportsRepository {
  constructor(private readonly storage: Storage) {}

  create(job: Pick<ExportJob, 'list_id' | 'run_id' | 'url' | 'request'>): Promise<string> {
    return this.storage.transaction(async (db) => {
      const now = Date.now();
      if (((await lockList(db, job.list_id))?.expires_at ?? 0) <= now)
        throw new Failure('not-found', 'The list has just been deleted.');
      const pending = db.selectFrom('sync_exports').select('id').where('state', '=', 'pending');
      if ((await pending.where('list_id', '=', job.list_id).execute()).length >= MAX_PENDING) {
        const message = `A list may have ${MAX_PENDING} exports under way. Wait for one, or cancel it.`;
        throw new Failure('rate-limited', message, { retryAfterSeconds: 10 });
      }
      const row = this.rowOf({
        ...job,
        id: randomUUID(),
        state: 'pending',
        step: 0,
        turn_at: now,
        dated_from: now,
      });
      await db.insertInto('sync_exports').values(row).execute();
      return row.id;
    });
  }

  /** Unless it has expired. */
  async find(listId: string, id: string, notBefore: number): Promise<ExportJob | undefined> {
    const row = await this.storage.db
      .selectFrom('sync_exports')
      .selectAll()
      .where((eb) => eb.and({ id, list_id: listId }))
      .where('dated_from', '>=', notBefore)
      .executeTakeFirst();
    return row && this.jobOf(row);
  }

  /** Of those that wait for no run and no import, the one whose turn is longest ago. */
  async next(): Promise<ExportJob | undefined> {
    const { db } = this.storage;
    const running = db.selectFrom('sync_runs').select('id').where('finished_at', 'is', null);
    const row = await db
      .selectFrom('sync_exports')
      .selectAll()
      .where('state', '=', 'pending')
      .where((eb) => eb('run_id', 'is', null).or('run_id', 'not in', running))
      .where('list_id', 'not in', db.selectFrom('sync_imports').select('list_id'))
      .orderBy('turn_at')
      .limit(1)
      .executeTakeFirst();
    return row && this.jobOf(row);
  }

  /** Fixes the export's time under the list's lock, so that each change is either in it or later than it. */
  begin(job: ExportJob, surveyAt: (time: number, list: ListRow) => Survey): Promise<void> {
    return this.storage.transaction(async (db) => {
      const list = await lockList(db, job.list_id);
      if (!list) return;
      const time = Math.max(Date.now(), list.exported_at + 1);
      await db
        .updateTable('sync_lists')
        .set({ exported_at: time })
        .where('id', '=', list.id)
        .execute();
      await this.takeStep(db, { ...job, survey: surveyAt(time, list) });
    });
  }

  /** Stores a step with the patients whom it leaves out, by hash, unless another replica has stored it. */
  advance(job: BegunJob, omitted: ReadonlyMap<string, string>): Promise<void> {
    return this.storage.transaction(async (db) => {
      const list = await lockList(db, job.list_id);
      if (!list || !(await this.takeStep(db, job)) || omitted.size === 0) return;
      // Gives only those who are still on the list.
      const members = await db
        .updateTable('sync_patients')
        .set({ omitted_at: list.exported_at })
        .where('list_id', '=', list.id)
        .where('patient_hash', 'in', [...omitted.keys()])
        .returning('patient_hash')
        .execute();
      const rows = members.map(({ patient_hash }) => {
        return {
          export_id: job.id,
          list_id: list.id,
          patient_hash,
          cause: omitted.get(patient_hash) ?? '',
        };
      });
      if (rows.length > 0) await db.insertInto('sync_export_omissions').values(rows).execute();
    });
  }

  /** Why the export leaves out those of these patients that it does. */
  async omissions(id: string, hashes: readonly string[]): Promise<Map<string, string>> {
    const rows = await this.storage.db
      .selectFrom('sync_export_omissions')
      .select(['patient_hash', 'cause'])
      .where('export_id', '=', id)
      .where('patient_hash', 'in', hashes)
      .execute();
    return new Map(rows.map(({ patient_hash, cause }) => [patient_hash, cause]));
  }

  async giveUp({ id }: ExportJob, state: 'outdated' | 'failed'): Promise<void> {
    await this.storage.db.updateTable('sync_exports').set({ state }).where('id', '=', id).execute();
  }

  async remove({ id, list_id }: Pick<ExportRow, 'id' | 'list_id'>): Promise<void> {
    await this.storage.transaction(async (db) => {
      await lockList(db, list_id);
      await db.deleteFrom('sync_exports').where('id', '=', id).execute();
    });
  }

  async removeBefore(time: number): Promise<void> {
    const jobs = this.storage.db.selectFrom('sync_exports').select(['id', 'list_id']);
    for (const job of await jobs.where('dated_from', '<', time).execute()) await this.remove(job);
  }

  private async takeStep(db: Db, job: ExportJob): Promise<boolean> {
    const { state, dated_from, details } = this.rowOf(job);
    const { numUpdatedRows } = await db
      .updateTable('sync_exports')
      .set({ state, dated_from, details, step: job.step + 1, turn_at: Date.now() })
      .where((eb) => eb.and({ id: job.id, step: job.step, state: 'pending' }))
      .executeTakeFirst();
    return numUpdatedRows > 0n;
  }

  private rowOf({ url, request, survey, ...row }: ExportJob): ExportRow {
    const details = JSON.stringify({ url, request, survey });
    return { ...row, details: this.storage.keys.seal(details, `export ${row.id}`) };
  }

  private jobOf({ details, ...row }: ExportRow): ExportJob {
    const opened = this.storage.keys.open(details, `export ${row.id}`);
    return { ...row, ...(JSON.parse(opened) as Pick<ExportJob, 'url' | 'request' | 'survey'>) };
  }
}
