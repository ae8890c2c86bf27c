import { RouteConfig } from '@nestjs/platform-fastify';
import type { AccessContext } from '../../access/context.js';
import type { Action } from '../../audit/record.js';
import type { Client, Scope } from '../../settings/settings.js';

export type AccessRule =
  | { allow: 'anyone' }
  | { allow: 'any-client' }
  /** An operator's page, open without a key to those whom the setting names. */
  | { allow: 'operator'; setting: 'statusOpenTo' | 'metricsOpenTo' }
  /** With an `action`, the route concerns patients, and its refusals are audited too. */
  | { allow: Scope; action?: Action; takesList?: true };

/** Who may call a route. The service refuses to start with a route that lacks one. */
export function Access(rule: AccessRule): MethodDecorator {
  return RouteConfig({ access: rule });
}

/** What is known of a request so far, which is what the record of a refusal can tell. */
export interface Trail {
  client?: Client;
  context?: AccessContext;
  patients?: readonly string[];
  query?: object;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: AccessRule;
  }
  interface FastifyRequest {
    trail: Trail | null;
  }
}
