import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type AccessContext, isSameRole } from '../../access/context.js';
import type { Keyring } from '../../storage/keyring.js';
import type { Db, ListRow } from '../../storage/schema.js';
import { Storage, takeTurn } from '../../storage/storage.js';
import {
  acceptImport,
  applyImport,
  type OnRemoval,
  PATIENTS_IN_A_STEP,
  removeMembers,
} from './imports.repository.js';
import type { ListRequest } from './list-request.js';
import {
  type List,
  type ListKey,
  lockList,
  openList,
  patientHashes,
  sealContext,
} from './list-rows.repository.js';
import { nextTick } from './schedule.js';

/** `restarted`: another user took the list over, and what was fetched for the last one is gone. */
export type ListWrite = 'created' | 'updated' | 'restarted';

@Injectable()
export class ListsRepository {
  constructor(private readonly storage: Storage) {}

  /** Those that have not expired, by name. */
  async ofClient(client: string, name?: string): Promise<List[]> {
    let query = this.storage.db
      .selectFrom('sync_lists')
      .selectAll()
      .where('client', '=', client)
      .where('expires_at', '>', Date.now());
    if (name !== undefined) query = query.where('name', '=', name);
    const rows = await query.orderBy('name').execute();
    return rows.map((row) => openList(row, this.storage.keys));
  }

  /** Also one that has expired, until it is removed. */
  async byId(id: string): Promise<List | undefined> {
    const { db, keys } = this.storage;
    const row = await db
      .selectFrom('sync_lists')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst();
    return row && openList(row, keys);
  }

  expired(): Promise<ListKey[]> {
    const lists = this.storage.db.selectFrom('sync_lists').select(['id', 'client']);
    return lists.where('expires_at', '<=', Date.now()).execute();
  }

  /** Those whose import a crash has cut short, or that are being imported now. */
  importing(): Promise<ListKey[]> {
    const imports = this.storage.db
      .selectFrom('sync_imports')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id');
    return imports.select(['sync_lists.id', 'client']).execute();
  }

  /** The patients are only accepted here, as an import. `replaced` is left for the caller to purge. */
  put(
    name: string,
    request: ListRequest,
    context: AccessContext,
  ): Promise<{ id: string; write: ListWrite; replaced?: ListKey }> {
    const { keys, dialect } = this.storage;
    const { client } = context;
    return this.storage.transaction(async (db) => {
      await takeTurn(db, dialect, `list ${client} ${name}`);
      const named = db
        .selectFrom('sync_lists')
        .select('id')
        .where('client', '=', client)
        .where('name', '=', name);
      const old = await lockList(db, (await named.executeTakeFirst())?.id ?? '');
      const isAlive = old !== undefined && old.expires_at > Date.now();
      const kept = isAlive && isSameRole(openList(old, keys).context, context) ? old : undefined;
      if (old && !kept) await retire(db, keys, old.id);
      const listId = await this.write(db, name, request, context, kept);
      await acceptImport(db, keys, listId, request.patients);
      const outcome: ListWrite = kept ? 'updated' : isAlive ? 'restarted' : 'created';
      return { id: listId, write: outcome, replaced: kept ? undefined : old };
    });
  }

  applyImport(id: string, onRemoval: OnRemoval): Promise<void> {
    return applyImport(this.storage, id, onRemoval);
  }

  async remove(id: string, onRemoval: OnRemoval): Promise<void> {
    const { db, keys } = this.storage;
    await this.storage.transaction((transaction) => retire(transaction, keys, id));
    for await (const hashes of patientHashes(db, id, PATIENTS_IN_A_STEP)) {
      await this.storage.transaction(async (transaction) => {
        await lockList(transaction, id);
        await removeMembers(transaction, id, hashes, onRemoval);
      });
    }
    await db.deleteFrom('sync_lists').where('id', '=', id).execute();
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
    const former = await db
      .selectFrom('sync_former_lists')
      .select('ended_at')
      .where('name_hash', '=', nameHash({ client: context.client, name }, this.storage.keys))
      .executeTakeFirst();
    const feed = {
      last_change: 0,
      purged_through: 0,
      notified_through: 0,
      changes_since: former?.ended_at ?? 0,
      exported_at: former?.ended_at ?? 0,
      dropped_at: 0,
    };
    await db
      .insertInto('sync_lists')
      .values({ id, client: context.client, name, ...feed, ...columns })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
      .execute();
    return id;
  }
}

/** Hides a list and frees its name. It then counts as expired, so a purge that is cut short is finished. */
async function retire(transaction: Db, keys: Keyring, id: string): Promise<void> {
  const list = await lockList(transaction, id);
  // With an expiry of 0, it has been retired before.
  if (list && list.exported_at > 0 && list.expires_at > 0) {
    const ended = { ended_at: list.exported_at + 1 };
    await transaction
      .insertInto('sync_former_lists')
      .values({ name_hash: nameHash(list, keys), ...ended })
      .onConflict((conflict) => conflict.column('name_hash').doUpdateSet(ended))
      .execute();
  }
  await transaction
    .updateTable('sync_lists')
    .set({ name: `deleted ${id}`, expires_at: 0 })
    .where('id', '=', id)
    .execute();
  for (const table of ['sync_imports', 'sync_runs', 'sync_exports', 'webhook_outbox'] as const) {
    await transaction.deleteFrom(table).where('list_id', '=', id).execute();
  }
}

function nameHash({ client, name }: Pick<ListRow, 'client' | 'name'>, keys: Keyring): string {
  return keys.hash(`list ${client} ${name}`);
}
