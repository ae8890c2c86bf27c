import { Injectable } from '@nestjs/common';
import type { Caller } from '../../access/caller.js';
import { type AccessContext, isSameRole } from '../../access/context.js';
import { AuditService } from '../../audit/audit.service.js';
import type { Action } from '../../audit/entry.js';
import { Failure } from '../../failures/failure.js';
import { PrescriptionsService } from '../../prescriptions/prescriptions.service.js';
import type { OnRemoval } from './imports.repository.js';
import { checkListName, type ListRequest } from './list-request.js';
import type { List, ListKey } from './list-rows.repository.js';
import { ListsRepository, type ListWrite } from './lists.repository.js';

/** Patient lists. Each belongs to one client, and another client cannot tell that it exists. */
@Injectable()
export class Lists {
  constructor(
    private readonly repository: ListsRepository,
    private readonly prescriptions: PrescriptionsService,
    private readonly audit: AuditService,
  ) {}

  all(client: string, name?: string): Promise<List[]> {
    return this.repository.ofClient(client, name === undefined ? undefined : checkListName(name));
  }

  async get(client: string, name: string): Promise<List> {
    const [list] = await this.all(client, name);
    if (!list)
      throw new Failure('not-found', 'This client has no list of that name. It may have expired.');
    return list;
  }

  /** The list, for reading what Kanta told its responsible user. */
  async getOwn(context: AccessContext, name: string): Promise<List> {
    return checkOwner(context, await this.get(context.client, name));
  }

  async put(name: string, request: ListRequest, context: AccessContext): Promise<ListWrite> {
    const { id, write, replaced } = await this.repository.put(
      checkListName(name),
      request,
      context,
    );
    if (replaced) await this.purge(replaced);
    await this.finishImport({ id, client: context.client });
    return write;
  }

  async finishImport({ id, client }: ListKey): Promise<void> {
    await this.repository.applyImport(id, this.forgetting(client));
    await this.prescriptions.catchUp();
  }

  /** Purges all that is kept of the list's patients, but for the audit log. */
  async purge({ id, client }: ListKey): Promise<void> {
    await this.repository.remove(id, this.forgetting(client));
    await this.prescriptions.catchUp();
  }

  /** One record for an action on a list as a whole. Its patients get theirs when they are fetched. */
  record(
    action: Action,
    name: string,
    { client, context, origin }: Caller,
    details?: object,
  ): Promise<void> {
    const query = { list: checkListName(name), ...details };
    const entry = { action, client: client.id, context: context?.values, query };
    return this.audit.record([entry], origin, 'database', 'success');
  }

  private forgetting(client: string): OnRemoval {
    return (transaction, hashes) => this.prescriptions.forget(client, hashes, transaction);
  }
}

export function checkOwner(context: AccessContext, list: List): List {
  if (isSameRole(list.context, context)) return list;
  const message =
    "The list's results are only for the user, organisation, unit and reason that it has.";
  throw new Failure('forbidden', message, { field: 'X-Kanta-User-Id' });
}
