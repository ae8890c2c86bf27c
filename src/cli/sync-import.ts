import { type AccessContext, accessContext } from '../access/context.js';
import type { ListOptionsDto } from '../dto/sync.dto.js';
import { SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { readBytes } from '../files/text.js';
import { CONTEXT_FIELDS, type RequestLayout } from '../settings/request-layout.js';
import type { Client } from '../settings/settings.js';
import { printJson, tell } from './output.js';
import { type SyncOptions, withService } from './sync-service.js';

/** It also has an option for each of CONTEXT_FIELDS. */
interface ImportOptions extends SyncOptions, ListOptionsDto {
  organization?: string;
  context?: string[];
}

export function runSyncImport(name: string, file: string, options: ImportOptions): Promise<number> {
  const source = { bytes: readBytes(file), name: file === '-' ? 'Standard input' : file };
  return withService(options, async (sync, caller, layout) => {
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

function contextValues(options: ImportOptions): Map<string, string> {
  const given = { ...options, statedOrganization: options.organization } as Record<string, unknown>;
  const named = CONTEXT_FIELDS.map(({ name }) => [name, given[name]]);
  const declared = (options.context ?? []).map((pair) => pair.split(/=(.*)/s, 2));
  return new Map(
    [...named, ...declared].filter(([name, value]) => name && value !== undefined) as [
      string,
      string,
    ][],
  );
}

function contextFrom(
  given: Map<string, string>,
  client: Client,
  layout: RequestLayout,
): AccessContext {
  try {
    return accessContext(client, layout.contextFields, ({ name }) => given.get(name));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // The options are named after the headers.
    const declared = layout.contextFields.find(({ header }) => header === error.details.field);
    const option = declared
      ? `--context ${declared.name}`
      : error.details.field?.replace('X-Kanta', '-').toLowerCase();
    throw new SetupError(error.message.replace(/^\S+/, option ?? '$&'));
  }
}
