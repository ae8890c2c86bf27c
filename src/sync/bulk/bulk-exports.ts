import { Injectable } from '@nestjs/common';
import { isLenient, type UserCaller } from '../../access/caller.js';
import { EXPORT_FILES, type ExportFile, type ExportManifest } from '../../dto/bulk.dto.js';
import { Failure } from '../../failures/failure.js';
import { maskIdentityCodes } from '../../finland/identity-code.js';
import { ageOf } from '../../prescriptions/freshness.js';
import { Settings } from '../../settings/settings.js';
import { Site } from '../../settings/site.js';
import { type Export, ListExport } from '../lists/list-export.js';
import type { List } from '../lists/list-rows.repository.js';
import { checkOwner, Lists } from '../lists/lists.js';
import { Runs } from '../runs/runs.js';
import { Downloads, outdatedExport } from './downloads.js';
import { type BegunJob, type ExportJob, ExportsRepository } from './exports.repository.js';
import { Groups } from './groups.js';
import { type KickOff, parseKickOff } from './kick-off.js';

/** A Group's id, and the id of one of its exports. */
export type ExportPath = Record<'id' | 'exportId', string>;

export type ExportStatus =
  { progress: string } | { manifest: ExportManifest; ageSeconds: number; expiresAt: Date };

/** FHIR Bulk Data export of a list, for its own user: https://hl7.org/fhir/uv/bulkdata/STU2/export.html */
@Injectable()
export class BulkExports {
  constructor(
    private readonly settings: Settings,
    private readonly site: Site,
    private readonly groups: Groups,
    private readonly lists: Lists,
    private readonly runs: Runs,
    private readonly listExport: ListExport,
    private readonly exports: ExportsRepository,
    private readonly downloads: Downloads,
  ) {}

  /** Gives the URL of its status. */
  async start(caller: UserCaller, groupId: string, kickOff: KickOff): Promise<string> {
    if (caller.origin.isHead)
      throw new Failure('not-allowed', 'HEAD starts no export.', { allow: 'GET, POST' });
    const list = await this.ownList(caller, groupId);
    const request = parseKickOff(kickOff, isLenient(caller));
    this.listExport.oldestSnapshot();
    const [run] = await this.runs.recent(list.id, 1);
    const run_id = run?.finishedAt === null ? run.id : null;
    if (run_id === null) await this.listExport.oldestFetch(list.id);
    const since = request.since === undefined ? undefined : new Date(request.since).toISOString();
    await this.lists.record('bulk-export', list.name, caller, { since });
    const id = await this.exports.create({
      list_id: list.id,
      run_id,
      url: maskIdentityCodes(kickOff.url),
      request,
    });
    return this.urlOf(list, id);
  }

  async status(caller: UserCaller, path: ExportPath): Promise<ExportStatus> {
    const { list, job } = await this.find(caller, path);
    if (!isComplete(job)) return { progress: await this.progressOf(list, job) };
    const { transactionTime, files, oldestFetch, missing } = job.survey;
    const listed = (file: ExportFile): ExportManifest['output'] =>
      files.includes(file)
        ? [{ type: EXPORT_FILES[file], url: `${this.urlOf(list, job.id)}/${file}.ndjson` }]
        : [];
    const fetchedAt = oldestFetch === undefined ? null : new Date(oldestFetch).toISOString();
    return {
      manifest: {
        transactionTime: new Date(transactionTime).toISOString(),
        request: this.site.baseUrl + job.url,
        requiresAccessToken: true,
        output: listed('output'),
        deleted: listed('deleted'),
        error: listed('error'),
        extension: { fetchedAt, missingPatients: missing },
      },
      ageSeconds: ageOfJob(job),
      expiresAt: new Date(job.dated_from + this.settings.sync.snapshotHours * 3_600_000),
    };
  }

  async download(caller: UserCaller, path: ExportPath, fileName: string): Promise<Export> {
    const { list, job } = await this.find(caller, path);
    const file = job.survey?.files.find((each) => `${each}.ndjson` === fileName);
    if (!isComplete(job) || !file)
      throw new Failure('not-found', "The export's manifest lists no such file.");
    const details = { export: job.id, file };
    await this.lists.record('bulk-download', list.name, caller, details);
    const lines = this.downloads.lines(caller, job, file, { list: list.name, ...details });
    return { lines, ageSeconds: ageOfJob(job) };
  }

  async cancel(caller: UserCaller, path: ExportPath): Promise<void> {
    const { list, job } = await this.find(caller, path);
    await this.lists.record('bulk-cancel', list.name, caller, { export: job.id });
    await this.exports.remove(job);
  }

  private async ownList(caller: UserCaller, groupId: string): Promise<List> {
    return checkOwner(caller.context, await this.groups.listOf(caller, groupId));
  }

  private async find(
    caller: UserCaller,
    { id, exportId }: ExportPath,
  ): Promise<{ list: List; job: ExportJob }> {
    const list = await this.ownList(caller, id);
    const job = await this.exports.find(list.id, exportId, this.listExport.oldestSnapshot());
    if (job) return { list, job };
    throw new Failure(
      'not-found',
      'The list has no such export. It may have expired, or been cancelled.',
    );
  }

  private async progressOf(list: List, { survey, run_id }: ExportJob): Promise<string> {
    if (survey) return `${Math.min(survey.done, survey.total)} of ${survey.total} patients`;
    const [run] = await this.runs.recent(list.id, 1);
    if (run?.id !== run_id || run.finishedAt !== null) return 'Queued';
    const { done, failed, total } = run.patients;
    return `Waiting for the list's ${run.pause ? 'paused ' : ''}run: ${done + failed} of ${total} patients`;
  }

  private urlOf(list: List, exportId: string): string {
    return `${this.groups.urlOf(list)}/exports/${exportId}`;
  }
}

/** Throws for one that will never be. */
function isComplete(job: ExportJob): job is BegunJob & { state: 'complete' } {
  if (job.state === 'outdated') throw outdatedExport();
  if (job.state === 'failed')
    throw new Failure('internal', 'The export met an unexpected error. The log has its place.');
  return job.state === 'complete';
}

function ageOfJob({ survey }: BegunJob): number {
  return Math.floor(ageOf({ fetchedAt: survey.oldestFetch ?? survey.transactionTime }));
}
