import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { BackgroundModule } from '../background/background.module.js';
import { KantaModule } from '../kanta/kanta.module.js';
import { StorageModule } from '../storage/storage.module.js';
import { MedicationList } from './medication-list.js';
import { ObservationLog } from './observations/observation-log.js';
import { ObservationsRepository } from './observations/observations.repository.js';
import { PrescriptionSearch } from './prescription-search.js';
import { PrescriptionsService } from './prescriptions.service.js';
import { AnswerCache } from './sources/answer-cache.js';
import { Fetcher } from './sources/fetcher.js';
import { LiveAnswers } from './sources/live-answers.js';
import { Snapshots } from './sources/snapshots.js';
import { SnapshotsRepository } from './sources/snapshots.repository.js';
import { Sources } from './sources/sources.js';

@Module({
  imports: [AuditModule, BackgroundModule, KantaModule, StorageModule],
  providers: [
    PrescriptionsService,
    PrescriptionSearch,
    MedicationList,
    Sources,
    LiveAnswers,
    Fetcher,
    AnswerCache,
    Snapshots,
    SnapshotsRepository,
    ObservationLog,
    ObservationsRepository,
  ],
  exports: [PrescriptionsService],
})
export class PrescriptionsModule {}
