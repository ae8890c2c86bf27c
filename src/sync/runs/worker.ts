import { setImmediate } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { AccessService } from '../../access/access.service.js';
import { Failure, isFailure } from '../../failures/failure.js';
import { type Mapper, MAPPER } from '../../mapping/mapper.js';
import { bytesOf, type Snapshot } from '../../prescriptions/answer.js';
import { PrescriptionsService } from '../../prescriptions/prescriptions.service.js';
import { Settings } from '../../settings/settings.js';
import type { OutageRow } from '../../storage/schema.js';
import { Log } from '../../telemetry/log.js';
import { Metrics } from '../../telemetry/metrics.js';
import { inSpan } from '../../telemetry/spans.js';
import { Workers } from '../../workers/workers.js';
import { upgradeFingerprints } from '../feed/fingerprint-upgrade.js';
import { FINGERPRINTS_OF } from '../feed/fingerprint.js';
import type { List } from '../lists/list-rows.repository.js';
import { ListsRepository } from '../lists/lists.repository.js';
import { MembersRepository } from '../lists/members.repository.js';
import { BatchQueue } from './batch-queue.js';
import type { Batch, WaitingRun } from './batches.repository.js';
import { isProbeDue, outageOf, pausesOf } from './outages.js';
import { OutagesRepository } from './outages.repository.js';
import { PacedCalls } from './paced-calls.js';
import { type BatchResults, type Fetched, ResultsRepository } from './results.repository.js';
import { RunsRepository } from './runs.repository.js';
import {
  type Ask,
  failAll,
  fetchWithWitness,
  type Group,
  type Results,
  type Witness,
} from './split-batch.js';

/** Works through the runs' batches: fetch, compare, store. */
@Injectable()
export class SyncWorker {
  constructor(
    private readonly settings: Settings,
    private readonly lists: ListsRepository,
    private readonly members: MembersRepository,
    private readonly runs: RunsRepository,
    private readonly outages: OutagesRepository,
    private readonly results: ResultsRepository,
    private readonly queue: BatchQueue,
    private readonly calls: PacedCalls,
    private readonly access: AccessService,
    private readonly prescriptions: PrescriptionsService,
    @Inject(MAPPER) private readonly mapper: Mapper,
    private readonly threads: Workers,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  /** Does one batch, and tells whether there was one. After any fault, the batch is done again. */
  async step(stopping: AbortSignal): Promise<boolean> {
    const outages = await this.outages.read();
    const run = await this.queue.takeTurn(
      (each) =>
        pausesOf(each.id, outages).every(isProbeDue) || this.pastLimit(each, outages) !== undefined,
    );
    if (!run) return false;
    // After an unanswered call, other patients and a smaller batch are tried by turns.
    const choice = (outageOf(run.id, outages)?.failures ?? 0) % 2 === 1 ? 'smallest' : 'first';
    return this.queue.withBatch(run.id, choice, (batch) =>
      inSpan('sync batch', { 'run.id': run.id }, () => this.process(run, batch, outages, stopping)),
    );
  }

  private async process(
    run: WaitingRun,
    batch: Batch,
    outages: OutageRow[],
    stopping: AbortSignal,
  ): Promise<void> {
    if (run.state === 'queued') await this.runs.markRunning(run.id);
    const list = await this.lists.byId(run.list_id);
    if (!list) return;
    const members = await this.members.byHashes(list.id, batch.patient_hashes.split(','));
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

    const digested = await this.digest(list, results);
    const stored = await this.results.store(list.id, batch, digested, postponed);
    // A patient who was purged while the batch waited for its turn has just come back into the cache.
    await this.prescriptions.forget(list.client, await this.members.droppedOf(list.id, [...asked]));
    if (!stored) return;
    for (const result of digested.values()) {
      this.metrics.syncPatients.inc({ outcome: typeof result === 'string' ? 'failed' : 'done' });
    }
    const { id, state, done, failed } = stored;
    if (stored.finished_at !== null)
      this.log.info('A sync run ended', { run: id, state, done, failed });
  }

  /** A witness is a patient whom Kanta has answered for. It tells one patient's failure from an outage. */
  private async witnessFor(
    run: WaitingRun,
    { patients, failures }: Group,
    outages: OutageRow[],
  ): Promise<Witness> {
    const outage = outageOf(run.id, outages);
    if (this.prescriptions.hasKantaAnsweredSince(outage?.last_at ?? run.created_at))
      return 'answered';
    // If no patient's data can be the cause, a witness's answer would only keep resetting the run's time limit.
    if (!outage?.may_be_of_query) return undefined;
    const isSuspect = patients.length === 1 || (failures > 0 && outage.paused_at !== null);
    const patient = isSuspect && (await this.members.anyFetchedSince(run.list_id, run.created_at));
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

  /** A list outlives the request that made it, so its right to ask is checked again each time. */
  private refusalOf({ context, expires_at }: List): Failure | undefined {
    if (expires_at <= Date.now()) return new Failure('gone', 'The list has expired.');
    const client = this.access.find(context.client);
    const isAllowed =
      client?.scopes.includes('sync') &&
      client.organizations.some(({ id }) => id === context.values.organizationId);
    return isAllowed
      ? undefined
      : new Failure('forbidden', "The settings no longer allow the list's client or organisation.");
  }

  private async digest(list: List, results: Results): Promise<BatchResults> {
    const digested: BatchResults = new Map();
    for (const [patient, answer] of results) {
      digested.set(
        patient,
        answer instanceof Failure ? answer.message : await this.digestOne(list, patient, answer),
      );
      // Lets the clinicians' requests in between patients.
      await setImmediate();
    }
    return digested;
  }

  private async digestOne(
    { id, context }: List,
    patient: string,
    answer: Snapshot,
  ): Promise<Fetched | string> {
    const { resources, fetchedAt } = answer;
    try {
      return {
        patient,
        fetchedAt,
        fingerprints: await this.threads.run(FINGERPRINTS_OF, resources, bytesOf(resources)),
        upgrade: (stored) => upgradeFingerprints(stored, resources, this.mapper),
        snapshot: this.prescriptions.seal(id, context, patient, answer),
      };
    } catch (error) {
      // It may be too much every time, and then its batch would never end.
      if (isFailure(error, 'too-costly')) return error.message;
      throw error;
    }
  }
}
