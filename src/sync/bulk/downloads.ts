import { Injectable } from '@nestjs/common';
import type { UserCaller } from '../../access/caller.js';
import type { ExportFile } from '../../dto/bulk.dto.js';
import { Failure } from '../../failures/failure.js';
import { operationOutcome } from '../../fhir/outcome.js';
import type { KeptPrescription } from '../../prescriptions/answer.js';
import type { ListedPatient, PatientLines } from '../../prescriptions/list-view.js';
import { PrescriptionsService } from '../../prescriptions/prescriptions.service.js';
import type { NumberedChange } from '../feed/changes.js';
import { ChangesRepository } from '../feed/changes.repository.js';
import { ListsRepository } from '../lists/lists.repository.js';
import { type BegunJob, ExportsRepository } from './exports.repository.js';
import { omission, WRITERS } from './lines.js';
import {
  changeTimes,
  isDue,
  isPastFeed,
  issuesOfJob,
  NOTHING,
  select,
  type Selection,
} from './selection.js';

export function outdatedExport(): Failure {
  const message =
    "The list's data has changed so that the manifest no longer holds. Start a new export.";
  return new Failure('gone', message);
}

/**
 * Writes an export's files from the snapshots as they now stand, so that no copy can outlive one.
 * A file that cannot hold what the manifest has promised fails, and its export with it.
 */
@Injectable()
export class Downloads {
  constructor(
    private readonly exports: ExportsRepository,
    private readonly lists: ListsRepository,
    private readonly changes: ChangesRepository,
    private readonly prescriptions: PrescriptionsService,
  ) {}

  async *lines(
    caller: UserCaller,
    job: BegunJob,
    file: ExportFile,
    query: object,
  ): AsyncGenerator<Buffer> {
    const render = (page: ListedPatient[]): Promise<PatientLines[]> => this.render(job, file, page);
    yield* this.prescriptions.export(job.list_id, caller, {
      action: 'bulk-download',
      query,
      render,
    });
    await this.checkStanding(job);
    const issues = file === 'error' ? issuesOfJob(job) : [];
    if (issues.length > 0) yield Buffer.from(`${JSON.stringify(operationOutcome(issues))}\n`);
  }

  private async render(
    job: BegunJob,
    file: ExportFile,
    page: ListedPatient[],
  ): Promise<PatientLines[]> {
    const omitted = await this.exports.omissions(
      job.id,
      page.map(({ hash }) => hash),
    );
    const changes = await this.changes.ofPatients(job.list_id, changeTimes(job, page));
    await this.checkStanding(job);
    const shown: PatientLines[] = [];
    for (const listed of page) {
      const { hash, patient, answer } = listed;
      const cause = omitted.get(hash);
      const selection =
        cause === undefined ? promised(job, listed, changes.get(hash)) : omission(cause);
      if (!selection) {
        await this.exports.giveUp(job, 'outdated');
        throw outdatedExport();
      }
      if (selection[file].length === 0) continue;
      const kantaRequestIds = cause === undefined ? answer?.kantaRequestIds : undefined;
      shown.push({ patient, ...WRITERS[file](selection, patient), kantaRequestIds });
    }
    return shown;
  }

  /** After each reading, since a purge, a cancellation or retention makes that come out short. */
  private async checkStanding({ id, list_id, request, survey }: BegunJob): Promise<void> {
    const list = await this.lists.byId(list_id);
    const job = await this.exports.find(list_id, id, this.prescriptions.oldestSnapshot ?? Infinity);
    if (!list || list.expires_at <= Date.now() || job?.state !== 'complete') throw outdatedExport();
    if (!survey.isPastFeed && isPastFeed(request, list)) throw outdatedExport();
  }
}

/** What is sent of a patient whom the error file does not name as missing. Undefined if that is lost. */
function promised(
  job: BegunJob,
  listed: ListedPatient,
  changes?: NumberedChange[],
): Selection<KeptPrescription> | undefined {
  // One who has joined the list meanwhile comes with a later export.
  if (listed.isPending || !isDue(job, listed, changes)) return NOTHING;
  const selection = listed.answer && select(job, listed, listed.answer, changes);
  // A later run may have brought warnings, for which the manifest has no file.
  return selection?.error.length && !job.survey.files.includes('error') ? undefined : selection;
}
