import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { AccessService } from '../../access/access.service.js';
import { grants, type Permission } from '../../access/scopes.js';
import { TokenBucket } from '../../access/token-bucket.js';
import type { Action } from '../../audit/entry.js';
import { Failure } from '../../failures/failure.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { type Audience, type Client, type Scope, Settings } from '../../settings/settings.js';
import { isLoopback } from '../../shapes/fields.js';
import { HttpCaller } from './caller.js';

export type AccessRule =
  | { allow: 'anyone' }
  | { allow: 'any-client' }
  /** An operator's page, open without a key to those whom the setting names. */
  | { allow: 'operator'; setting: 'statusOpenTo' | 'metricsOpenTo' }
  | {
      allow: Scope;
      /** With it, the route concerns patients, and its refusals are audited too. */
      action?: Action;
      /** What will do in a token for this route, in place of the whole scope. */
      smart?: Permission;
    };

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: AccessRule;
  }
}

/** Applies every route's access rule. Nest runs it before the pipe that reads the body. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly buckets = new Map<Client, TokenBucket>();

  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly access: AccessService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const rule = request.routeOptions.config.access;
    if (!rule) return false;
    if (rule.allow === 'anyone') return true;
    const isPage = rule.allow === 'operator';
    if (isPage && isIn(this.settings.operations[rule.setting], request)) return true;

    const { client, token } = await this.access.authenticate(credentialOf(request, isPage));
    request.caller = new HttpCaller(client, request, this.layout.contextFields, token?.context);
    this.limitRate(client);
    const scope = rule.allow === 'operator' ? 'operations' : rule.allow;
    if (scope === 'any-client') return true;
    const smart = 'smart' in rule ? rule.smart : undefined;
    const isAllowed = client.scopes.includes(scope);
    if (isAllowed && (!token || grants(token.scopes, scope, smart))) return true;
    const other = isAllowed && smart ? ` or "system/${smart}"` : '';
    throw new Failure('forbidden', `This route needs the scope "${scope}"${other}.`, {
      field: 'Authorization',
    });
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
