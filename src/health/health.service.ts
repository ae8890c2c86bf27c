import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { AuditLog } from '../audit/audit-log.js';
import { KantaService } from '../kanta/kanta.service.js';
import { KantaConnection } from '../kanta/connection.js';
import { daysLeft, RENEW_WITHIN_DAYS } from '../kanta/credentials.js';
import { Resilience } from '../kanta/resilience/resilience.js';
import { Background } from '../background/background.service.js';

export interface KantaHealth {
  /** From the latest real call. Kanta is never probed, since every query is a use of patient data. */
  state: 'not-called' | 'up' | 'failing' | 'circuit-open';
  lastCallAt: number | undefined;
  lastFailure: string | undefined;
  certificateExpiresAt: number | undefined;
  certificateDaysLeft: number | undefined;
  isRenewalDue: boolean;
}

const PROBE_DEADLINE_MS = 2000;

@Injectable()
export class Health {
  private probe: Promise<boolean> | undefined;

  constructor(
    private readonly audit: AuditLog,
    private readonly background: Background,
    private readonly client: KantaService,
    private readonly connection: KantaConnection,
    private readonly resilience: Resilience,
  ) {}

  get isDraining(): boolean {
    return this.background.isStopping;
  }

  isAuditLogWritable(): Promise<boolean> {
    // One probe at a time, so that they cannot pile up on a database that hangs.
    this.probe ??= this.audit
      .checkWritable()
      .then(
        () => true,
        () => false,
      )
      .finally(() => (this.probe = undefined));
    return Promise.race([this.probe, setTimeout(PROBE_DEADLINE_MS, false, { ref: false })]);
  }

  kanta(): KantaHealth {
    const { lastCall } = this.client;
    // A rejected query shows that the connection works.
    const failure = lastCall?.failure?.kind === 'kanta-rejected' ? undefined : lastCall?.failure;
    const expiresAt = this.connection.credentials?.expiresAt;
    const byLastCall = failure ? 'failing' : lastCall ? 'up' : 'not-called';
    return {
      state: this.resilience.isOpen ? 'circuit-open' : byLastCall,
      lastCallAt: lastCall?.at,
      lastFailure: failure?.message,
      certificateExpiresAt: expiresAt,
      certificateDaysLeft: expiresAt === undefined ? undefined : daysLeft(expiresAt),
      isRenewalDue: daysLeft(expiresAt ?? Infinity) < RENEW_WITHIN_DAYS,
    };
  }
}
