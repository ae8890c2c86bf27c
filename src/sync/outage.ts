import type { Failure } from '../failures/failure.js';
import type { Db, OutageRow } from '../storage/schema.js';

// The runs of all replicas share one row on how Kanta is doing. While they are paused, one call at
// a time goes out as a probe, and the first answer ends the pause.

/** Halving a batch around one bad patient gives a few failures in a row, and needs no pause. */
const FAILURES_BEFORE_A_PAUSE = 3;
/** Between these, a pause is half as long as the outage has lasted. */
const SHORTEST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;
/** An outage that nobody has probed for so long may be over. It outlasts the longest call. */
const FORGOTTEN_AFTER_MS = 600_000;

export function readOutage(db: Db): Promise<OutageRow> {
  return db.selectFrom('sync_outage').selectAll().executeTakeFirstOrThrow();
}

export function isPaused(outage: OutageRow): boolean {
  return outage.probe_at > 0 && !isForgotten(outage);
}

export function isCallDue(outage: OutageRow): boolean {
  return !isPaused(outage) || outage.probe_at <= Date.now();
}

/** Whether the caller may call Kanta now. Of several who find a probe due, one gets it. */
export async function claimCall(db: Db, outage: OutageRow): Promise<boolean> {
  if (!isPaused(outage)) return true;
  if (!isCallDue(outage)) return false;
  const { numUpdatedRows } = await db
    .updateTable('sync_outage')
    .set({ probe_at: nextProbe(outage.since) })
    .where('probe_at', '=', outage.probe_at)
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

/** `before` was read as the call began. An answer that overlaps a failure shows no recovery. */
export async function noteAnswer(db: Db, before: OutageRow): Promise<void> {
  if (before.failures === 0) return;
  await db
    .updateTable('sync_outage')
    .set({ failures: 0, probe_at: 0 })
    .where('failures', '=', before.failures)
    .execute();
}

export async function noteFailure(db: Db, { message, details }: Failure): Promise<void> {
  for (;;) {
    const old = await readOutage(db);
    const now = Date.now();
    const isNew = old.failures === 0 || isForgotten(old);
    const [since, failures] = isNew ? [now, 1] : [old.since, old.failures + 1];
    const { isThrottled, retryAfterSeconds = 0 } = details;
    const mustPause =
      failures >= FAILURES_BEFORE_A_PAUSE || isThrottled || retryAfterSeconds > 0 || isPaused(old);
    const probeAt = mustPause ? Math.max(nextProbe(since), now + retryAfterSeconds * 1000) : 0;
    const { numUpdatedRows } = await db
      .updateTable('sync_outage')
      .set({ since, failures, failed_at: now, probe_at: probeAt, cause: message })
      .where('failures', '=', old.failures)
      .executeTakeFirst();
    if (numUpdatedRows > 0) return;
  }
}

function nextProbe(since: number): number {
  const half = Math.ceil((Date.now() - since) / 2);
  return Date.now() + Math.min(Math.max(half, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
}

/** A failure from that far in the future comes of a wrong clock. */
function isForgotten({ failed_at, probe_at }: OutageRow): boolean {
  const now = Date.now();
  return Math.max(now - Math.max(failed_at, probe_at), failed_at - now) > FORGOTTEN_AFTER_MS;
}
