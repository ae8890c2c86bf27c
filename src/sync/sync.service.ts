import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Caller, UserCaller } from '../access/caller.js';
import { isSameRole } from '../access/context.js';
import { BackgroundService, type Job } from '../background/background.service.js';
import {
  type ChangesQueryDto,
  type FeedPage,
  type ListDescription,
  type ListDetails,
  type ListOptionsDto,
  ListRequestDto,
  type RunDescription,
} from '../dto/sync.dto.js';
import { badFields } from '../failures/failure.js';
import { Settings } from '../settings/settings.js';
import { checkShape } from '../shapes/shape.js';
import { Workers } from '../workers/workers.js';
import { BulkExports } from './bulk/bulk-exports.js';
import { Groups } from './bulk/groups.js';
import { Surveyor } from './bulk/surveyor.js';
import { Feed } from './feed/feed.js';
import { Webhooks } from './feed/webhooks.js';
import { Housekeeping } from './housekeeping.js';
import { type Export, ListExport } from './lists/list-export.js';
import { parseListRequest } from './lists/list-request.js';
import type { List } from './lists/list-rows.repository.js';
import { Lists } from './lists/lists.js';
import type { ListWrite } from './lists/lists.repository.js';
import { MembersRepository } from './lists/members.repository.js';
import { readPatientFile } from './lists/patient-file.js';
import { isoOrNull, Runs } from './runs/runs.js';
import { type ListedRun, RunsRepository } from './runs/runs.repository.js';
import { SyncWorker } from './runs/worker.js';

const RUNS_LISTED = 100;

export interface WrittenList {
  write: ListWrite;
  list: ListDetails;
}

/** Patient lists, their runs and their results, for the routes and the commands alike. */
@Injectable()
export class SyncService implements OnModuleInit {
  constructor(
    readonly groups: Groups,
    readonly bulkExports: BulkExports,
    private readonly settings: Settings,
    private readonly lists: Lists,
    private readonly members: MembersRepository,
    private readonly runs: Runs,
    private readonly storedRuns: RunsRepository,
    private readonly feed: Feed,
    private readonly listExport: ListExport,
    private readonly worker: SyncWorker,
    private readonly surveyor: Surveyor,
    private readonly webhooks: Webhooks,
    private readonly housekeeping: Housekeeping,
    private readonly background: BackgroundService,
    private readonly threads: Workers,
  ) {}

  onModuleInit(): void {
    this.background.add(
      ...this.workers(this.settings.sync.workers),
      { name: 'Scheduling', pauseMs: 500, run: () => this.runs.startDue() },
      { name: 'A bulk export', pauseMs: 500, run: () => this.surveyor.step() },
      { name: 'Webhook delivery', pauseMs: 500, run: () => this.deliverWebhooks() },
      { name: 'Housekeeping', pauseMs: 60_000, run: () => this.housekeeping.run() },
    );
  }

  async getLists({ client }: Caller): Promise<{ lists: ListDescription[] }> {
    const lists = [];
    for (const list of await this.lists.all(client.id)) lists.push(await this.describe(list));
    return { lists };
  }

  async hasList({ client }: Caller, name: string): Promise<boolean> {
    return (await this.lists.all(client.id, name)).length > 0;
  }

  /** The patients are shown only to the list's own user. */
  async getList(caller: Caller, name: string): Promise<ListDetails> {
    const { client, context } = caller;
    const list = await this.lists.get(client.id, name);
    if (!context || !isSameRole(list.context, context)) return this.describe(list);
    const details = { ...(await this.describe(list)), ...(await this.members.all(list.id)) };
    await this.lists.record('list-read', name, caller);
    return details;
  }

  /** A caller who names no user leaves the list to its present one, and does not act as that user. */
  async putList(caller: Caller, name: string, body: ListRequestDto): Promise<WrittenList> {
    const client = caller.client.id;
    const context = caller.context ?? (await this.lists.get(client, name)).context;
    const request = parseListRequest(body, client, this.settings);
    await this.lists.record('list-write', name, caller);
    const write = await this.lists.put(name, request, context);
    return { write, list: await this.describe(await this.lists.get(client, name)) };
  }

  /** A file replaces the list's patients. Its schedule and its webhook stay unless they are given. */
  async importList(
    caller: Caller,
    name: string,
    file: { bytes: Uint8Array; name: string },
    options: ListOptionsDto,
  ): Promise<WrittenList> {
    const { client, origin, context } = caller;
    const input = { ...file, limits: this.settings.limits };
    const { patients, skippedLines } = await readPatientFile(input, this.threads);
    const [kept] = await this.lists.all(client.id, name);
    // A command's options have passed no pipe.
    const { value: body, faults } = checkShape(ListRequestDto, {
      patients,
      schedule: options.schedule ?? kept?.schedule,
      timeZone: options.timeZone ?? kept?.time_zone,
      expiresAt: options.expiresAt,
      webhook: options.webhook ?? kept?.webhook,
    });
    if (faults.length > 0) throw badFields(faults);
    const { write, list } = await this.putList({ client, origin, context }, name, body);
    return { write, list: { ...list, skippedLines } };
  }

  async deleteList(caller: Caller, name: string): Promise<void> {
    const list = await this.lists.get(caller.client.id, name);
    await this.lists.record('list-delete', name, caller);
    await this.lists.purge(list);
  }

  async startRun(caller: Caller, name: string): Promise<RunDescription> {
    return this.recordAndStart(caller, name, await this.lists.get(caller.client.id, name));
  }

  async getRuns({ client }: Caller, name: string): Promise<{ runs: RunDescription[] }> {
    const { id } = await this.lists.get(client.id, name);
    return { runs: await this.runs.recent(id, RUNS_LISTED) };
  }

  async getRun({ client }: Caller, name: string, id: string): Promise<RunDescription> {
    return this.runs.get((await this.lists.get(client.id, name)).id, id);
  }

  getChanges(caller: UserCaller, name: string, query: ChangesQueryDto): Promise<FeedPage> {
    return this.feed.read(caller, name, query);
  }

  exportList(caller: UserCaller, name: string, hasWarnings: boolean): Promise<Export> {
    return this.listExport.open(caller, name, hasWarnings);
  }

  /** Of every client, for the operator. */
  recentRuns(limit: number): Promise<ListedRun[]> {
    return this.storedRuns.recent(limit);
  }

  /**
   * For a command, since there may be no running service to do a run's work. Returns a function that
   * reads the run, also after its list has expired.
   */
  async startRunHere(caller: Caller, name: string): Promise<() => Promise<RunDescription>> {
    await this.housekeeping.run();
    const list = await this.lists.get(caller.client.id, name);
    const { id } = await this.recordAndStart(caller, name, list);
    this.background.start(this.workers(Math.max(1, this.settings.sync.workers)));
    return () => this.runs.get(list.id, id);
  }

  deliverWebhooks(): Promise<void> {
    return this.webhooks.deliverDue();
  }

  private async recordAndStart(caller: Caller, name: string, list: List): Promise<RunDescription> {
    await this.lists.record('sync-run', name, caller);
    return this.runs.start(list);
  }

  private workers(count: number): Job[] {
    return Array<Job>(count).fill({
      name: 'A sync batch',
      pauseMs: 250,
      run: (stopping) => this.worker.step(stopping),
    });
  }

  private async describe(list: List): Promise<ListDescription> {
    const counts = await this.members.count(list.id);
    const [lastRun = null] = await this.runs.recent(list.id, 1);
    return {
      name: list.name,
      ...counts,
      schedule: list.schedule,
      timeZone: list.time_zone,
      nextRunAt: isoOrNull(list.next_run_at),
      expiresAt: new Date(list.expires_at).toISOString(),
      webhook: list.webhook,
      lastRun,
    };
  }
}
