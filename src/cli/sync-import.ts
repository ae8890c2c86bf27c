import { randomUUID } from 'node:crypto';
import { type AccessContext, accessContext } from '../access/context.js';
import { SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { readBytes } from '../files/text.js';
import { RequestLayout } from '../settings/request-layout.js';
import { type Client, Settings } from '../settings/settings.js';
import { Storage } from '../storage/storage.js';
import { describeList } from '../sync/descriptions.js';
import { parseListRequest } from '../sync/lists/list-request.js';
import { Lists } from '../sync/lists/lists.repository.js';
import { readPatientFile } from '../sync/lists/patient-file.js';
import { printJson, tell } from './output.js';
import { type SyncOptions, withService } from './sync-service.js';

type ListOption = 'schedule' | 'timeZone' | 'expiresAt' | 'webhook';
type ContextOption =
  'userId' | 'userName' | 'authMethod' | 'reason' | 'organization' | 'unitId' | 'unitName';

interface ImportOptions extends SyncOptions, Partial<Record<ListOption | ContextOption, string>> {
  context?: string[];
}

export function runSyncImport(name: string, file: string, options: ImportOptions): Promise<number> {
  const bytes = readBytes(file);
  return withService(options, async (service, client) => {
    const settings = service.get(Settings);
    const { patients, skippedLines } = await readPatientFile(
      bytes,
      file === '-' ? 'Standard input' : file,
      settings.limits,
    );
    const lists = service.get(Lists);
    const [existing] = await lists.all(client.id, name);
    const given = contextValues(options);
    const context =
      existing && given.size === 0
        ? existing.context
        : contextFrom(given, client, service.get(RequestLayout));

    const { schedule, timeZone, expiresAt, webhook } = options;
    const changed = Object.entries({ schedule, timeZone, expiresAt, webhook }).filter(
      ([, value]) => value !== undefined,
    );
    const body = {
      ...(await lists.keptOptions(client.id, name)),
      ...Object.fromEntries(changed),
      patients,
    };
    const request = parseListRequest(body, client.id, settings);
    // An operator who names no user does not act as the list's.
    const actor = given.size > 0 ? context : undefined;
    await lists.record(
      'list-write',
      { client: client.id, name },
      { requestId: randomUUID() },
      actor,
    );
    const write = await lists.put(name, request, context);
    if (write === 'restarted')
      tell('The list has another responsible user now, so its feed starts anew.');
    if (skippedLines.length > 0)
      tell(`Lines without an identity code were skipped: ${skippedLines.join(', ')}.`);
    const list = await describeList(service.get(Storage).db, await lists.get(client.id, name));
    printJson({ ...list, skippedLines });
    return 0;
  });
}

function contextValues(options: ImportOptions): Map<string, string> {
  const {
    userId,
    userName,
    authMethod,
    reason,
    organization: statedOrganization,
    unitId,
    unitName,
  } = options;
  const named = Object.entries({
    userId,
    userName,
    authMethod,
    reason,
    statedOrganization,
    unitId,
    unitName,
  });
  const declared = (options.context ?? []).map((pair) => pair.split(/=(.*)/s, 2));
  return new Map(
    [...named, ...declared].flatMap(([name, value]) =>
      name && value !== undefined ? [[name, value] as const] : [],
    ),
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
