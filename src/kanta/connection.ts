import type { Agent } from 'node:http';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { agentOf, type Route } from '../network/route.js';
import { type KantaTls, Settings } from '../settings/settings.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import {
  type Credentials,
  credentialsStamp,
  loadCredentials,
  validityFault,
} from './credentials.js';

const RENEWAL_CHECK_MS = 1000;
// Idle sockets are closed before a firewall drops them unnoticed.
const KEEP_ALIVE = { keepAlive: true, timeout: 30_000 };

/** Keep-alive connections under our client certificate, which is reloaded when its files change. */
@Injectable()
export class KantaConnection implements OnApplicationShutdown {
  agent: Agent;
  /** Undefined over plain HTTP to loopback. */
  credentials: Credentials | undefined;
  private stamp = '';
  private toldFault: string | undefined;
  private readonly route: Route;
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(
    settings: Settings,
    private readonly log: Log,
    metrics: Metrics,
  ) {
    const { tls, baseUrl, proxy, timeoutMs } = settings.kanta;
    this.route = { url: baseUrl, proxy, timeoutMs };
    this.agent = agentOf(this.route, KEEP_ALIVE);
    if (!tls || new URL(baseUrl).protocol === 'http:') return;
    this.load(tls);
    this.warnIfInvalid();
    this.timer = setInterval(() => {
      this.reloadIfRenewed(tls);
      this.warnIfInvalid();
    }, RENEWAL_CHECK_MS).unref();
    metrics.watch(
      'certificate_expiry_timestamp_seconds',
      'When the client certificate expires.',
      () => (this.credentials?.expiresAt ?? 0) / 1000,
    );
  }

  /** A server that refuses the certificate often just cuts the connection, so we tell the likely cause. */
  get certificateFault(): string | undefined {
    const fault = this.credentials && validityFault(this.credentials);
    return fault && `The client certificate ${fault}.`;
  }

  /** If one idle connection was lost, the others probably were too. */
  dropIdle(): void {
    for (const socket of Object.values(this.agent.freeSockets).flat()) socket?.destroy();
  }

  onApplicationShutdown(): void {
    clearInterval(this.timer);
    this.agent.destroy();
  }

  private load(tls: KantaTls): void {
    this.stamp = credentialsStamp(tls);
    this.credentials = loadCredentials(tls);
    // The old agent is left alone: its calls finish, and its idle sockets time out.
    this.agent = agentOf(
      { ...this.route, secureContext: this.credentials.secureContext },
      KEEP_ALIVE,
    );
  }

  private warnIfInvalid(): void {
    const fault = this.certificateFault;
    if (fault && fault !== this.toldFault) this.log.warn(fault);
    this.toldFault = fault;
  }

  private reloadIfRenewed(tls: KantaTls): void {
    if (credentialsStamp(tls) === this.stamp) return;
    try {
      this.load(tls);
      this.log.info('The client certificate was reloaded');
    } catch (error) {
      // A renewal may be half written. The next change of the files brings another try.
      this.log.warn('The old client certificate stays in use', { cause: (error as Error).message });
    }
  }
}
