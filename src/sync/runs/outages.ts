import type { OutageRow } from '../../storage/schema.js';

// A run whose calls go unanswered pauses by itself. All runs pause when a second one fails before any
// is answered, or when Kanta asks for fewer calls. Single probes then go out, and an answer ends the
// pause. This lies in the database, so that more replicas make no more calls.

export const ALL_RUNS = 'all';
/** Between these, the time to the next probe is half of what the pause has lasted. */
const SHORTEST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 30_000;
/** An outage that nobody has probed for so long may be over. It outlasts the longest call. */
const FORGOTTEN_AFTER_MS = 600_000;

export type Pause = OutageRow & { paused_at: number };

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

/** A failure from that far in the future comes of a wrong clock. */
export function isForgotten({ last_at, retry_at }: OutageRow): boolean {
  const now = Date.now();
  return Math.max(now - Math.max(last_at, retry_at), last_at - now) > FORGOTTEN_AFTER_MS;
}
