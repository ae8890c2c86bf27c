import { Module } from '@nestjs/common';
import { BackgroundModule } from '../background/background.module.js';
import { StorageModule } from '../storage/storage.module.js';
import { AuditLog } from './audit-log.js';
import { AuditService } from './audit.service.js';
import { ChainRepository } from './chain/chain.repository.js';
import { EntriesRepository } from './chain/entries.repository.js';
import { AuditReader } from './reading/audit-reader.js';
import { RecordsRepository } from './reading/records.repository.js';

@Module({
  imports: [BackgroundModule, StorageModule],
  providers: [
    AuditService,
    AuditLog,
    AuditReader,
    ChainRepository,
    EntriesRepository,
    RecordsRepository,
  ],
  exports: [AuditService],
})
export class AuditModule {}
