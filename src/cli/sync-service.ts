import { randomUUID } from 'node:crypto';
import { NestFactory } from '@nestjs/core';
import type { Caller } from '../access/caller.js';
import { CoreModule } from '../app/core.module.js';
import { SetupError } from '../failures/command.js';
import { loadSettings } from '../settings/load.js';
import { RequestLayout } from '../settings/request-layout.js';
import type { Client, Settings } from '../settings/settings.js';
import { SyncModule } from '../sync/sync.module.js';
import { SyncService } from '../sync/sync.service.js';
import { Log } from '../telemetry/log.js';
import { ignoredSettings } from './ignored-settings.js';
import { tell } from './output.js';

export interface SyncOptions {
  config?: string;
  client?: string;
}

/** Starts SyncModule and what it imports, on the same database as any running replica. */
export async function withService(
  options: SyncOptions,
  work: (sync: SyncService, caller: Caller, layout: RequestLayout) => Promise<number>,
): Promise<number> {
  const settings = loadSettings(options.config);
  const client = syncClient(settings, options.client);
  ignoredSettings(settings.mappings.dir, options.config).forEach(tell);
  const module = { module: SyncModule, imports: [CoreModule.forRoot(settings, new Log('warn'))] };
  const service = await NestFactory.createApplicationContext(module, {
    logger: false,
    abortOnError: false,
  });
  const caller = { client, origin: { requestId: randomUUID() } };
  return work(service.get(SyncService), caller, service.get(RequestLayout)).finally(() =>
    service.close(),
  );
}

function syncClient({ clients }: Settings, id: string | undefined): Client {
  const allowed = clients.filter(({ scopes }) => scopes.includes('sync'));
  const [client, another] = allowed.filter((candidate) => candidate.id === (id ?? candidate.id));
  if (client && !another) return client;
  const ids = allowed.map((candidate) => candidate.id).join(', ') || 'there is none';
  throw new SetupError(`--client must name a client with the scope "sync": ${ids}.`);
}
