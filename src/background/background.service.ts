import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { AuditLog } from '../audit/audit-log.js';
import { linkText, readHeads } from '../audit/chain/chain.js';
import { indexLegacyUsers } from '../audit/legacy.js';
import { removeExpiredRecords } from '../audit/chain/retention.js';
import { ObservationLog } from '../prescriptions/observations/observation-log.js';
import { Settings } from '../settings/settings.js';
import { Storage } from '../storage/storage.js';
import { Housekeeping } from '../sync/housekeeping.js';
import { Runs } from '../sync/runs/runs.repository.js';
import { Webhooks } from '../sync/feed/webhooks.js';
import { SyncWorker } from '../sync/runs/worker.js';
import { Log } from '../telemetry/log.js';

const PAUSE_AFTER_FAULT_MS = 2000;

/** All that the service does without being asked. Every replica may run all of it. */
@Injectable()
export class Background implements BeforeApplicationShutdown {
  private readonly stopper = new AbortController();
  private readonly loops: Promise<void>[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly audit: AuditLog,
    private readonly observations: ObservationLog,
    private readonly runs: Runs,
    private readonly worker: SyncWorker,
    private readonly webhooks: Webhooks,
    private readonly housekeeping: Housekeeping,
    private readonly log: Log,
  ) {
    setMaxListeners(0, this.stopper.signal);
  }

  get isStopping(): boolean {
    return this.stopper.signal.aborted;
  }

  start(): void {
    this.startWorkers(this.settings.sync.workers);
    this.repeat('Following the observation log', 250, () => this.observations.catchUp());
    this.repeat('Scheduling', 500, () => this.runs.startDue());
    this.repeat('Webhook delivery', 500, () => this.webhooks.deliverDue());
    this.repeat('Housekeeping', 60_000, () => this.housekeeping.run());
    this.repeat('Sealing the audit log', 5000, () => this.audit.sealOthers());
    this.repeat('Indexing the audit log', 60_000, () => indexLegacyUsers(this.storage));
    this.repeat('Audit retention', 3_600_000, () =>
      removeExpiredRecords(this.storage, this.settings.audit.retentionYears),
    );
    this.repeat("Logging the audit log's head", 3_600_000, async () => {
      const head = await this.audit.seal(await readHeads(this.storage.db));
      // Kept outside the database, this lets `audit verify --expect` find a cut tail.
      this.log.info('Audit log head', { head: linkText(head) });
    });
  }

  startWorkers(count: number): void {
    for (let index = 0; index < count; index += 1) {
      this.repeat('A sync batch', 250, () => this.worker.step(this.stopper.signal));
    }
  }

  /** Takes up no more work. What is under way goes on to its end. */
  stop(): void {
    this.stopper.abort();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stop();
    await Promise.all(this.loops);
  }

  /** Work that gives true has more to do, and goes on without the pause. */
  private repeat(name: string, pauseMs: number, work: () => Promise<unknown>): void {
    const loop = async (): Promise<void> => {
      while (!this.isStopping) {
        const pause = await work().then(
          (hasMore) => (hasMore === true ? 0 : pauseMs),
          (error: unknown) => {
            if (!this.isStopping) this.log.error(`${name} failed, and will be tried again`, error);
            return Math.max(pauseMs, PAUSE_AFTER_FAULT_MS);
          },
        );
        if (pause > 0)
          await setTimeout(pause, null, { signal: this.stopper.signal }).catch(() => null);
      }
    };
    this.loops.push(loop());
  }
}
