import type { ListDescription, RunDescription } from '../client/types.js';
import type { Db, RunRow } from '../storage/schema.js';
import type { List } from './lists/list-rows.js';
import { countMembers } from './lists/members.repository.js';
import { pausesOf, readOutages } from './runs/outages.js';

const iso = (time: number | null): string | null =>
  time === null ? null : new Date(time).toISOString();

/** A run as the API and the command show it. It holds no patient data. */
export async function describeRun(db: Db, run: RunRow): Promise<RunDescription> {
  const { id, state, total, done, failed, error } = run;
  return {
    id,
    state,
    patients: { total, done, failed },
    error,
    pause: run.finished_at === null ? await describePause(db, id) : null,
    scheduledFor: iso(run.tick),
    createdAt: new Date(run.created_at).toISOString(),
    finishedAt: iso(run.finished_at),
  };
}

async function describePause(db: Db, runId: string): Promise<RunDescription['pause']> {
  const [pause] = pausesOf(runId, await readOutages(db, runId));
  return pause ? { since: new Date(pause.paused_at).toISOString(), cause: pause.cause } : null;
}

/** A list as the API and the command show it. It holds no patient data. */
export async function describeList(db: Db, list: List): Promise<ListDescription> {
  const counts = await countMembers(db, list.id);
  const runs = db.selectFrom('sync_runs').selectAll().where('list_id', '=', list.id);
  const lastRun = await runs.orderBy('created_at', 'desc').limit(1).executeTakeFirst();
  const { name, schedule, webhook } = list;
  return {
    name,
    ...counts,
    schedule,
    timeZone: list.time_zone,
    nextRunAt: iso(list.next_run_at),
    expiresAt: new Date(list.expires_at).toISOString(),
    webhook,
    lastRun: lastRun ? await describeRun(db, lastRun) : null,
  };
}
