import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { CoreModule } from '../app/core.module.js';
import { AuditService } from '../audit/audit.service.js';
import { BackgroundService } from '../background/background.service.js';
import { SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import { loadSigningKey } from '../profiles/signing-key.js';
import type { Settings } from '../settings/settings.js';
import { Site } from '../settings/site.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { Workers } from '../workers/workers.js';
import { ApiModule } from './api.module.js';
import { createFastify, installHooks, type Route } from './http/fastify.js';
import { DocsService } from './openapi/docs.service.js';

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
  // A wrong key fails here, before the database is created or opened.
  loadSigningKey(settings);
  const imports = [CoreModule.forRoot(settings, log)];
  const app = await NestFactory.create<NestFastifyApplication>(
    { module: ApiModule, imports },
    fastify,
    { logger: false, abortOnError: false, bodyParser: false },
  );
  const [metrics, workers] = [app.get(Metrics), app.get(Workers)];
  const routes = installHooks(fastify.getInstance(), { settings, log, metrics, workers });
  app.get(DocsService).app = app;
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
  app.get(BackgroundService).start();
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
  app.get(BackgroundService).stop();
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
    .get(AuditService)
    .sealOthers()
    .catch((error: unknown) => app.get(Log).error('The last seal was not written', error));
  await app.close();
}
