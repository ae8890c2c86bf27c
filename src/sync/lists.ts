import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type AccessContext, isSameRole } from '../access/context.js';
import { AuditLog } from '../audit/audit-log.js';
import type { Action, Origin } from '../audit/record.js';
import { Failure } from '../failures/failure.js';
import { Prescriptions } from '../prescriptions/prescriptions.js';
import type { Db, ListRow } from '../storage/schema.js';
import { Storage, takeTurn } from '../storage/storage.js';
import { checkListName, type ListRequest } from './list-request.js';
import { type List, lockList, openList, patientHashes, sealContext } from './list-rows.js';
import { hashPatients, replaceMembers } from './members.js';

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

  async put(
    name: string,
    request: ListRequest,
    context: AccessContext,
    origin: Origin,
  ): Promise<ListWrite> {
    const { keys, dialect } = this.storage;
    const { client } = context;
    const wanted = await hashPatients(request.patients, keys);
    await this.record('list-write', { client, name: checkListName(name) }, origin, context);
    const { write, dropped } = await this.storage.transaction(async (db) => {
      await takeTurn(db, dialect, `list ${client} ${name}`);
      const named = db
        .selectFrom('sync_lists')
        .select('id')
        .where('client', '=', client)
        .where('name', '=', name);
      const old = await lockList(db, (await named.executeTakeFirst())?.id ?? '');
      const isAlive = old !== undefined && old.expires_at > Date.now();
      const kept = isAlive && isSameRole(openList(old, keys).context, context) ? old : undefined;
      const purged = old && !kept ? await this.remove(db, old.id) : undefined;
      const id = await this.write(db, name, request, context, kept);
      const left = await replaceMembers(db, keys, id, wanted);
      const outcome: ListWrite = kept ? 'updated' : isAlive ? 'restarted' : 'created';
      return { write: outcome, dropped: purged ?? left };
    });
    this.forget(client, dropped);
    return write;
  }

  /** Purges all that is kept of the list's patients, but for the audit log. */
  async purge(
    { id, client }: Pick<ListRow, 'id' | 'client'>,
    onlyIfExpired = false,
  ): Promise<void> {
    const dropped = await this.storage.transaction(async (db) => {
      const row = await lockList(db, id);
      const isRenewed = onlyIfExpired && row !== undefined && row.expires_at > Date.now();
      return isRenewed ? new Set<string>() : this.remove(db, id);
    });
    this.forget(client, dropped);
  }

  /** One record for an action on a list as a whole. Its patients get theirs when they are fetched. */
  record(
    action: Action,
    { client, name }: Pick<List, 'client' | 'name'>,
    origin: Origin,
    context?: AccessContext,
  ): Promise<void> {
    const use = { action, client, context: context?.values, query: { list: name } };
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
    const isSameSchedule =
      kept?.schedule === request.schedule && kept.time_zone === request.timeZone;
    const columns = {
      context: sealContext(id, context, this.storage.keys),
      schedule: request.schedule,
      time_zone: request.timeZone,
      webhook: request.webhook,
      expires_at: request.expiresAt,
      // A run that is already due stays due.
      next_run_at: isSameSchedule ? kept.next_run_at : request.nextRunAt,
    };
    const feed = { last_change: 0, purged_through: 0, notified_through: 0 };
    await db
      .insertInto('sync_lists')
      .values({ id, client: context.client, name, ...feed, ...columns })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
      .execute();
    return id;
  }

  private async remove(db: Db, id: string): Promise<Set<string>> {
    const hashes = new Set<string>();
    for await (const page of patientHashes(db, id)) for (const hash of page) hashes.add(hash);
    await db.deleteFrom('sync_lists').where('id', '=', id).execute();
    return hashes;
  }

  private forget(client: string, hashes: ReadonlySet<string>): void {
    if (hashes.size === 0) return;
    this.prescriptions.forget(client, (patient) => hashes.has(this.storage.keys.hash(patient)));
  }
}
