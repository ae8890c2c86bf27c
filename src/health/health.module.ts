import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { BackgroundModule } from '../background/background.module.js';
import { KantaModule } from '../kanta/kanta.module.js';
import { SyncModule } from '../sync/sync.module.js';
import { HealthService } from './health.service.js';

@Module({
  imports: [AuditModule, BackgroundModule, KantaModule, SyncModule],
  providers: [HealthService],
  exports: [HealthService],
})
export class HealthModule {}
