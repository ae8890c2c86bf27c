import { setImmediate } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { Clients } from '../../access/access.service.js';
import { Failure } from '../../failures/failure.js';
import type { Mapper } from '../../mapping/mapper.js';
import { MAPPER } from '../../prescriptions/answer.js';
import { Prescriptions } from '../../prescriptions/prescriptions.service.js';
import { Snapshots } from '../../prescriptions/sources/snapshots.js';
import { Settings } from '../../settings/settings.js';
import type { OutageRow } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { Log } from '../../telemetry/log.js';
import { Metrics } from '../../telemetry/metrics.js';
import { type Batch, BatchQueue, type WaitingRun } from './batch-queue.js';
import { upgradeFingerprints } from '../feed/fingerprint-upgrade.js';
import { fingerprintsOf } from '../feed/fingerprint.js';
import { type List, openList } from '../lists/list-rows.js';
import { memberFetchedSince, readMembers } from '../lists/members.repository.js';
import { isProbeDue, outageOf, pausesOf, readOutages } from './outages.js';
import { PacedCalls } from './paced-calls.js';
import {
  type Ask,
  failAll,
  fetchWithWitness,
  type Group,
  type Results,
  type Witness,
} from './split-batch.js';
import { type BatchResults, storeResults } from './results.repository.js';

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
    const outages = await readOutages(this.storage.db);
    const run = this.queue.takeTurn(
      (await this.queue.waitingRuns()).filter(
        (each) => pausesOf(each.id, outages).every(isProbeDue) || this.pastLimit(each, outages),
      ),
    );
    if (!run) return false;
    // Unanswered calls take two courses in turn: other patients may do, or fewer at a time.
    const choice = (outageOf(run.id, outages)?.failures ?? 0) % 2 === 1 ? 'smallest' : 'first';
    return this.queue.withBatch(run.id, choice, (batch) =>
      this.process(run, batch, outages, stopping),
    );
  }

  private async process(
    run: WaitingRun,
    batch: Batch,
    outages: OutageRow[],
    stopping: AbortSignal,
  ): Promise<void> {
    const { keys } = this.storage;
    const list = await this.begin(run);
    if (!list) return;
    const members = await readMembers(this.storage, list.id, batch.patient_hashes.split(','));
    const patients = members.map(({ patient }) => patient);
    const refusal = this.refusalOf(list) ?? this.pastLimit(run, outages);
    const asked = new Set<string>();
    const ask: Ask = (some) => {
      for (const patient of some) asked.add(patient);
      return this.calls.ask(list.context, some, run.id, stopping);
    };
    const group = { patients, failures: batch.failures };
    const { results, postponed } = refusal
      ? { results: failAll(patients, refusal), postponed: [] }
      : await fetchWithWitness(group, ask, await this.witnessFor(run, group, outages));

    const later = postponed.map((each) => ({
      failures: each.failures,
      hashes: each.patients.map((patient) => keys.hash(patient)),
    }));
    const stored = await storeResults(
      this.storage,
      list.id,
      batch,
      await this.digest(list, results),
      later,
    );
    await this.forgetDropped(list, [...asked]);
    if (!stored) return;
    for (const result of results.values()) {
      this.metrics.syncPatients.inc({ outcome: result instanceof Failure ? 'failed' : 'done' });
    }
    const { id, state, done, failed } = stored;
    if (stored.finished_at !== null)
      this.log.info('A sync run ended', { run: id, state, done, failed });
  }

  /** Gives the run's list, unless it is gone. */
  private async begin({ id, list_id, state }: WaitingRun): Promise<List | undefined> {
    const { db, keys } = this.storage;
    if (state === 'queued') {
      const run = db.updateTable('sync_runs').set({ state: 'running' }).where('id', '=', id);
      await run.where('state', '=', 'queued').execute();
    }
    const row = await db
      .selectFrom('sync_lists')
      .selectAll()
      .where('id', '=', list_id)
      .executeTakeFirst();
    return row && openList(row, keys);
  }

  /** A witness tells a patient's fault from an outage, and keeps a few bad patients from lengthening a pause. */
  private async witnessFor(
    run: WaitingRun,
    { patients, failures }: Group,
    outages: OutageRow[],
  ): Promise<Witness> {
    const outage = outageOf(run.id, outages);
    if (this.prescriptions.hasKantaAnsweredSince(outage?.last_at ?? run.created_at))
      return 'answered';
    // After other failures its answer would only start the run's limit anew, and for ever.
    if (!outage?.may_be_of_query) return undefined;
    const isSuspect = patients.length === 1 || (failures > 0 && outage.paused_at !== null);
    const patient =
      isSuspect && (await memberFetchedSince(this.storage, run.list_id, run.created_at));
    return patient ? { patient } : undefined;
  }

  /** Why the run's remaining patients fail, if it has waited for Kanta long enough. */
  private pastLimit({ id, updated_at }: WaitingRun, outages: OutageRow[]): Failure | undefined {
    const [pause] = pausesOf(id, outages);
    const limit = Date.now() - this.settings.sync.outageSeconds * 1000;
    return pause && Math.max(pause.paused_at, updated_at) <= limit
      ? new Failure('kanta-failed', `Kanta gave no answer for sync.outageSeconds. ${pause.cause}`)
      : undefined;
  }

  /** A patient who was purged while the batch waited for its turn has just come back into the cache. */
  private async forgetDropped(list: List, fetched: string[]): Promise<void> {
    if (fetched.length === 0) return;
    const { db, keys } = this.storage;
    const members = await readMembers(
      this.storage,
      list.id,
      fetched.map((patient) => keys.hash(patient)),
    );
    const left = new Set(members.map(({ patient }) => patient));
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
