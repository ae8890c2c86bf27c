import { setImmediate, setTimeout } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Clients } from '../access/clients.js';
import { Failure, isFailure } from '../failures/failure.js';
import type { Mapper } from '../mapping/mapper.js';
import { MAPPER } from '../prescriptions/answer.js';
import { Prescriptions, type Refreshed } from '../prescriptions/prescriptions.js';
import { Snapshots } from '../prescriptions/snapshots.js';
import { Settings } from '../settings/settings.js';
import { Storage } from '../storage/storage.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { type BatchId, BatchQueue } from './batch-queue.js';
import { upgradeFingerprints } from './fingerprint-upgrade.js';
import { fingerprintsOf } from './fingerprint.js';
import { type List, openList } from './list-rows.js';
import { readMembers } from './members.js';
import { fetchBatch, type Results } from './split-batch.js';
import { type BatchResults, storeResults } from './store-results.js';

const BUSY_WAIT_MS = 50;

/** Works through the runs' batches: fetch, compare, store. */
@Injectable()
export class SyncWorker {
  private nextCallAt = 0;

  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly queue: BatchQueue,
    private readonly clients: Clients,
    private readonly prescriptions: Prescriptions,
    private readonly snapshots: Snapshots,
    @Inject(MAPPER) private readonly mapper: Mapper,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  /** Does one batch, and tells whether there was one. After any fault, the batch is done again. */
  async step(stopping: AbortSignal): Promise<boolean> {
    const lease = await this.queue.take();
    if (!lease) return false;
    try {
      await this.process(lease.batch, stopping);
    } catch (error) {
      // If this fails too, the lease runs out by itself.
      await lease.giveBack().catch(() => undefined);
      throw error;
    }
    await lease.finish();
    return true;
  }

  private async process(batch: BatchId, stopping: AbortSignal): Promise<void> {
    const { db, keys } = this.storage;
    const row = await db
      .selectFrom('sync_batches')
      .innerJoin('sync_runs', 'sync_runs.id', 'run_id')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .selectAll('sync_lists')
      .select(['patient_hashes', 'state'])
      .where('run_id', '=', batch.runId)
      .where('number', '=', batch.number)
      .executeTakeFirst();
    // Another worker has done it, or its list is gone.
    if (!row) return;
    if (row.state === 'queued') {
      const run = db
        .updateTable('sync_runs')
        .set({ state: 'running' })
        .where('id', '=', batch.runId);
      await run.where('state', '=', 'queued').execute();
    }

    const list = openList(row, keys);
    const hashes = row.patient_hashes.split(',');
    const members = await readMembers(this.storage, list.id, hashes);
    const patients = members.map(({ patient }) => patient);
    const refusal = this.refusalOf(list);
    const results: Results = refusal
      ? new Map(patients.map((patient) => [patient, refusal]))
      : await fetchBatch(patients, (some) => this.ask(list, some, batch, stopping));
    const run = await storeResults(this.storage, list.id, batch, await this.digest(list, results));
    await this.forgetDropped(list, hashes, patients);
    if (!run) return;
    for (const result of results.values()) {
      this.metrics.syncPatients.inc({ outcome: result instanceof Failure ? 'failed' : 'done' });
    }
    const { id, state, done, failed } = run;
    if (run.finished_at !== null)
      this.log.info('A sync run ended', { run: id, state, done, failed });
  }

  /** A patient who was purged while the batch waited for its turn has just come back into the cache. */
  private async forgetDropped(list: List, hashes: string[], fetched: string[]): Promise<void> {
    const left = new Set(
      (await readMembers(this.storage, list.id, hashes)).map(({ patient }) => patient),
    );
    const { db, keys } = this.storage;
    const dropped = fetched.filter((patient) => !left.has(patient));
    await this.prescriptions.forget(
      db,
      list.client,
      dropped.map((patient) => keys.hash(patient)),
    );
  }

  /** A list outlives the request that made it, so its right to ask is checked again each time. */
  private refusalOf({ context, expires_at }: List): Failure | undefined {
    if (expires_at <= Date.now()) return new Failure('gone', 'The list has expired.');
    const client = this.clients.find(context.client);
    const isAllowed =
      client?.scopes.includes('sync') &&
      client.organizations.some(({ id }) => id === context.values.organizationId);
    return isAllowed
      ? undefined
      : new Failure('forbidden', "The settings no longer allow the list's client or organisation.");
  }

  private async ask(
    list: List,
    patients: readonly string[],
    batch: BatchId,
    stopping: AbortSignal,
    mayWait = true,
  ): Promise<Refreshed | Failure> {
    await this.waitForTurn(stopping);
    try {
      return await this.prescriptions.refresh(list.context, patients, { requestId: batch.runId });
    } catch (error) {
      // Without the database nothing can be recorded, so the batch waits for it.
      if (isFailure(error, 'unavailable')) throw error;
      if (mayWait && isFailure(error, 'circuit-open', 'busy')) {
        await setTimeout((error.details.retryAfterSeconds ?? 1) * 1000, undefined, {
          signal: stopping,
        });
        return this.ask(list, patients, batch, stopping, false);
      }
      if (error instanceof Failure) return error;
      this.log.error('A sync batch met an unexpected error', error, { run: batch.runId });
      return new Failure(
        'internal',
        "An unexpected error occurred. The service's log has its place.",
      );
    }
  }

  private async waitForTurn(signal: AbortSignal): Promise<void> {
    for (;;) {
      signal.throwIfAborted();
      const wait = this.prescriptions.isBusyWithPeople
        ? BUSY_WAIT_MS
        : this.nextCallAt - performance.now();
      if (wait <= 0) break;
      await setTimeout(wait, undefined, { signal });
    }
    this.nextCallAt = performance.now() + 1000 / this.settings.sync.callsPerSecond;
  }

  private async digest({ id, context }: List, results: Results): Promise<BatchResults> {
    const digested: BatchResults = new Map();
    for (const [patient, answer] of results) {
      digested.set(
        this.storage.keys.hash(patient),
        answer instanceof Failure
          ? answer.message
          : {
              patient,
              fetchedAt: answer.fetchedAt,
              fingerprints: fingerprintsOf(answer.prescriptions, this.mapper),
              upgrade: (stored) => upgradeFingerprints(stored, answer.prescriptions, this.mapper),
              snapshot: this.snapshots.areKept
                ? this.snapshots.seal(id, context, patient, answer)
                : undefined,
            },
      );
      // Lets the clinicians' requests in between patients.
      await setImmediate();
    }
    return digested;
  }
}
