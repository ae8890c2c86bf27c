import { type AccessContext, accessContext } from '../access/context.js';
import { SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { CONTEXT_FIELDS, type RequestLayout } from '../settings/request-layout.js';
import type { Client } from '../settings/settings.js';

/** It also has an option for each of CONTEXT_FIELDS. */
export interface UserOptions {
  organization?: string;
  context?: string[];
}

export function contextValues(options: UserOptions): Map<string, string> {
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

export function contextFrom(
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
