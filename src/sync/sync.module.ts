import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { AuditModule } from '../audit/audit.module.js';
import { BackgroundModule } from '../background/background.module.js';
import { PrescriptionsModule } from '../prescriptions/prescriptions.module.js';
import { StorageModule } from '../storage/storage.module.js';
import { BulkExports } from './bulk/bulk-exports.js';
import { Downloads } from './bulk/downloads.js';
import { ExportsRepository } from './bulk/exports.repository.js';
import { Groups } from './bulk/groups.js';
import { Surveyor } from './bulk/surveyor.js';
import { ChangesRepository } from './feed/changes.repository.js';
import { Feed } from './feed/feed.js';
import { OutboxRepository } from './feed/outbox.repository.js';
import { Webhooks } from './feed/webhooks.js';
import { Housekeeping } from './housekeeping.js';
import { ListExport } from './lists/list-export.js';
import { Lists } from './lists/lists.js';
import { ListsRepository } from './lists/lists.repository.js';
import { MembersRepository } from './lists/members.repository.js';
import { BatchQueue } from './runs/batch-queue.js';
import { BatchesRepository } from './runs/batches.repository.js';
import { OutagesRepository } from './runs/outages.repository.js';
import { PacedCalls } from './runs/paced-calls.js';
import { ResultsRepository } from './runs/results.repository.js';
import { Runs } from './runs/runs.js';
import { RunsRepository } from './runs/runs.repository.js';
import { SyncWorker } from './runs/worker.js';
import { SyncService } from './sync.service.js';

@Module({
  imports: [AccessModule, AuditModule, BackgroundModule, PrescriptionsModule, StorageModule],
  providers: [
    SyncService,
    Lists,
    ListExport,
    Runs,
    SyncWorker,
    BatchQueue,
    PacedCalls,
    Feed,
    Webhooks,
    Housekeeping,
    Groups,
    BulkExports,
    Surveyor,
    Downloads,
    ExportsRepository,
    ChangesRepository,
    OutboxRepository,
    ListsRepository,
    MembersRepository,
    BatchesRepository,
    OutagesRepository,
    ResultsRepository,
    RunsRepository,
  ],
  exports: [SyncService],
})
export class SyncModule {}
