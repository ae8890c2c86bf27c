import { randomUUID } from 'node:crypto';
import type { INestApplicationContext, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { Caller } from '../access/caller.js';
import { CoreModule } from '../app/core.module.js';
import { SetupError } from '../failures/command.js';
import { loadSettings } from '../settings/load.js';
import type { Client, Scope, Settings } from '../settings/settings.js';
import { Log } from '../telemetry/log.js';
import { ignoredSettings } from './ignored-settings.js';
import { tell } from './output.js';

export interface ClientOptions {
  config?: string;
  client?: string;
}

/** Starts a module and what it imports, on the same database as any running replica. */
export async function withServices(
  module: Type,
  scope: Scope,
  options: ClientOptions,
  work: (services: INestApplicationContext, caller: Caller) => Promise<number>,
): Promise<number> {
  const settings = loadSettings(options.config);
  const client = clientWith(scope, settings, options.client);
  ignoredSettings(settings.mappings.dir, options.config).forEach(tell);
  const imports = [CoreModule.forRoot(settings, new Log('warn'))];
  const services = await NestFactory.createApplicationContext(
    { module, imports },
    { logger: false, abortOnError: false },
  );
  const caller = { client, origin: { requestId: randomUUID() } };
  return work(services, caller).finally(() => services.close());
}

function clientWith(scope: Scope, { clients }: Settings, id: string | undefined): Client {
  const allowed = clients.filter(({ scopes }) => scopes.includes(scope));
  const [client, another] = allowed.filter((candidate) => candidate.id === (id ?? candidate.id));
  if (client && !another) return client;
  const ids = allowed.map((candidate) => candidate.id).join(', ') || 'there is none';
  throw new SetupError(`--client must name a client with the scope "${scope}": ${ids}.`);
}
