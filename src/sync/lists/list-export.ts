import { Injectable } from '@nestjs/common';
import type { UserCaller } from '../../access/caller.js';
import { Failure } from '../../failures/failure.js';
import { type Issue, operationOutcome } from '../../fhir/outcome.js';
import { issuesOf } from '../../prescriptions/answer.js';
import { ageOf } from '../../prescriptions/freshness.js';
import type { ListedPatient, PatientLines } from '../../prescriptions/list-view.js';
import { PrescriptionsService } from '../../prescriptions/prescriptions.service.js';
import { Lists } from './lists.js';
import { ListsRepository } from './lists.repository.js';
import { MembersRepository } from './members.repository.js';

export interface Export {
  /** Of the oldest of its answers. */
  ageSeconds: number;
  lines: AsyncGenerator<Buffer>;
}

/** A list's prescriptions as FHIR NDJSON, from its snapshots. */
@Injectable()
export class ListExport {
  constructor(
    private readonly lists: Lists,
    private readonly repository: ListsRepository,
    private readonly members: MembersRepository,
    private readonly prescriptions: PrescriptionsService,
  ) {}

  async open(caller: UserCaller, name: string, hasWarnings: boolean): Promise<Export> {
    const list = await this.lists.getOwn(caller.context, name);
    const oldest = await this.oldestFetch(list.id);
    await this.lists.record('sync-export', name, caller);
    return {
      ageSeconds: oldest === null ? 0 : Math.floor(ageOf({ fetchedAt: oldest })),
      lines: this.lines(list.id, hasWarnings, caller),
    };
  }

  /** When the oldest answer that is kept was fetched. Refuses a list that has patients but no answers. */
  async oldestFetch(listId: string): Promise<number | null> {
    const oldest = await this.members.oldestFetchSince(listId, this.oldestSnapshot());
    if (oldest !== null || (await this.members.count(listId)).patientCount === 0) return oldest;
    throw new Failure(
      'conflict',
      "No recent run has fetched the list's patients. Start one first.",
    );
  }

  /** Refuses when none are kept. */
  oldestSnapshot(): number {
    const { oldestSnapshot } = this.prescriptions;
    if (oldestSnapshot !== undefined) return oldestSnapshot;
    throw new Failure('conflict', 'There is nothing to export, because sync.snapshotHours is 0.');
  }

  private async *lines(
    listId: string,
    hasWarnings: boolean,
    caller: UserCaller,
  ): AsyncGenerator<Buffer> {
    let missing = 0;
    let outdated = 0;
    const linesOf = ({ patient, answer, failure }: ListedPatient): PatientLines[] => {
      if (!answer) {
        missing += 1;
        return [];
      }
      if (failure !== null) outdated += 1;
      const { resources, kantaRequestIds } = answer;
      const issues = hasWarnings ? issuesOf(answer, resources) : [];
      const lines = resources.map(({ json }) => json);
      if (issues.length > 0) lines.push(Buffer.from(JSON.stringify(operationOutcome(issues))));
      return [{ patient, lines, ids: resources.map(({ id }) => id), kantaRequestIds }];
    };
    yield* this.prescriptions.export(listId, caller, {
      action: 'sync-export',
      render: (page) => page.flatMap(linesOf),
    });
    // A list that was purged meanwhile ends early, and that must not pass for the whole of it.
    if (((await this.repository.byId(listId))?.expires_at ?? 0) <= Date.now())
      throw new Error('The list was deleted during its export.');
    if (missing + outdated > 0)
      yield Buffer.from(`${JSON.stringify(operationOutcome([shortfall(missing, outdated)]))}\n`);
  }
}

function shortfall(missing: number, outdated: number): Issue {
  const message =
    `Patients missing from this export, for want of a recent complete answer: ${missing}. ` +
    `Patients given from an earlier run, because their latest fetch failed: ${outdated}.`;
  return { severity: 'warning', code: 'incomplete', message };
}
