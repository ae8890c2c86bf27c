import { Injectable } from '@nestjs/common';
import { PrescriptionsService } from '../prescriptions/prescriptions.service.js';
import { Settings } from '../settings/settings.js';
import { ExportsRepository } from './bulk/exports.repository.js';
import { ChangesRepository } from './feed/changes.repository.js';
import { Lists } from './lists/lists.js';
import { ListsRepository } from './lists/lists.repository.js';
import { RunsRepository } from './runs/runs.repository.js';

const DAY = 86_400_000;

/** Deletes what is past its time, and finishes what a crash has cut short. */
@Injectable()
export class Housekeeping {
  constructor(
    private readonly settings: Settings,
    private readonly lists: Lists,
    private readonly storedLists: ListsRepository,
    private readonly runs: RunsRepository,
    private readonly changes: ChangesRepository,
    private readonly exports: ExportsRepository,
    private readonly prescriptions: PrescriptionsService,
  ) {}

  async run(): Promise<void> {
    const now = Date.now();
    // An expired list never comes back: a PUT of its name makes a new one.
    for (const list of await this.storedLists.expired()) await this.lists.purge(list);
    for (const list of await this.storedLists.importing()) await this.lists.finishImport(list);
    // A run that is under way may yet store a snapshot of what it fetched at its start.
    await this.prescriptions.removeExpired((await this.runs.oldestStart()) ?? now);
    await this.exports.removeBefore(this.prescriptions.oldestSnapshot ?? now);
    const cutoff = now - this.settings.sync.changeDays * DAY;
    while (await this.changes.removeSomeBefore(cutoff));
    await this.runs.removeFinishedBefore(cutoff);
    await this.runs.failStalled(now);
  }
}
