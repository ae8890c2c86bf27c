import { Module, type OnModuleInit } from '@nestjs/common';
import { BackgroundModule } from '../background/background.module.js';
import { BackgroundService } from '../background/background.service.js';
import { Settings } from '../settings/settings.js';
import { StorageModule } from '../storage/storage.module.js';
import { Log } from '../telemetry/log.js';
import { AuditLog } from './audit-log.js';
import { AuditService } from './audit.service.js';
import { linkText } from './chain/chain.js';
import { ChainRepository } from './chain/chain.repository.js';
import { EntriesRepository } from './chain/entries.repository.js';
import { RecordsRepository } from './reading/records.repository.js';

const HOUR = 3_600_000;

@Module({
  imports: [BackgroundModule, StorageModule],
  providers: [AuditService, AuditLog, ChainRepository, EntriesRepository, RecordsRepository],
  exports: [AuditService],
})
export class AuditModule implements OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly auditLog: AuditLog,
    private readonly chains: ChainRepository,
    private readonly entries: EntriesRepository,
    private readonly records: RecordsRepository,
    private readonly background: BackgroundService,
    private readonly log: Log,
  ) {}

  onModuleInit(): void {
    const { retentionYears } = this.settings.audit;
    this.background.add(
      { name: 'Sealing the audit log', pauseMs: 5000, run: () => this.auditLog.sealOthers() },
      {
        name: 'Indexing the audit log',
        pauseMs: 60_000,
        run: () => this.records.indexLegacyUsers(),
      },
      {
        name: 'Audit retention',
        pauseMs: HOUR,
        run: () => this.entries.removeExpired(retentionYears),
      },
      { name: "Logging the audit log's head", pauseMs: HOUR, run: () => this.logHead() },
    );
  }

  /** Kept outside the database, the head lets `audit verify --expect` find a cut tail. */
  private async logHead(): Promise<void> {
    const head = await this.auditLog.seal(await this.chains.heads());
    this.log.info('Audit log head', { head: linkText(head) });
  }
}
