import { type DynamicModule, Module } from '@nestjs/common';
import { Clients } from '../access/access.service.js';
import { AuditLog } from '../audit/audit-log.js';
import { KantaService } from '../kanta/kanta.service.js';
import { KantaConnection } from '../kanta/connection.js';
import { loadCredentials } from '../kanta/credentials.js';
import { Resilience } from '../kanta/resilience/resilience.js';
import { RetryAfter } from '../kanta/resilience/retry-after.js';
import { createMapper } from '../mapping/mapper.js';
import { AnswerCache } from '../prescriptions/sources/answer-cache.js';
import { MAPPER } from '../prescriptions/answer.js';
import { Fetcher } from '../prescriptions/sources/fetcher.js';
import { LiveAnswers } from '../prescriptions/sources/live-answers.js';
import { ObservationLog } from '../prescriptions/observations/observation-log.js';
import { Prescriptions } from '../prescriptions/prescriptions.service.js';
import { Snapshots } from '../prescriptions/sources/snapshots.js';
import { Sources } from '../prescriptions/sources/sources.js';
import { loadRequestLayout, RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { openStorage, Storage } from '../storage/storage.js';
import { BatchQueue } from '../sync/runs/batch-queue.js';
import { Feed } from '../sync/feed/changes.repository.js';
import { Housekeeping } from '../sync/housekeeping.js';
import { ListExport } from '../sync/lists/list-export.js';
import { Lists } from '../sync/lists/lists.repository.js';
import { PacedCalls } from '../sync/runs/paced-calls.js';
import { Runs } from '../sync/runs/runs.repository.js';
import { Webhooks } from '../sync/feed/webhooks.js';
import { SyncWorker } from '../sync/runs/worker.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { Background } from '../background/background.service.js';
import { Health } from '../health/health.service.js';

/** Not exported, so that no route can reach prescription data but through `Prescriptions`. */
const BEHIND_THE_DOOR = [
  KantaConnection,
  RetryAfter,
  Resilience,
  KantaService,
  Fetcher,
  AnswerCache,
  ObservationLog,
  LiveAnswers,
  Snapshots,
  Sources,
];
const BACKGROUND_WORK = [BatchQueue, PacedCalls, SyncWorker, Webhooks, Housekeeping, Background];
const PUBLIC = [Clients, Prescriptions, AuditLog, Lists, Runs, Feed, ListExport, Metrics, Health];

@Module({})
class ServiceModule {}

/** The service without its HTTP routes, as both `serve` and the `sync` command run it. */
export async function serviceModule(settings: Settings, log: Log): Promise<DynamicModule> {
  // All that a file can get wrong fails here, before the database is created or opened.
  const layout = loadRequestLayout(settings.mappings.dir);
  const mapper = createMapper({ mappingsDir: settings.mappings.dir });
  if (settings.kanta.tls) loadCredentials(settings.kanta.tls);

  const storage = await openStorage(settings.storage);
  const shared = [
    ...PUBLIC,
    { provide: Settings, useValue: settings },
    { provide: RequestLayout, useValue: layout },
    { provide: MAPPER, useValue: mapper },
    { provide: Storage, useValue: storage },
    { provide: Log, useValue: log },
  ];
  return {
    module: ServiceModule,
    providers: [...shared, ...BEHIND_THE_DOOR, ...BACKGROUND_WORK],
    exports: shared,
  };
}
