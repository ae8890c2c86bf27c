import { Injectable } from '@nestjs/common';
import type { RunDescription } from '../../dto/sync.dto.js';
import { Failure } from '../../failures/failure.js';
import type { RunRow } from '../../storage/schema.js';
import { Log } from '../../telemetry/log.js';
import type { ListKey } from '../lists/list-rows.repository.js';
import { Lists } from '../lists/lists.js';
import { pausesOf } from './outages.js';
import { OutagesRepository } from './outages.repository.js';
import { RunsRepository } from './runs.repository.js';

/** Starts and describes runs. A list has at most one unfinished run, on any number of replicas. */
@Injectable()
export class Runs {
  constructor(
    private readonly repository: RunsRepository,
    private readonly outages: OutagesRepository,
    private readonly lists: Lists,
    private readonly log: Log,
  ) {}

  /** Gives the unfinished run, if there is one. */
  async start(list: ListKey): Promise<RunDescription> {
    for (;;) {
      const run = await this.repository.start(list.id);
      if (run) return this.describe(run);
      await this.lists.finishImport(list);
    }
  }

  /**
   * Every replica calls this, and the list's lock lets one of them through. Ticks that were missed
   * while down, or while a run was unfinished, stay due and make one run together.
   */
  async startDue(): Promise<void> {
    for (const { id } of await this.repository.dueLists()) {
      // One list's fault must not keep the others from their runs.
      await this.repository
        .startIfDue(id)
        .catch((error: unknown) => this.log.error('A scheduled run could not start', error));
    }
  }

  async get(listId: string, id: string): Promise<RunDescription> {
    const run = /^[\w-]+$/.test(id) && (await this.repository.find(listId, id));
    if (!run) throw new Failure('not-found', 'The list has no such run.');
    return this.describe(run);
  }

  /** Newest first. */
  async recent(listId: string, limit: number): Promise<RunDescription[]> {
    return Promise.all(
      (await this.repository.recent(limit, listId)).map((run) => this.describe(run)),
    );
  }

  private async describe(run: RunRow): Promise<RunDescription> {
    const { id, state, total, done, failed, error } = run;
    const [pause] = run.finished_at === null ? pausesOf(id, await this.outages.read(id)) : [];
    return {
      id,
      state,
      patients: { total, done, failed },
      error,
      pause: pause ? { since: new Date(pause.paused_at).toISOString(), cause: pause.cause } : null,
      scheduledFor: isoOrNull(run.tick),
      createdAt: new Date(run.created_at).toISOString(),
      finishedAt: isoOrNull(run.finished_at),
    };
  }
}

export function isoOrNull(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}
