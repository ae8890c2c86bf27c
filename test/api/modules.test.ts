import { expect, test } from '@jest/globals';
import { NestFactory } from '@nestjs/core';
import { ApiModule } from '../../src/api/api.module.js';
import { CoreModule } from '../../src/app/core.module.js';
import { KantaService } from '../../src/kanta/kanta.service.js';
import { PrescriptionsService } from '../../src/prescriptions/prescriptions.service.js';
import { Snapshots } from '../../src/prescriptions/sources/snapshots.js';
import { loadSettings } from '../../src/settings/load.js';
import { Keyring } from '../../src/storage/keyring.js';
import { Storage } from '../../src/storage/storage.js';
import { SyncModule } from '../../src/sync/sync.module.js';
import { SyncService } from '../../src/sync/sync.service.js';
import { Log } from '../../src/telemetry/log.js';
import { prepare } from '../support/adapter.js';

test.each([
  [ApiModule, SyncService, [Storage, Keyring, KantaService, Snapshots]],
  [SyncModule, PrescriptionsService, [KantaService, Snapshots]],
])('%p can inject %p, but not what lies behind it', async (module, service, hidden) => {
  const core = CoreModule.forRoot(loadSettings((await prepare()).config, {}), new Log('silent'));
  const injecting = (token) =>
    NestFactory.createApplicationContext(
      { module, imports: [core], providers: [{ provide: 'x', inject: [token], useFactory() {} }] },
      { preview: true, logger: false, abortOnError: false },
    );
  await (await injecting(service)).close();
  for (const token of hidden) await expect(injecting(token)).rejects.toThrow(token.name);
});
