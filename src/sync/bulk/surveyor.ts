import { Injectable } from '@nestjs/common';
import { EXPORT_FILES, type ExportFile } from '../../dto/bulk.dto.js';
import { isFailure } from '../../failures/failure.js';
import type { OutlinedPatient } from '../../prescriptions/list-view.js';
import { PrescriptionsService } from '../../prescriptions/prescriptions.service.js';
import { ChangesRepository } from '../feed/changes.repository.js';
import { ListsRepository } from '../lists/lists.repository.js';
import { MembersRepository } from '../lists/members.repository.js';
import { type BegunJob, type ExportJob, ExportsRepository } from './exports.repository.js';
import { changeTimes, isPastFeed, issuesOfJob, select } from './selection.js';

/** An export's work: it goes through the list, to learn who is missing and which files have lines. */
@Injectable()
export class Surveyor {
  constructor(
    private readonly exports: ExportsRepository,
    private readonly lists: ListsRepository,
    private readonly members: MembersRepository,
    private readonly changes: ChangesRepository,
    private readonly prescriptions: PrescriptionsService,
  ) {}

  /** One page of one export, so that exports take turns. Tells whether there was any. */
  async step(): Promise<boolean> {
    const job = await this.exports.next();
    if (!job) return false;
    const { survey } = job;
    try {
      await (survey ? this.surveyPage({ ...job, survey }) : this.begin(job));
    } catch (error) {
      // Only a database that is down will mend by itself.
      if (!isFailure(error, 'unavailable')) await this.exports.giveUp(job, 'failed');
      throw error;
    }
    return true;
  }

  private async begin(job: ExportJob): Promise<void> {
    const { since = Infinity } = job.request;
    const { patientCount: total } = await this.members.count(job.list_id);
    await this.exports.begin(job, (transactionTime, list) => {
      const survey = {
        transactionTime,
        lastChange: list.last_change,
        isPastFeed: isPastFeed(job.request, list),
        hasDrops: list.dropped_at > Math.max(since, 0),
        isFeedCut: list.changes_since > 0,
        total,
        done: 0,
        missing: 0,
        after: '',
        files: [],
      };
      return issuesOfJob({ ...job, survey }).length > 0 ? { ...survey, files: ['error'] } : survey;
    });
  }

  private async surveyPage(job: BegunJob): Promise<void> {
    const list = await this.lists.byId(job.list_id);
    if (!list) return;
    const page = await this.prescriptions.outline(list.id, list.context, job.survey.after);
    const changes = await this.changes.ofPatients(list.id, changeTimes(job, page));
    const files = new Set(job.survey.files);
    const omitted = new Map<string, string>();
    let { oldestFetch } = job.survey;
    for (const patient of page) {
      const { hash, answer, failure } = patient;
      const selection =
        answer && failure === null && select(job, patient, answer, changes.get(hash));
      if (!selection) {
        omitted.set(hash, causeOf(patient));
        files.add('error');
        continue;
      }
      oldestFetch = Math.min(oldestFetch ?? Infinity, answer.fetchedAt);
      for (const file of Object.keys(EXPORT_FILES) as ExportFile[])
        if (selection[file].length > 0) files.add(file);
    }
    const survey = {
      ...job.survey,
      done: job.survey.done + page.length,
      missing: job.survey.missing + omitted.size,
      after: page.at(-1)?.hash ?? '',
      files: [...files],
      oldestFetch,
    };
    const state = page.length === 0 ? 'complete' : 'pending';
    const dated_from = Math.min(job.dated_from, oldestFetch ?? Infinity);
    await this.exports.advance({ ...job, state, dated_from, survey }, omitted);
  }
}

function causeOf({ failure, isPending }: OutlinedPatient): string {
  if (failure !== null) return `The latest fetch failed: ${failure}`;
  return isPending
    ? 'No run has fetched the patient yet.'
    : 'The last answer is outdated or has expired, or has changed during the export.';
}
