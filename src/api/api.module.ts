import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { AccessModule } from '../access/access.module.js';
import { AuditModule } from '../audit/audit.module.js';
import { ConformanceModule } from '../conformance/conformance.module.js';
import { HealthModule } from '../health/health.module.js';
import { ProfilesModule } from '../profiles/profiles.module.js';
import { SearchModule } from '../search/search.module.js';
import { SyncModule } from '../sync/sync.module.js';
import { AuditController } from './controllers/audit.controller.js';
import { BuildController } from './controllers/build.controller.js';
import { BulkExportController } from './controllers/bulk-export.controller.js';
import { ConformanceController } from './controllers/conformance.controller.js';
import { DocsController } from './controllers/docs.controller.js';
import { GroupController } from './controllers/group.controller.js';
import { HealthController } from './controllers/health.controller.js';
import { MedicationListController } from './controllers/medication-list.controller.js';
import { MedicationRequestController } from './controllers/medication-request.controller.js';
import { PagesController } from './controllers/pages.controller.js';
import { SummaryController } from './controllers/summary.controller.js';
import { SyncListsController } from './controllers/sync-lists.controller.js';
import { SyncResultsController } from './controllers/sync-results.controller.js';
import { AccessGuard } from './http/access.guard.js';
import { DtoPipe } from './http/dto.pipe.js';
import { FailureFilter } from './http/failure.filter.js';
import { FormatGuard } from './http/format.guard.js';
import { DocsService } from './openapi/docs.service.js';
import { PagesService } from './pages/pages.service.js';

/** The controllers stand outside the features' modules, so that they can inject nothing but services. */
@Module({
  imports: [
    AccessModule,
    AuditModule,
    ConformanceModule,
    HealthModule,
    ProfilesModule,
    SearchModule,
    SyncModule,
  ],
  controllers: [
    SummaryController,
    MedicationRequestController,
    MedicationListController,
    ConformanceController,
    SyncListsController,
    SyncResultsController,
    GroupController,
    BulkExportController,
    AuditController,
    BuildController,
    HealthController,
    DocsController,
    PagesController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_GUARD, useClass: FormatGuard },
    { provide: APP_PIPE, useClass: DtoPipe },
    { provide: APP_FILTER, useClass: FailureFilter },
    DocsService,
    PagesService,
  ],
})
export class ApiModule {}
