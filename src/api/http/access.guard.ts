import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Clients } from '../../access/access.service.js';
import { TokenBucket } from '../../access/token-bucket.js';
import { Failure } from '../../failures/failure.js';
import { isLoopback } from '../../settings/fields.js';
import { type Audience, type Client, Settings } from '../../settings/settings.js';
import type { AccessRule } from './access.js';
import { trailOf } from './request.js';

/** Applies a route's access rule, before a byte of the body is read. */
@Injectable()
export class Gate {
  private readonly buckets = new Map<Client, TokenBucket>();

  constructor(
    private readonly settings: Settings,
    private readonly clients: Clients,
  ) {}

  async admit(request: FastifyRequest, rule: AccessRule): Promise<void> {
    if (rule.allow === 'anyone') return;
    const isPage = rule.allow === 'operator';
    if (isPage && isIn(this.settings.operations[rule.setting], request)) return;

    const { client, scopes } = await this.clients.authenticate(credentialOf(request, isPage));
    trailOf(request).client = client;
    this.limitRate(client);
    const scope = rule.allow === 'operator' ? 'operations' : rule.allow;
    if (scope !== 'any-client' && !scopes.includes(scope)) {
      throw new Failure('forbidden', `This route needs the scope "${scope}".`, {
        field: 'Authorization',
      });
    }
  }

  private limitRate(client: Client): void {
    let bucket = this.buckets.get(client);
    if (!bucket) {
      bucket = new TokenBucket(client.requestsPerSecond ?? this.settings.limits.requestsPerSecond);
      this.buckets.set(client, bucket);
    }
    if (bucket.take()) return;
    const message = `This client may make ${bucket.perSecond} requests a second.`;
    throw new Failure('rate-limited', message, { retryAfterSeconds: 1 });
  }
}

/** A browser cannot send a bearer token, so an operator's page also takes the key as a password. */
function credentialOf({ headers }: FastifyRequest, isPage: boolean): string | undefined {
  const [, scheme = '', value = ''] = /^(\w+) +(\S+)$/.exec(headers.authorization ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return value;
  if (!isPage || scheme.toLowerCase() !== 'basic') return undefined;
  return Buffer.from(value, 'base64')
    .toString()
    .replace(/^[^:]*:/, '');
}

function isIn(audience: Audience, { headers, socket, hostname }: FastifyRequest): boolean {
  if (audience !== 'loopback') return audience === 'anyone';
  // A proxy on this machine would otherwise make every caller look local.
  const isForwarded = ['forwarded', 'x-forwarded-for', 'x-real-ip'].some((name) => name in headers);
  return !isForwarded && isLoopback(socket.remoteAddress ?? '') && isLoopback(hostname);
}
