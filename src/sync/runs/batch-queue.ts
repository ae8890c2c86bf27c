import { Injectable } from '@nestjs/common';
import { Settings } from '../../settings/settings.js';
import {
  type Batch,
  BatchesRepository,
  type Choice,
  type WaitingRun,
} from './batches.repository.js';

const RENEWALS_IN_A_LEASE = 3;

/**
 * Hands each batch to a worker at least once. That its results count exactly once is settled where
 * they are stored. Clients take turns, and so do a client's lists.
 */
@Injectable()
export class BatchQueue {
  private lastClient = '';
  private readonly lastLists = new Map<string, string>();

  constructor(
    private readonly settings: Settings,
    private readonly batches: BatchesRepository,
  ) {}

  /** Of the waiting runs that may go on, the one whose turn it is. */
  async takeTurn(mayGoOn: (run: WaitingRun) => boolean): Promise<WaitingRun | undefined> {
    const runs = (await this.batches.waitingRuns()).filter(mayGoOn);
    const client = nextInTurn(
      runs.map((run) => run.client),
      this.lastClient,
    );
    if (client === undefined) return undefined;
    const own = runs.filter((run) => run.client === client);
    const list = nextInTurn(
      own.map((run) => run.list_id),
      this.lastLists.get(client),
    );
    this.lastClient = client;
    this.lastLists.set(client, list ?? '');
    return own.find((run) => run.list_id === list);
  }

  /**
   * Holds a batch of the run while `work` runs, and tells whether there was one. If the worker dies,
   * its lease runs out and another takes the batch.
   */
  async withBatch(
    runId: string,
    choice: Choice,
    work: (batch: Batch) => Promise<void>,
  ): Promise<boolean> {
    const batch = await this.batches.lease(runId, choice, this.leaseEnd());
    if (!batch) return false;

    let held = Promise.resolve(batch.available_at);
    const holdUntil = (time: () => number): Promise<number> =>
      (held = held.then((from) => this.batches.moveLease(batch, from, time())));
    const renewal = setInterval(
      () => void holdUntil(() => this.leaseEnd()),
      (this.settings.sync.leaseSeconds * 1000) / RENEWALS_IN_A_LEASE,
    );
    try {
      await work(batch).finally(() => clearInterval(renewal));
    } catch (error) {
      await holdUntil(() => 0);
      throw error;
    }
    return true;
  }

  private leaseEnd(): number {
    return Date.now() + this.settings.sync.leaseSeconds * 1000;
  }
}

/** The name after the last one in the alphabet, and after the end the first again. */
function nextInTurn(names: string[], last = ''): string | undefined {
  const sorted = names.toSorted();
  return sorted.find((name) => name > last) ?? sorted[0];
}
