import { type DynamicModule, Module } from '@nestjs/common';
import { Clients } from '../access/clients.js';
import { AuditLog } from '../audit/audit-log.js';
import { KantaClient } from '../kanta/client.js';
import { KantaConnection } from '../kanta/connection.js';
import { loadCredentials } from '../kanta/credentials.js';
import { Resilience } from '../kanta/resilience.js';
import { RetryAfter } from '../kanta/retry-after.js';
import { createMapper } from '../mapping/mapper.js';
import { AnswerCache } from '../prescriptions/answer-cache.js';
import { MAPPER } from '../prescriptions/answer.js';
import { Fetcher } from '../prescriptions/fetcher.js';
import { LiveAnswers } from '../prescriptions/live-answers.js';
import { ObservationLog } from '../prescriptions/observation-log.js';
import { Prescriptions } from '../prescriptions/prescriptions.js';
import { Snapshots } from '../prescriptions/snapshots.js';
import { Sources } from '../prescriptions/sources.js';
import { loadRequestLayout, RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { openStorage, Storage } from '../storage/storage.js';
import { BatchQueue } from '../sync/batch-queue.js';
import { Feed } from '../sync/feed.js';
import { Housekeeping } from '../sync/housekeeping.js';
import { ListExport } from '../sync/list-export.js';
import { Lists } from '../sync/lists.js';
import { PacedCalls } from '../sync/paced-calls.js';
import { Runs } from '../sync/runs.js';
import { Webhooks } from '../sync/webhooks.js';
import { SyncWorker } from '../sync/worker.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { Background } from './background.js';
import { Health } from './health.js';

/** Not exported, so that no route can reach prescription data but through `Prescriptions`. */
const BEHIND_THE_DOOR = [
  KantaConnection,
  RetryAfter,
  Resilience,
  KantaClient,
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
