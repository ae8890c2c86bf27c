import { applyDecorators, createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiExtension, ApiSecurity } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../../access/caller.js';
import type { AccessRule } from '../http/access.guard.js';
import { Fails } from './responses.js';

/** Who may call a route. The service refuses to start with a route that lacks it. */
export function Access(rule: AccessRule): MethodDecorator {
  const { allow } = rule;
  const config = RouteConfig({ access: rule });
  if (allow === 'anyone') return config;
  const isClient = applyDecorators(config, Fails(401, 429, 503));
  if (allow === 'any-client') return applyDecorators(isClient, ApiSecurity('bearer'));
  const schemes: Record<string, string[]>[] =
    allow === 'operator'
      ? [{}, { bearer: ['operations'] }, { basic: ['operations'] }]
      : [{ bearer: [allow] }];
  return applyDecorators(isClient, Fails(403), ...schemes.map((scheme) => ApiSecurity(scheme)));
}

export type UserNeed = 'required' | 'optional';

const CallerParam = createParamDecorator(
  (user: UserNeed | undefined, context: ExecutionContext): Caller => {
    const { caller } = context.switchToHttp().getRequest<FastifyRequest>();
    if (!caller) throw new Error('The route needs a client, but its access rule admits others.');
    if (user === 'required') return caller;
    const isNamed = user === 'optional' && caller.namesUser;
    return {
      client: caller.client,
      origin: caller.origin,
      context: isNamed ? caller.context : undefined,
    };
  },
);

/** The `Caller`, with the access context if the route takes a user. */
export function Auth(user?: UserNeed): ParameterDecorator {
  return (controller, method, index) => {
    CallerParam(user)(controller, method, index);
    if (!user || !method) return;
    const handler = Object.getOwnPropertyDescriptor(controller, method);
    applyDecorators(ApiExtension('x-context', user), Fails(400))(controller, method, handler);
  };
}
