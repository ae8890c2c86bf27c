import { type Failure, mayBeOfQuery } from '../../failures/failure.js';
import type { Db, OutageRow } from '../../storage/schema.js';

// A run whose calls go unanswered pauses by itself. All runs pause when a second one fails before any
// is answered, or when Kanta asks for fewer calls. Single probes then go out, and an answer ends the
// pause. This lies in the database, so that more replicas make no more calls.

const ALL_RUNS = 'all';
/** Halving a batch around one bad patient gives failures in a row, and should seldom pause its run. */
const FAILURES_BEFORE_A_PAUSE = 3;
/** Between these, the time to the next probe is half of what the pause has lasted. */
const SHORTEST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 30_000;
/** An outage that nobody has probed for so long may be over. It outlasts the longest call. */
const FORGOTTEN_AFTER_MS = 600_000;

export type Pause = OutageRow & { paused_at: number };

export async function readOutages(db: Db, runId?: string): Promise<OutageRow[]> {
  let query = db.selectFrom('sync_outages').selectAll();
  if (runId !== undefined) query = query.where('scope', 'in', [ALL_RUNS, runId]);
  const outages = await query.orderBy('paused_at').execute();
  await endOutages(db, outages.filter(isForgotten));
  return outages.filter((outage) => !isForgotten(outage));
}

/** The run's own calls since its last answer. */
export function outageOf(runId: string, outages: readonly OutageRow[]): OutageRow | undefined {
  return outages.find(({ scope }) => scope === runId);
}

/** Those that hold the run back, the oldest first. */
export function pausesOf(runId: string, outages: readonly OutageRow[]): Pause[] {
  return outages.filter(
    (outage): outage is Pause =>
      outage.paused_at !== null && [ALL_RUNS, runId].includes(outage.scope),
  );
}

export function isProbeDue({ paused_at, last_at, retry_at }: Pause): boolean {
  const wait = Math.min(Math.max((last_at - paused_at) / 2, SHORTEST_WAIT_MS), LONGEST_WAIT_MS);
  return Date.now() >= Math.max(last_at + wait, retry_at);
}

/** Whether the caller may call Kanta now. Of several who find a probe due, one gets it. */
export async function claimCall(db: Db, pauses: readonly Pause[]): Promise<boolean> {
  if (!pauses.every(isProbeDue)) return false;
  for (const { scope, last_at } of pauses) {
    const { numUpdatedRows } = await db
      .updateTable('sync_outages')
      .set({ last_at: Date.now() })
      .where((eb) => eb.and({ scope, last_at }))
      .executeTakeFirst();
    if (numUpdatedRows === 0n) return false;
  }
  return true;
}

export async function noteFailure(db: Db, runId: string, failure: Failure): Promise<void> {
  const now = Date.now();
  const { isThrottled = false, retryAfterSeconds = 0 } = failure.details;
  const latest = {
    cause: failure.message,
    may_be_of_query: Number(mayBeOfQuery(failure)),
    last_at: now,
    retry_at: now + retryAfterSeconds * 1000,
  };
  for (const scope of [ALL_RUNS, runId]) {
    const { first_run, failures } = await db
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
    const pause = db.updateTable('sync_outages').set({ paused_at: now }).where('scope', '=', scope);
    if (mustPause) await pause.where('paused_at', 'is', null).execute();
  }
}

/**
 * Ends these, as they were read before a call that was answered. One that has had a failure since
 * stays: an answer that overlaps a failure shows no recovery.
 */
export async function endOutages(db: Db, outages: readonly OutageRow[]): Promise<void> {
  for (const { scope, failures } of outages) {
    await db
      .deleteFrom('sync_outages')
      .where((eb) => eb.and({ scope, failures }))
      .execute();
  }
}

/** A failure from that far in the future comes of a wrong clock. */
function isForgotten({ last_at, retry_at }: OutageRow): boolean {
  const now = Date.now();
  return Math.max(now - Math.max(last_at, retry_at), last_at - now) > FORGOTTEN_AFTER_MS;
}
