import 'reflect-metadata';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AuditLog } from '../audit/audit-log.js';
import { SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import { Background } from '../background/background.service.js';
import { serviceModule } from '../app/services.module.js';
import type { Settings } from '../settings/settings.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { FailureFilter } from './http/failure.filter.js';
import { createFastify, installHooks, type Route } from './http/fastify.js';
import { Gate } from './http/access.guard.js';
import { Site } from './http/site.js';
import { AuditRoutes } from './controllers/audit.controller.js';
import { ConformanceRoutes } from './controllers/conformance.controller.js';
import { Discloser } from './routes/discloser.js';
import { DocsRoutes } from './controllers/docs.controller.js';
import { MedicationRequestRoutes } from './controllers/medication-request.controller.js';
import { OperationsRoutes } from './controllers/health.controller.js';
import { loadSigningKey, ProfileRoutes, SIGNING_KEY } from './controllers/build.controller.js';
import { StatusRoutes } from './controllers/status.controller.js';
import { SummaryRoutes } from './controllers/summary.controller.js';
import { SyncListRoutes } from './controllers/sync-lists.controller.js';
import { SyncResultRoutes } from './controllers/sync-results.controller.js';
import { Validators } from './routes/validators.js';

@Module({
  controllers: [
    MedicationRequestRoutes,
    ConformanceRoutes,
    SummaryRoutes,
    SyncListRoutes,
    SyncResultRoutes,
    AuditRoutes,
    ProfileRoutes,
    OperationsRoutes,
    StatusRoutes,
    DocsRoutes,
  ],
  providers: [Gate, FailureFilter, Site, Discloser, Validators],
})
class ApiModule {}

export interface Server {
  url: string;
  routes: readonly Route[];
  app: NestFastifyApplication;
  /**
   * Reports unready but serves on for `unreadySeconds`, in which a load balancer turns away. Then
   * takes no new connections, and lets the requests under way finish.
   */
  close(unreadySeconds?: number): Promise<void>;
}

export async function startServer(settings: Settings, log: Log): Promise<Server> {
  const fastify = createFastify(settings);
  const providers = [{ provide: SIGNING_KEY, useValue: await loadSigningKey(settings) }];
  const app = await NestFactory.create<NestFastifyApplication>(
    { module: ApiModule, providers, imports: [await serviceModule(settings, log)] },
    fastify,
    { logger: false, abortOnError: false, bodyParser: false },
  );
  app.useGlobalFilters(app.get(FailureFilter));
  const routes = installHooks(fastify.getInstance(), {
    settings,
    log,
    gate: app.get(Gate),
    metrics: app.get(Metrics),
  });
  await app.init();

  const { host, port, publicUrl, drainSeconds } = settings.server;
  await app.listen(port, host).catch(async (error: unknown) => {
    await app.close();
    const cause = errorCode(error) === 'EADDRINUSE' ? 'the port is in use' : errorCode(error);
    throw new SetupError(`The service cannot listen on ${host}:${port}: ${cause}.`);
  });
  const site = app.get(Site);
  site.port = (app.getHttpServer().address() as AddressInfo).port;
  if (site.listensEverywhere && !publicUrl)
    log.warn('Links point to localhost until server.publicUrl is set');
  app.get(Background).start();
  return {
    url: site.localUrl,
    routes,
    app,
    close: (unreadySeconds = 0) => drain(app, unreadySeconds, drainSeconds),
  };
}

async function drain(
  app: NestFastifyApplication,
  unreadySeconds: number,
  drainSeconds: number,
): Promise<void> {
  const http = app.getHttpServer();
  app.get(Background).stop();
  // A client that is told to close its connection cannot be sending on it just as we close it.
  http.prependListener('request', (_, response) => response.setHeader('connection', 'close'));
  await sleep(unreadySeconds * 1000);
  // A keep-alive connection would otherwise stay open after its last answer.
  const sweep = setInterval(() => http.closeIdleConnections(), 100);
  const deadline = setTimeout(() => http.closeAllConnections(), drainSeconds * 1000);
  await once(http.close(), 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
  await app
    .get(AuditLog)
    .sealOthers()
    .catch((error: unknown) => app.get(Log).error('The last seal was not written', error));
  await app.close();
}
