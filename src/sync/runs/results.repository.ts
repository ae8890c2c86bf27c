import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import type { Keyring } from '../../storage/keyring.js';
import type { Db, RunRow, SnapshotRow, Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { type Change, changesBetween } from '../feed/changes.js';
import { appendChanges } from '../feed/changes.repository.js';
import type { StoredFingerprints } from '../feed/fingerprint-upgrade.js';
import type { Fingerprints } from '../feed/fingerprint.js';
import { queueWebhook } from '../feed/outbox.repository.js';
import { lockList } from '../lists/list-rows.repository.js';
import type { Batch } from './batches.repository.js';
import type { Group } from './split-batch.js';

export interface Fetched {
  patient: string;
  fetchedAt: number;
  fingerprints: Fingerprints;
  /** Reads the patient's stored fingerprints, whatever their format. */
  upgrade: (stored: StoredFingerprints) => Fingerprints;
  snapshot: SnapshotRow | undefined;
}

/** A batch's results, by patient or by patient's hash. A text is the reason for a failure. */
export type BatchResults = Map<string, Fetched | string>;

/** The patients who are asked for again later, in their new batches. */
type Postponed = { hashes: string[]; failures: number }[];

@Injectable()
export class ResultsRepository {
  constructor(private readonly storage: Storage) {}

  /**
   * Stores a batch's results and removes the batch in one transaction, so that they count exactly
   * once however many workers have fetched it. Gives the run as it then stands.
   */
  store(
    listId: string,
    { run_id, number, patient_hashes }: Batch,
    byPatient: BatchResults,
    groups: readonly Group[],
  ): Promise<RunRow | undefined> {
    const { keys } = this.storage;
    const results = new Map(
      [...byPatient].map(([patient, result]) => [keys.hash(patient), result]),
    );
    const postponed = groups.map(({ patients, failures }) => ({
      hashes: patients.map((patient) => keys.hash(patient)),
      failures,
    }));
    return this.storage.transaction(async (db) => {
      const list = await lockList(db, listId);
      // By its patients too, since a postponed batch may have got the number of one that is done.
      const { numDeletedRows } = await db
        .deleteFrom('sync_batches')
        .where((eb) => eb.and({ run_id, number, patient_hashes }))
        .executeTakeFirst();
      if (!list || numDeletedRows === 0n) return undefined;
      await appendBatches(db, run_id, postponed);

      const later = new Set(postponed.flatMap(({ hashes }) => hashes));
      const hashes = patient_hashes.split(',').filter((hash) => !later.has(hash));
      if (hashes.length === 0) return undefined;
      const changes = await storePatients(db, keys, listId, hashes, results);
      const lastChange = await appendChanges(db, keys, list, changes);
      const run = await advanceRun(db, run_id, hashes.length, results);
      if (run.finished_at !== null) await queueWebhook(db, { ...list, last_change: lastChange });
      return run;
    });
  }
}

async function appendBatches(db: Db, runId: string, postponed: Postponed): Promise<void> {
  if (postponed.length === 0) return;
  const { last } = await db
    .selectFrom('sync_batches')
    .select(({ fn }) => fn.max<number | null>('number').as('last'))
    .where('run_id', '=', runId)
    .executeTakeFirstOrThrow();
  const rows = postponed.map(({ hashes, failures }, index) => ({
    run_id: runId,
    number: (last ?? 0) + index + 1,
    patient_hashes: hashes.join(),
    failures,
  }));
  await db.insertInto('sync_batches').values(rows).execute();
}

async function storePatients(
  db: Db,
  keys: Keyring,
  listId: string,
  hashes: string[],
  results: BatchResults,
): Promise<Change[]> {
  // Read under the lock: a patient who was dropped meanwhile must not come back.
  const members = db.selectFrom('sync_patients').selectAll().where('list_id', '=', listId);
  const rows: Tables['sync_patients'][] = [];
  const snapshots: SnapshotRow[] = [];
  const changes: Change[][] = [];
  for (const row of await members.where('patient_hash', 'in', hashes).execute()) {
    const result = results.get(row.patient_hash);
    if (typeof result === 'string') rows.push({ ...row, failure: result });
    if (typeof result !== 'object') continue;
    const place = `fingerprints ${listId} ${row.patient_hash}`;
    const before =
      row.fingerprints === null
        ? {}
        : result.upgrade(JSON.parse(keys.open(row.fingerprints, place)) as StoredFingerprints);
    changes.push(changesBetween(before, result.fingerprints, result.patient));
    const fingerprints = keys.seal(JSON.stringify(result.fingerprints), place);
    rows.push({ ...row, fingerprints, fetched_at: result.fetchedAt, failure: null });
    if (result.snapshot) snapshots.push(result.snapshot);
  }
  await upsert(db, 'sync_patients', rows, ['fingerprints', 'fetched_at', 'failure']);
  await upsert(db, 'sync_snapshots', snapshots, [
    'context_hash',
    'fetched_at',
    'observed_through',
    'answer',
  ]);
  return changes.flat();
}

async function upsert<Table extends 'sync_patients' | 'sync_snapshots'>(
  db: Db,
  table: Table,
  rows: Tables[Table][],
  updated: (keyof Tables[Table] & string)[],
): Promise<void> {
  if (rows.length === 0) return;
  const excluded = Object.fromEntries(
    updated.map((column) => [column, sql.ref(`excluded.${column}`)]),
  );
  await db
    .insertInto<'sync_patients' | 'sync_snapshots'>(table)
    .values(rows)
    .onConflict((conflict) => conflict.columns(['list_id', 'patient_hash']).doUpdateSet(excluded))
    .execute();
}

async function advanceRun(
  db: Db,
  id: string,
  patients: number,
  results: BatchResults,
): Promise<RunRow> {
  const failures = [...results.values()].filter((result) => typeof result === 'string');
  const run = await db
    .selectFrom('sync_runs')
    .selectAll()
    .where('id', '=', id)
    .executeTakeFirstOrThrow();
  const done = run.done + patients - failures.length;
  const failed = run.failed + failures.length;
  const isFinished = done + failed >= run.total;
  const ending = failed === 0 ? 'succeeded' : done === 0 ? 'failed' : 'partial';
  const now = Date.now();
  return db
    .updateTable('sync_runs')
    .set({
      done,
      failed,
      state: isFinished ? ending : 'running',
      error: failures.at(-1) ?? run.error,
      updated_at: results.size > failures.length ? now : run.updated_at,
      finished_at: isFinished ? now : null,
    })
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}
