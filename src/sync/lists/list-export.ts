import { Injectable } from '@nestjs/common';
import type { UserCaller } from '../../access/caller.js';
import { Failure } from '../../failures/failure.js';
import { type Issue, operationOutcome } from '../../fhir/outcome.js';
import { issuesOf } from '../../prescriptions/answer.js';
import { ageOf } from '../../prescriptions/freshness.js';
import { PrescriptionsService } from '../../prescriptions/prescriptions.service.js';
import { Lists } from './lists.js';
import { ListsRepository } from './lists.repository.js';
import { MembersRepository } from './members.repository.js';

export interface Export {
  /** Of the oldest of its answers. */
  ageSeconds: number;
  lines: AsyncGenerator<Buffer>;
}

const NEWLINE = Buffer.from('\n');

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
    const { oldestSnapshot } = this.prescriptions;
    if (oldestSnapshot === undefined) {
      throw new Failure('conflict', 'There is nothing to export, because sync.snapshotHours is 0.');
    }
    const oldest = await this.members.oldestFetchSince(list.id, oldestSnapshot);
    if (oldest === null && (await this.members.count(list.id)).patientCount > 0) {
      throw new Failure(
        'conflict',
        "No recent run has fetched the list's patients. Start one first.",
      );
    }
    await this.lists.record('sync-export', name, caller);
    return {
      ageSeconds: oldest === null ? 0 : Math.floor(ageOf({ fetchedAt: oldest })),
      lines: this.lines(list.id, hasWarnings, caller),
    };
  }

  private async *lines(
    listId: string,
    hasWarnings: boolean,
    { context, origin }: UserCaller,
  ): AsyncGenerator<Buffer> {
    let missing = 0;
    let outdated = 0;
    for await (const page of this.prescriptions.export(listId, context, origin)) {
      const lines: Buffer[] = [];
      for (const { answer, hasFailed } of page) {
        if (!answer) {
          missing += 1;
          continue;
        }
        if (hasFailed) outdated += 1;
        for (const { json } of answer.resources) lines.push(json, NEWLINE);
        const issues = hasWarnings ? issuesOf(answer, answer.resources) : [];
        if (issues.length > 0) lines.push(outcomeLine(issues));
      }
      if (lines.length > 0) yield Buffer.concat(lines);
    }
    // A list that was purged meanwhile ends early, and that must not pass for the whole of it.
    if (((await this.repository.byId(listId))?.expires_at ?? 0) <= Date.now())
      throw new Error('The list was deleted during its export.');
    if (missing + outdated > 0) yield outcomeLine([shortfall(missing, outdated)]);
  }
}

function shortfall(missing: number, outdated: number): Issue {
  const message =
    `Patients missing from this export, for want of a recent complete answer: ${missing}. ` +
    `Patients given from an earlier run, because their latest fetch failed: ${outdated}.`;
  return { severity: 'warning', code: 'incomplete', message };
}

function outcomeLine(issues: readonly Issue[]): Buffer {
  return Buffer.from(`${JSON.stringify(operationOutcome(issues))}\n`);
}
