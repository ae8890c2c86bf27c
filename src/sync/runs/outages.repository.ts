import { Injectable } from '@nestjs/common';
import { type Failure, mayBeOfQuery } from '../../failures/failure.js';
import type { OutageRow } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import { ALL_RUNS, isForgotten, isProbeDue, type Pause } from './outages.js';

/** Halving a batch around one bad patient gives failures in a row, and should seldom pause its run. */
const FAILURES_BEFORE_A_PAUSE = 3;

@Injectable()
export class OutagesRepository {
  constructor(private readonly storage: Storage) {}

  async read(runId?: string): Promise<OutageRow[]> {
    let query = this.storage.db.selectFrom('sync_outages').selectAll();
    if (runId !== undefined) query = query.where('scope', 'in', [ALL_RUNS, runId]);
    const outages = await query.orderBy('paused_at').execute();
    await this.end(outages.filter(isForgotten));
    return outages.filter((outage) => !isForgotten(outage));
  }

  /** Whether the caller may call Kanta now. Of several who find a probe due, one gets it. */
  async claimCall(pauses: readonly Pause[]): Promise<boolean> {
    if (!pauses.every(isProbeDue)) return false;
    for (const { scope, last_at } of pauses) {
      const { numUpdatedRows } = await this.storage.db
        .updateTable('sync_outages')
        .set({ last_at: Date.now() })
        .where((eb) => eb.and({ scope, last_at }))
        .executeTakeFirst();
      if (numUpdatedRows === 0n) return false;
    }
    return true;
  }

  async noteFailure(runId: string, failure: Failure): Promise<void> {
    const now = Date.now();
    const { isThrottled = false, retryAfterSeconds = 0 } = failure.details;
    const latest = {
      cause: failure.message,
      may_be_of_query: Number(mayBeOfQuery(failure)),
      last_at: now,
      retry_at: now + retryAfterSeconds * 1000,
    };
    for (const scope of [ALL_RUNS, runId]) {
      const { first_run, failures } = await this.storage.db
        .insertInto('sync_outages')
        .values({ scope, first_run: runId, failures: 1, ...latest })
        .onConflict((conflict) =>
          conflict
            .column('scope')
            .doUpdateSet((eb) => ({ ...latest, failures: eb('sync_outages.failures', '+', 1) })),
        )
        .returningAll()
        .executeTakeFirstOrThrow();
      const mustPause =
        scope === ALL_RUNS
          ? first_run !== runId || isThrottled || retryAfterSeconds > 0
          : failures >= FAILURES_BEFORE_A_PAUSE;
      const pause = this.storage.db
        .updateTable('sync_outages')
        .set({ paused_at: now })
        .where('scope', '=', scope);
      if (mustPause) await pause.where('paused_at', 'is', null).execute();
    }
  }

  /**
   * Ends these, as they were read before a call that was answered. One that has had a failure since
   * stays: an answer that overlaps a failure shows no recovery.
   */
  async end(outages: readonly OutageRow[]): Promise<void> {
    for (const { scope, failures } of outages) {
      await this.storage.db
        .deleteFrom('sync_outages')
        .where((eb) => eb.and({ scope, failures }))
        .execute();
    }
  }
}
