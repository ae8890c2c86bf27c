import type { ListOptionsDto } from '../dto/sync.dto.js';
import { readBytes } from '../files/text.js';
import { RequestLayout } from '../settings/request-layout.js';
import { SyncModule } from '../sync/sync.module.js';
import { SyncService } from '../sync/sync.service.js';
import { printJson, tell } from './output.js';
import { type ClientOptions, withServices } from './services.js';
import { contextFrom, contextValues, type UserOptions } from './user-options.js';

type ImportOptions = ClientOptions & UserOptions & ListOptionsDto;

export function runSyncImport(name: string, file: string, options: ImportOptions): Promise<number> {
  const source = { bytes: readBytes(file), name: file === '-' ? 'Standard input' : file };
  return withServices(SyncModule, 'sync', options, async (services, caller) => {
    const [sync, layout] = [services.get(SyncService), services.get(RequestLayout)];
    const given = contextValues(options);
    const keepsUser = given.size === 0 && (await sync.hasList(caller, name));
    const context = keepsUser ? undefined : contextFrom(given, caller.client, layout);
    const { write, list } = await sync.importList({ ...caller, context }, name, source, options);
    if (write === 'restarted')
      tell('The list has another responsible user now, so its feed starts anew.');
    if (list.skippedLines?.length)
      tell(`Lines without an identity code were skipped: ${list.skippedLines.join(', ')}.`);
    printJson(list);
    return 0;
  });
}
