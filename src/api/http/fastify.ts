import { createSecureContext } from 'node:tls';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyServerOptions } from 'fastify';
import { InputError, SetupError } from '../../failures/command.js';
import { errorCode, Failure } from '../../failures/failure.js';
import { readBytes } from '../../files/text.js';
import type { Settings } from '../../settings/settings.js';
import type { Log } from '../../telemetry/log.js';
import type { Metrics } from '../../telemetry/metrics.js';
import type { AccessRule } from './access.js';
import { readBody, turnOffBodyParsing } from './body.interceptor.js';
import { sendFailure } from './failure.filter.js';
import type { Gate } from './access.guard.js';
import { requestIdOf } from './request.js';

export interface Route {
  method: string;
  url: string;
  access: AccessRule;
}

export function createFastify(settings: Settings): FastifyAdapter {
  const options: FastifyServerOptions = {
    genReqId: requestIdOf,
    requestTimeout: 60_000,
    // A request that arrives while draining is answered like any other.
    return503OnClosing: false,
    // Clients differ on whether they encode an operation's dollar sign.
    rewriteUrl: ({ url = '/' }) => url.replace('/%24', '/$$'),
    // Routes read the query string themselves, with its repeats.
    routerOptions: {
      ignoreTrailingSlash: true,
      maxParamLength: 500,
      querystringParser: () => ({}),
    },
    frameworkErrors: (_error, _request, reply: FastifyReply) =>
      sendFailure(reply, new Failure('bad-request', "The URL's path is malformed or too long.")),
  };
  const { tls } = settings.server;
  return new FastifyAdapter(tls ? { ...options, https: serverCredentials(tls) } : options);
}

/** Gives the list of routes, which fills as Nest declares them. */
export function installHooks(
  fastify: FastifyInstance,
  { settings, gate, log, metrics }: { settings: Settings; gate: Gate; log: Log; metrics: Metrics },
): Route[] {
  const routes: Route[] = [];
  fastify.decorateRequest('trail', null);
  turnOffBodyParsing(fastify);

  fastify.addHook('onRoute', ({ method, url, config }) => {
    if (!config?.access) throw new Error(`${String(method)} ${url} declares no access rule.`);
    routes.push({ method: String(method), url, access: config.access });
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('cache-control', 'no-store');
    reply.header('x-content-type-options', 'nosniff');
    // The route's pattern, and never the URL, which may hold an identity code.
    const { url: route = 'none', config } = request.routeOptions;
    const { access } = config;
    const startedAt = performance.now();
    reply.raw.on('finish', () => observe(reply, route, access, performance.now() - startedAt));

    const proceed = (): void => {
      if (request.method === 'POST' || request.method === 'PUT')
        readBody(request, reply, bodyLimit(access), done);
      else done();
    };
    // Only the answer "no such route" has no rule.
    if (access) gate.admit(request, access).then(proceed, done);
    else done();
  });

  function bodyLimit(access: AccessRule | undefined): number {
    const { listMegabytes, bodyKilobytes } = settings.limits;
    return access && 'takesList' in access ? listMegabytes * 2 ** 20 : bodyKilobytes * 1024;
  }

  function observe(
    reply: FastifyReply,
    route: string,
    access: AccessRule | undefined,
    milliseconds: number,
  ): void {
    const status = reply.statusCode;
    metrics.countRequest(route, status, milliseconds);
    const isProbe = access?.allow === 'anyone' || access?.allow === 'operator';
    if (!isProbe) metrics.plotRequest(status, milliseconds);
    if (isProbe && status < 400) return;
    const { id: requestId, method, trail } = reply.request;
    log.info('Request', {
      requestId,
      method,
      route,
      status,
      ms: Math.round(milliseconds),
      client: trail?.client?.id,
    });
  }
  return routes;
}

export function serverCredentials(files: { cert: string; key: string }): {
  cert: Buffer;
  key: Buffer;
} {
  try {
    const credentials = { cert: readBytes(files.cert), key: readBytes(files.key) };
    createSecureContext(credentials);
    return credentials;
  } catch (error) {
    const cause = error instanceof InputError ? error.message : errorCode(error);
    throw new SetupError(`server.tls cannot be used: ${cause}`);
  }
}
