import { setFlagsFromString } from 'node:v8';
import { startServer } from '../api/server.js';
import { loadSettings } from '../settings/load.js';
import { Log } from '../telemetry/log.js';
import { startTracing } from '../telemetry/tracing.js';
import { ignoredSettings } from './ignored-settings.js';
import { untilStopped } from './signals.js';

export async function runServe({ config }: { config?: string }): Promise<number> {
  // On a large machine V8 lets garbage grow to several times the live heap, far past the cache budget.
  setFlagsFromString('--heap-growing-percent=30');
  // V8 would guess that some of a request's objects live long, and each keeps a parsed answer from dying young.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const settings = loadSettings(config);
  const log = new Log(settings.operations.logLevel);
  // Node would print the whole error, and with it whatever data the error holds.
  process.on('uncaughtException', (error) => {
    log.error('The service stops on an unexpected error', error);
    process.exit(1);
  });
  // Log rotation and closed terminals send it, and Node's default is to die.
  process.on('SIGHUP', () => log.info('SIGHUP is ignored. Settings are read at start'));
  for (const warning of ignoredSettings(settings.mappings.dir, config)) log.warn(warning);
  const stopTracing = await startTracing(log);
  const server = await startServer(settings, log);
  const stopped = untilStopped();
  log.info('Listening', { url: server.url });
  const signal = await stopped;
  log.info('Draining');
  // Ctrl-C comes from a person, with no load balancer to wait for.
  await server.close(signal === 'SIGTERM' ? settings.server.unreadySeconds : 0);
  await stopTracing?.();
  log.info('Stopped');
  return 0;
}
