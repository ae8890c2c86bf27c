import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Bundle } from 'fhir/r4.js';
import type { Caller, Origin } from '../access/caller.js';
import { BackgroundService } from '../background/background.service.js';
import type { AuditExportDto, AuditSearchDto } from '../dto/audit.dto.js';
import type { Fhir } from '../fhir/json.js';
import { Settings } from '../settings/settings.js';
import { Log } from '../telemetry/log.js';
import { AuditLog } from './audit-log.js';
import { linkText } from './chain/chain.js';
import { ChainRepository } from './chain/chain.repository.js';
import { EntriesRepository } from './chain/entries.repository.js';
import type { AuditEntry, Outcome, Source } from './entry.js';
import { AuditReader } from './reading/audit-reader.js';
import { RecordsRepository } from './reading/records.repository.js';

const HOUR = 3_600_000;

/** The audit log, as other modules see it. */
@Injectable()
export class AuditService implements OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly auditLog: AuditLog,
    private readonly reader: AuditReader,
    private readonly chains: ChainRepository,
    private readonly entries: EntriesRepository,
    private readonly records: RecordsRepository,
    private readonly background: BackgroundService,
    private readonly log: Log,
  ) {}

  onModuleInit(): void {
    const { retentionYears } = this.settings.audit;
    this.background.add(
      { name: 'Sealing the audit log', pauseMs: 5000, run: () => this.sealOthers() },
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

  /** Resolves once the records are on disk. Nothing may be sent to the caller before that. */
  record(
    entries: readonly AuditEntry[],
    origin: Origin,
    source: Source,
    outcome: Outcome,
  ): Promise<void> {
    return this.auditLog.record(entries, origin, source, outcome);
  }

  search(caller: Caller, search: AuditSearchDto): Promise<Fhir<Bundle>> {
    return this.reader.search(caller, search);
  }

  page(caller: Caller, token: string): Promise<Fhir<Bundle>> {
    return this.reader.page(caller, token);
  }

  export(caller: Caller, request: AuditExportDto): AsyncGenerator<string> {
    return this.reader.export(caller, request);
  }

  checkWritable(): Promise<void> {
    return this.auditLog.checkWritable();
  }

  sealOthers(): Promise<void> {
    return this.auditLog.sealOthers();
  }

  /** Kept outside the database, the head lets `audit verify --expect` find a cut tail. */
  private async logHead(): Promise<void> {
    const head = await this.auditLog.seal(await this.chains.heads());
    this.log.info('Audit log head', { head: linkText(head) });
  }
}
