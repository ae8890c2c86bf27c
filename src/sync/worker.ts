import { setImmediate } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Clients } from '../access/clients.js';
import { Failure, isUnanswered, mayBeOfQuery } from '../failures/failure.js';
import type { Mapper } from '../mapping/mapper.js';
import { MAPPER } from '../prescriptions/answer.js';
import { Prescriptions } from '../prescriptions/prescriptions.js';
import { Snapshots } from '../prescriptions/snapshots.js';
import { Settings } from '../settings/settings.js';
import type { OutageRow, RunRow } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { type Batch, BatchQueue } from './batch-queue.js';
import { upgradeFingerprints } from './fingerprint-upgrade.js';
import { fingerprintsOf } from './fingerprint.js';
import { type List, openList } from './list-rows.js';
import { memberFetchedSince, readMembers } from './members.js';
import { isCallDue, isPaused, readOutage } from './outage.js';
import { PacedCalls } from './paced-calls.js';
import {
  type Attempt,
  type BatchOutcome,
  fetchBatch,
  giveUp,
  type Results,
} from './split-batch.js';
import { type BatchResults, storeResults } from './store-results.js';

/** A batch with what it belongs to. */
interface Job {
  batch: Batch;
  run: Pick<RunRow, 'created_at' | 'updated_at'>;
  list: List;
  patients: string[];
}

/** Works through the runs' batches: fetch, compare, store. */
@Injectable()
export class SyncWorker {
  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly queue: BatchQueue,
    private readonly calls: PacedCalls,
    private readonly clients: Clients,
    private readonly prescriptions: Prescriptions,
    private readonly snapshots: Snapshots,
    @Inject(MAPPER) private readonly mapper: Mapper,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  /** Does one batch, and tells whether there was one. After any fault, the batch is done again. */
  async step(stopping: AbortSignal): Promise<boolean> {
    const outage = await readOutage(this.storage.db);
    const work = (batch: Batch): Promise<void> => this.process(batch, outage, stopping);
    if (isCallDue(outage)) return this.queue.withNext(work);
    // Between probes there is nothing to do but to end the runs that have waited too long.
    return this.isPastLimit(outage.since) && this.queue.withNext(work, this.waitLimit);
  }

  private async process(batch: Batch, outage: OutageRow, stopping: AbortSignal): Promise<void> {
    const job = await this.begin(batch);
    // Its list is gone.
    if (!job) return;
    const { list, patients } = job;
    const isOverdue = isPaused(outage) && this.isPastLimit(outage.since, job.run.updated_at);
    const refusal = isOverdue ? outageFailure(outage.cause) : this.refusalOf(list);
    const { results, postponed, failure } = refusal
      ? giveUp({ results: new Map(), postponed: [patients] }, refusal)
      : await this.fetch(job, stopping);

    const run = await storeResults(this.storage, list.id, batch, await this.digest(list, results), {
      groups: postponed.map((group) => group.map((patient) => this.storage.keys.hash(patient))),
      failingSince: batch.failing_since ?? (failure ? Date.now() : null),
    });
    await this.forgetDropped(list, batch.patient_hashes.split(','), patients);
    if (!run) return;
    for (const result of results.values()) {
      this.metrics.syncPatients.inc({ outcome: result instanceof Failure ? 'failed' : 'done' });
    }
    const { id, state, done, failed } = run;
    if (run.finished_at !== null)
      this.log.info('A sync run ended', { run: id, state, done, failed });
  }

  private async begin(batch: Batch): Promise<Job | undefined> {
    const { db, keys } = this.storage;
    const row = await db
      .selectFrom('sync_runs')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .selectAll('sync_lists')
      .select(['state', 'created_at', 'updated_at'])
      .where('sync_runs.id', '=', batch.run_id)
      .executeTakeFirst();
    if (!row) return undefined;
    if (row.state === 'queued') {
      const run = db
        .updateTable('sync_runs')
        .set({ state: 'running' })
        .where('id', '=', batch.run_id);
      await run.where('state', '=', 'queued').execute();
    }
    const members = await readMembers(this.storage, row.id, batch.patient_hashes.split(','));
    const patients = members.map(({ patient }) => patient);
    return { batch, run: row, list: openList(row, keys), patients };
  }

  /** A patient is blamed for failing again, alone, just after Kanta has answered for someone else. */
  private async fetch(job: Job, stopping: AbortSignal): Promise<BatchOutcome> {
    const { batch, run, list, patients } = job;
    const ask = (some: readonly string[]): Promise<Attempt> =>
      this.calls.ask(list.context, some, batch.run_id, stopping);
    const isSuspect = patients.length === 1 && batch.failing_since !== null;
    const isKantaUp = isSuspect && (await this.calls.isKantaAnswering());
    const witness =
      isSuspect && !isKantaUp
        ? await memberFetchedSince(this.storage, list.id, run.created_at)
        : undefined;
    const probe = witness && (await ask([witness]));
    const outcome: BatchOutcome =
      probe === 'paused' || isUnanswered(probe)
        ? { results: new Map(), postponed: [patients] }
        : await fetchBatch(patients, ask);

    const failure = outcome.failure ?? (probe instanceof Failure ? probe : undefined);
    if (outcome.failure && (isKantaUp || witness) && mayBeOfQuery(outcome.failure))
      return giveUp(outcome, outcome.failure);
    // Other runs' answers end the shared pause, so a run that alone gets none needs its own limit.
    const isOverdue = this.isPastLimit(batch.failing_since ?? Infinity, run.updated_at);
    return failure && isOverdue ? giveUp(outcome, outageFailure(failure.message)) : outcome;
  }

  /** What has had no answer since this time has waited long enough. */
  private get waitLimit(): number {
    return Date.now() - this.settings.sync.outageSeconds * 1000;
  }

  private isPastLimit(...times: number[]): boolean {
    return Math.max(...times) <= this.waitLimit;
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

function outageFailure(cause: string): Failure {
  return new Failure('kanta-failed', `Kanta gave no answer for sync.outageSeconds. ${cause}`);
}
