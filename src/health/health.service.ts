import { setTimeout } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { AuditService } from '../audit/audit.service.js';
import { BackgroundService } from '../background/background.service.js';
import { type KantaHealth, KantaService } from '../kanta/kanta.service.js';
import { type Mapper, MAPPER } from '../mapping/mapper.js';
import { SyncService } from '../sync/sync.service.js';
import { Metrics } from '../telemetry/metrics.js';
import type { Status } from './status/page.js';

export interface Readiness {
  status: 'ready' | 'not-ready' | 'draining';
  auditLog: 'writable' | 'unwritable';
  kanta: KantaHealth['state'];
}

const RUNS_SHOWN = 10;
const DATABASE_DEADLINE_MS = 2000;

/** What an operator or a load balancer may know. None of it is patient data. */
@Injectable()
export class HealthService {
  private readonly isAuditLogWritable = probe(
    () => this.audit.checkWritable().then(() => true),
    false,
  );
  private readonly recentRuns = probe<Status['runs']>(
    () => this.sync.recentRuns(RUNS_SHOWN),
    undefined,
  );

  constructor(
    private readonly audit: AuditService,
    private readonly background: BackgroundService,
    private readonly kanta: KantaService,
    private readonly sync: SyncService,
    private readonly metrics: Metrics,
    @Inject(MAPPER) private readonly mapper: Mapper,
  ) {
    metrics.watch('audit_log_writable', '1 while the audit log takes writes.', async () =>
      Number(await this.isAuditLogWritable()),
    );
  }

  /** Kanta's state is shown but does not count: without us, callers would not even learn of it. */
  async readiness(): Promise<Readiness> {
    const isWritable = await this.isAuditLogWritable();
    return {
      status: this.background.isStopping ? 'draining' : isWritable ? 'ready' : 'not-ready',
      auditLog: isWritable ? 'writable' : 'unwritable',
      kanta: this.kanta.health().state,
    };
  }

  prometheusText(): Promise<string> {
    return this.metrics.registry.metrics();
  }

  async status(): Promise<Status> {
    const [isAuditLogWritable, runs, unknowns] = await Promise.all([
      this.isAuditLogWritable(),
      this.recentRuns(),
      this.metrics.unknowns.get(),
    ]);
    return {
      now: Date.now(),
      kanta: this.kanta.health(),
      isAuditLogWritable,
      minutes: this.metrics.activity.lastHour(),
      runs,
      unconfirmed: this.mapper.unconfirmed,
      unknowns: unknowns.values
        .filter(({ value }) => value > 0)
        .map(({ labels, value }) => ({
          kind: String(labels.kind),
          name: String(labels.name),
          count: value,
        })),
    };
  }
}

/** Gives `otherwise` if the database fails or is slow. Callers share a call, so none pile up on it. */
function probe<T>(call: () => Promise<T>, otherwise: T): () => Promise<T> {
  let underWay: Promise<T> | undefined;
  return () => {
    underWay ??= call()
      .catch(() => otherwise)
      .finally(() => (underWay = undefined));
    return Promise.race([underWay, setTimeout(DATABASE_DEADLINE_MS, otherwise, { ref: false })]);
  };
}
