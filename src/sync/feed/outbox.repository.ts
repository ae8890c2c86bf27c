import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Db, ListRow, Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { cursorAt } from './changes.repository.js';
import { cursorText } from './cursor.js';

export type Message = Tables['webhook_outbox'] & Pick<ListRow, 'client'>;

/** The webhooks that are yet to be delivered. */
@Injectable()
export class OutboxRepository {
  constructor(private readonly storage: Storage) {}

  due(limit: number): Promise<Message[]> {
    return this.storage.db
      .selectFrom('webhook_outbox')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .selectAll('webhook_outbox')
      .select('client')
      .where('next_attempt_at', '<=', Date.now())
      .orderBy('next_attempt_at')
      .limit(limit)
      .execute();
  }

  /** Sets the next attempt, unless another replica has counted one since `message` was read. */
  async reschedule(
    { id, attempts: known }: Message,
    attempts: number,
    at: number,
  ): Promise<boolean> {
    const { numUpdatedRows } = await this.storage.db
      .updateTable('webhook_outbox')
      .set({ attempts, next_attempt_at: at })
      .where((eb) => eb.and({ id, attempts: known }))
      .executeTakeFirst();
    return numUpdatedRows > 0;
  }

  async remove(id: string): Promise<void> {
    await this.storage.db.deleteFrom('webhook_outbox').where('id', '=', id).execute();
  }
}

/** Called in the transaction that ends a run, so that no change goes untold. */
export async function queueWebhook(transaction: Db, list: ListRow): Promise<void> {
  const { id, name, webhook, last_change, notified_through, purged_through } = list;
  if (last_change === notified_through) return;
  await transaction
    .updateTable('sync_lists')
    .set({ notified_through: last_change })
    .where('id', '=', id)
    .execute();
  if (webhook === null) return;
  // The cursor stands before the new changes: reading after it gives them.
  const data = {
    list: name,
    cursor: cursorText(await cursorAt(transaction, id, Math.max(notified_through, purged_through))),
  };
  const payload = JSON.stringify({
    type: 'sync.changes',
    timestamp: new Date().toISOString(),
    data,
  });
  const message = { id: `msg_${randomUUID()}`, list_id: id, destination: webhook, payload };
  await transaction
    .insertInto('webhook_outbox')
    .values({ ...message, attempts: 0, next_attempt_at: 0 })
    .execute();
}
