import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type AccessContext, isSameRole } from '../../access/context.js';
import { AuditLog } from '../../audit/audit-log.js';
import type { Action, Origin } from '../../audit/record.js';
import { Failure } from '../../failures/failure.js';
import { Prescriptions } from '../../prescriptions/prescriptions.service.js';
import type { Db, ListRow } from '../../storage/schema.js';
import { Storage, takeTurn } from '../../storage/storage.js';
import {
  acceptImport,
  applyImport,
  type OnRemoval,
  PATIENTS_IN_A_STEP,
  removeMembers,
} from './imports.repository.js';
import { checkListName, type ListRequest } from './list-request.js';
import { type List, lockList, openList, patientHashes, sealContext } from './list-rows.js';
import { nextTick } from './schedule.js';

/** `restarted`: another user took the list over, and what was fetched for the last one is gone. */
export type ListWrite = 'created' | 'updated' | 'restarted';

/** Patient lists. Each belongs to one client, and another client cannot tell that it exists. */
@Injectable()
export class Lists {
  constructor(
    private readonly storage: Storage,
    private readonly prescriptions: Prescriptions,
    private readonly audit: AuditLog,
  ) {}

  async all(client: string, name?: string): Promise<List[]> {
    let query = this.storage.db
      .selectFrom('sync_lists')
      .selectAll()
      .where('client', '=', client)
      .where('expires_at', '>', Date.now());
    if (name !== undefined) query = query.where('name', '=', checkListName(name));
    const rows = await query.orderBy('name').execute();
    return rows.map((row) => openList(row, this.storage.keys));
  }

  async get(client: string, name: string): Promise<List> {
    const [list] = await this.all(client, name);
    if (!list)
      throw new Failure('not-found', 'This client has no list of that name. It may have expired.');
    return list;
  }

  /** The list, for reading what Kanta told its responsible user. */
  async getOwn(context: AccessContext, name: string): Promise<List> {
    const list = await this.get(context.client, name);
    if (isSameRole(list.context, context)) return list;
    const message =
      "The list's results are only for the user, organisation, unit and reason that it has.";
    throw new Failure('forbidden', message, { field: 'X-Kanta-User-Id' });
  }

  /** What stays as it was when a file replaces a list's patients. */
  async keptOptions(client: string, name: string): Promise<object> {
    const [list] = await this.all(client, name);
    return list ? { schedule: list.schedule, timeZone: list.time_zone, webhook: list.webhook } : {};
  }

  async put(name: string, request: ListRequest, context: AccessContext): Promise<ListWrite> {
    const { keys, dialect } = this.storage;
    const { client } = context;
    const { id, write, replaced } = await this.storage.transaction(async (db) => {
      await takeTurn(db, dialect, `list ${client} ${checkListName(name)}`);
      const named = db
        .selectFrom('sync_lists')
        .select('id')
        .where('client', '=', client)
        .where('name', '=', name);
      const old = await lockList(db, (await named.executeTakeFirst())?.id ?? '');
      const isAlive = old !== undefined && old.expires_at > Date.now();
      const kept = isAlive && isSameRole(openList(old, keys).context, context) ? old : undefined;
      if (old && !kept) await retire(db, old.id);
      const listId = await this.write(db, name, request, context, kept);
      await acceptImport(db, keys, listId, request.patients);
      const outcome: ListWrite = kept ? 'updated' : isAlive ? 'restarted' : 'created';
      return { id: listId, write: outcome, replaced: kept ? undefined : old };
    });
    if (replaced) await this.purge(replaced);
    await this.finishImport({ id, client });
    return write;
  }

  async finishImport({ id, client }: Pick<ListRow, 'id' | 'client'>): Promise<void> {
    await applyImport(this.storage, id, this.forgetting(client));
    await this.prescriptions.catchUp();
  }

  /** Purges all that is kept of the list's patients, but for the audit log. */
  async purge({ id, client }: Pick<ListRow, 'id' | 'client'>): Promise<void> {
    const { db } = this.storage;
    await this.storage.transaction((transaction) => retire(transaction, id));
    for await (const hashes of patientHashes(db, id, PATIENTS_IN_A_STEP)) {
      await this.storage.transaction(async (transaction) => {
        await lockList(transaction, id);
        await removeMembers(transaction, id, hashes, this.forgetting(client));
      });
    }
    await db.deleteFrom('sync_lists').where('id', '=', id).execute();
    await this.prescriptions.catchUp();
  }

  /** One record for an action on a list as a whole. Its patients get theirs when they are fetched. */
  record(
    action: Action,
    { client, name }: Pick<List, 'client' | 'name'>,
    origin: Origin,
    context?: AccessContext,
  ): Promise<void> {
    const use = { action, client, context: context?.values, query: { list: checkListName(name) } };
    return this.audit.record([use], origin, 'database', 'success');
  }

  private async write(
    db: Db,
    name: string,
    request: ListRequest,
    context: AccessContext,
    kept?: ListRow,
  ): Promise<string> {
    const id = kept?.id ?? randomUUID();
    const { schedule, timeZone } = request;
    const isSameSchedule = kept?.schedule === schedule && kept.time_zone === timeZone;
    const nextRunAt = schedule === null ? null : nextTick(schedule, timeZone, Date.now());
    const columns = {
      context: sealContext(id, context, this.storage.keys),
      schedule,
      time_zone: timeZone,
      webhook: request.webhook,
      expires_at: request.expiresAt,
      // A run that is already due stays due.
      next_run_at: isSameSchedule ? kept.next_run_at : nextRunAt,
    };
    const feed = { last_change: 0, purged_through: 0, notified_through: 0 };
    await db
      .insertInto('sync_lists')
      .values({ id, client: context.client, name, ...feed, ...columns })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
      .execute();
    return id;
  }

  private forgetting(client: string): OnRemoval {
    return (transaction, hashes) => this.prescriptions.forget(transaction, client, hashes);
  }
}

/** Hides a list and frees its name. It then counts as expired, so a purge that is cut short is finished. */
async function retire(transaction: Db, id: string): Promise<void> {
  await transaction
    .updateTable('sync_lists')
    .set({ name: `deleted ${id}`, expires_at: 0 })
    .where('id', '=', id)
    .execute();
  for (const table of ['sync_imports', 'sync_runs', 'webhook_outbox'] as const) {
    await transaction.deleteFrom(table).where('list_id', '=', id).execute();
  }
}
