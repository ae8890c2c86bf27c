import { createHmac, randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import axios from 'axios';
import { errorCode } from '../../failures/failure.js';
import { Settings, type Webhook } from '../../settings/settings.js';
import type { Db, ListRow, Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { Log } from '../../telemetry/log.js';
import { Metrics } from '../../telemetry/metrics.js';
import { cursorAt } from './cursor.js';
import { findWebhook } from '../lists/list-request.js';

type Message = Tables['webhook_outbox'];

const TIMEOUT_MS = 10_000;
/** With waits that double from a second up to an hour, this is about a day and a half. */
const MAX_ATTEMPTS = 48;
const SENT_AT_ONCE = 20;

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
    cursor: await cursorAt(transaction, id, Math.max(notified_through, purged_through)),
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

/** Delivers the outbox, at least once, signed as https://www.standardwebhooks.com says. */
@Injectable()
export class Webhooks {
  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  async deliverDue(): Promise<void> {
    const due = await this.storage.db
      .selectFrom('webhook_outbox')
      .innerJoin('sync_lists', 'sync_lists.id', 'list_id')
      .selectAll('webhook_outbox')
      .select('client')
      .where('next_attempt_at', '<=', Date.now())
      .orderBy('next_attempt_at')
      .limit(SENT_AT_ONCE)
      .execute();
    await Promise.all(due.map((message) => this.deliver(message, message.client)));
  }

  private async deliver(message: Message, client: string): Promise<void> {
    const { db } = this.storage;
    const { id, destination } = message;
    const attempts = message.attempts + 1;
    const row = db.updateTable('webhook_outbox').where('id', '=', id);
    // Counting the attempt claims it, so that only one replica makes it.
    const claim = row.set({ attempts, next_attempt_at: Date.now() + TIMEOUT_MS * 1.5 });
    if (
      (await claim.where('attempts', '=', message.attempts).executeTakeFirst()).numUpdatedRows ===
      0n
    )
      return;

    const webhook = findWebhook(this.settings.webhooks, destination, client);
    const cause = webhook ? await post(webhook, message) : 'the settings no longer name it';
    const outcome =
      cause === undefined ? 'delivered' : attempts < MAX_ATTEMPTS ? 'failed' : 'abandoned';
    this.metrics.webhooks.inc({ outcome });
    if (cause !== undefined)
      this.log.warn(`A webhook ${outcome === 'failed' ? 'failed' : 'was abandoned'}`, {
        destination,
        attempts,
        cause,
      });
    if (outcome === 'failed') {
      const wait = Math.min(3600, 2 ** message.attempts) * 1000 * (0.75 + Math.random() / 2);
      await row.set({ next_attempt_at: Math.round(Date.now() + wait) }).execute();
    } else await db.deleteFrom('webhook_outbox').where('id', '=', id).execute();
  }
}

/** Gives the cause, if it fails. */
async function post(
  { url, secret }: Webhook,
  { id, payload }: Message,
): Promise<string | undefined> {
  const timestamp = Math.floor(Date.now() / 1000);
  const key = Buffer.from(secret.slice('whsec_'.length), 'base64');
  const signature = createHmac('sha256', key)
    .update(`${id}.${timestamp}.${payload}`)
    .digest('base64');
  try {
    const { status, data } = await axios.post<Readable>(url, Buffer.from(payload), {
      headers: {
        'Content-Type': 'application/json',
        'webhook-id': id,
        'webhook-timestamp': timestamp,
        'webhook-signature': `v1,${signature}`,
      },
      signal: AbortSignal.timeout(TIMEOUT_MS),
      // A redirect or a proxy would be a destination that the operator has not named.
      maxRedirects: 0,
      proxy: false,
      responseType: 'stream',
      validateStatus: null,
    });
    data.destroy();
    return status >= 200 && status < 300 ? undefined : `HTTP ${status}`;
  } catch (error) {
    return errorCode(error);
  }
}
