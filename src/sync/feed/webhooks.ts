import { createHmac } from 'node:crypto';
import type { Agent } from 'node:http';
import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import axios from 'axios';
import { causeOf } from '../../network/causes.js';
import { agentOf, type Route, routeOf } from '../../network/route.js';
import { Settings, type Webhook } from '../../settings/settings.js';
import { Log } from '../../telemetry/log.js';
import { Metrics } from '../../telemetry/metrics.js';
import { findWebhook } from '../lists/list-request.js';
import { type Message, OutboxRepository } from './outbox.repository.js';

const TIMEOUT_MS = 10_000;
/** With waits that double from a second up to an hour, this is about a day and a half. */
const MAX_ATTEMPTS = 48;
const SENT_AT_ONCE = 20;

/** Delivers the outbox, at least once, signed as https://www.standardwebhooks.com says. */
@Injectable()
export class Webhooks {
  private readonly agents: Map<Webhook, Agent>;

  constructor(
    private readonly settings: Settings,
    private readonly outbox: OutboxRepository,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {
    this.agents = new Map(
      settings.webhooks.map((webhook, index) => [webhook, agentOf(webhookRoute(webhook, index))]),
    );
  }

  async deliverDue(): Promise<void> {
    await Promise.all(
      (await this.outbox.due(SENT_AT_ONCE)).map((message) => this.deliver(message)),
    );
  }

  private async deliver(message: Message): Promise<void> {
    const { id, destination, client } = message;
    const attempts = message.attempts + 1;
    // Counting the attempt claims it, so that only one replica makes it.
    if (!(await this.outbox.reschedule(message, attempts, Date.now() + TIMEOUT_MS * 1.5))) return;

    const webhook = findWebhook(this.settings.webhooks, destination, client);
    const cause = webhook
      ? await post(webhook, message, this.agents.get(webhook))
      : 'the settings no longer name it';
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
      await this.outbox.reschedule(
        { ...message, attempts },
        attempts,
        Math.round(Date.now() + wait),
      );
    } else await this.outbox.remove(id);
  }
}

export function webhookRoute(webhook: Webhook, index: number): Route {
  return routeOf(`webhooks[${index}]`, webhook, TIMEOUT_MS);
}

/** Gives the cause, if it fails. */
async function post(
  { url, secret }: Webhook,
  { id, payload }: Message,
  agent: Agent | undefined,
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
      httpAgent: agent,
      httpsAgent: agent,
      // A redirect, or a proxy from the environment, would be a destination that the operator has not named.
      maxRedirects: 0,
      proxy: false,
      responseType: 'stream',
      validateStatus: null,
    });
    data.destroy();
    return status >= 200 && status < 300 ? undefined : `HTTP ${status}`;
  } catch (error) {
    return causeOf(error);
  }
}
