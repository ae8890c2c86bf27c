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
import { sendFailure } from './failure-filter.js';
import type { Gate } from './gate.js';
import { requestIdOf } from './request.js';

export interface Route {
  method: string;
  url: string;
  access: AccessRule;
}

export function createFastify(settings: Settings): FastifyAdapter {
  const options: FastifyServerOptions = {
    genReqId: requestIdOf,
    bodyLimit: settings.limits.bodyKilobytes * 1024,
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
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );

  fastify.addHook('onRoute', (route) => {
    const access = route.config?.access;
    if (!access) throw new Error(`${String(route.method)} ${route.url} declares no access rule.`);
    if ('takesList' in access) route.bodyLimit = settings.limits.listMegabytes * 2 ** 20;
    routes.push({ method: String(route.method), url: route.url, access });
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('cache-control', 'no-store');
    reply.header('x-content-type-options', 'nosniff');
    const { access } = request.routeOptions.config;
    // Only the answer "no such route" has no rule.
    if (access) gate.admit(request, access).then(() => done(), done);
    else done();
  });

  fastify.addHook('onResponse', (request, reply, done) => {
    // The route's pattern, and never the URL, which may hold an identity code.
    const { url: route = 'none', config } = request.routeOptions;
    const { statusCode: status, elapsedTime } = reply;
    metrics.countRequest(route, status, elapsedTime);
    const isProbe = config.access?.allow === 'anyone' || config.access?.allow === 'operator';
    if (!isProbe) metrics.plotRequest(status, elapsedTime);
    if (!isProbe || status >= 400) {
      const { id: requestId, method, trail } = request;
      const ms = Math.round(elapsedTime);
      log.info('Request', { requestId, method, route, status, ms, client: trail?.client?.id });
    }
    done();
  });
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
