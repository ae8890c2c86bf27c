import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyServerOptions } from 'fastify';
import { Failure } from '../../failures/failure.js';
import { stringifyJson } from '../../fhir/json.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';
import { loadTls } from '../../network/tls-files.js';
import type { Settings } from '../../settings/settings.js';
import type { Log } from '../../telemetry/log.js';
import type { Metrics } from '../../telemetry/metrics.js';
import { inRequestSpan } from '../../telemetry/spans.js';
import type { Workers } from '../../workers/workers.js';
import type { AccessRule } from './access.guard.js';
import { DisclosingAdapter } from './adapter.js';
import { addressFinder } from './address.js';
import { UnreadBody } from './body.js';
import type { RawQuery } from './dto.pipe.js';
import { sendFailure } from './failure.filter.js';
import { representing } from './representation.js';

export interface Route {
  method: string;
  url: string;
  access: AccessRule;
}

export function createFastify(settings: Settings): FastifyAdapter {
  const options: FastifyServerOptions & { skipMiddie: boolean } = {
    // There is no Express-style middleware, and its hook would run for every request.
    skipMiddie: true,
    genReqId: requestIdOf,
    requestTimeout: 60_000,
    // A request that arrives while draining is answered like any other.
    return503OnClosing: false,
    // Clients differ on whether they encode an operation's dollar sign.
    rewriteUrl: ({ url = '/' }) => url.replace('/%24', '/$$'),
    routerOptions: {
      ignoreTrailingSlash: true,
      maxParamLength: 500,
      querystringParser: (text): RawQuery => ({ text }),
    },
    frameworkErrors: (_error, _request, reply: FastifyReply) =>
      sendFailure(reply, new Failure('bad-request', "The URL's path is malformed or too long.")),
  };
  const { tls } = settings.server;
  return new DisclosingAdapter(
    tls ? { ...options, https: loadTls('server.tls', tls).options } : options,
  );
}

/** Gives the list of routes, which fills as Nest declares them. */
export function installHooks(
  fastify: FastifyInstance,
  {
    settings,
    log,
    metrics,
    workers,
  }: { settings: Settings; log: Log; metrics: Metrics; workers: Workers },
): Route[] {
  const routes: Route[] = [];
  const addressOf = addressFinder(settings.server.trustedProxies);
  fastify.decorateRequest('caller', null);
  fastify.decorateRequest('callerAddress', undefined);
  fastify.setReplySerializer((value) => stringifyJson(value));
  // Pipes read the bodies.
  for (const method of ['POST', 'PUT', 'DELETE', 'PATCH', 'OPTIONS'])
    fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });

  fastify.addHook('onRoute', ({ method, url, config }) => {
    if (!config?.access) throw new Error(`${String(method)} ${url} declares no access rule.`);
    routes.push({ method: String(method), url, access: config.access });
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('cache-control', 'no-store');
    reply.header('x-content-type-options', 'nosniff');
    request.callerAddress = addressOf(request.raw);
    // The route's pattern, and never the URL, which may hold an identity code.
    const { url: route = 'none', config } = request.routeOptions;
    const isProbe = config.access?.allow === 'anyone' || config.access?.allow === 'operator';
    const { id: requestId, method, headers } = request;
    const startedAt = performance.now();
    reply.raw.on('finish', () => {
      const [status, ms] = [reply.statusCode, performance.now() - startedAt];
      metrics.countRequest(route, status, ms);
      if (!isProbe) metrics.plotRequest(status, ms);
      if (isProbe && status < 400) return;
      const client = request.caller?.client.id;
      log.info('Request', { requestId, method, route, status, ms: Math.round(ms), client });
    });
    if (method !== 'GET') request.body = new UnreadBody(reply, settings.limits);
    if (isProbe) done();
    else
      inRequestSpan(
        { method, route, requestId, traceparent: headers.traceparent },
        reply.raw,
        done,
      );
  });
  fastify.addHook('onSend', representing(workers));
  return routes;
}

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** The caller's own id is kept if it is fit for a log. A UUID's digits can mimic an identity code. */
function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  const isFit =
    typeof given === 'string' &&
    (UUID.test(given) || (/^[\w.:-]{1,64}$/.test(given) && !holdsIdentityCode(given)));
  return isFit ? given : randomUUID();
}
