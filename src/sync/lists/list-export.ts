import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../../access/context.js';
import type { Origin } from '../../audit/record.js';
import { Failure } from '../../failures/failure.js';
import { type Issue, operationOutcome } from '../../fhir/outcome.js';
import { issuesOf } from '../../prescriptions/answer.js';
import { Prescriptions } from '../../prescriptions/prescriptions.service.js';
import { Snapshots } from '../../prescriptions/sources/snapshots.js';
import { Storage } from '../../storage/storage.js';
import { Lists } from './lists.repository.js';
import { countMembers } from './members.repository.js';

export interface Export {
  /** When the oldest of its answers was fetched. */
  fetchedAt: number;
  lines: AsyncGenerator<Buffer>;
}

const NEWLINE = Buffer.from('\n');

/** A list's prescriptions as FHIR NDJSON, from its snapshots. */
@Injectable()
export class ListExport {
  constructor(
    private readonly storage: Storage,
    private readonly lists: Lists,
    private readonly snapshots: Snapshots,
    private readonly prescriptions: Prescriptions,
  ) {}

  async open(
    name: string,
    hasWarnings: boolean,
    context: AccessContext,
    origin: Origin,
  ): Promise<Export> {
    const { db } = this.storage;
    const list = await this.lists.getOwn(context, name);
    if (!this.snapshots.areKept) {
      throw new Failure('conflict', 'There is nothing to export, because sync.snapshotHours is 0.');
    }
    const { oldest } = await db
      .selectFrom('sync_patients')
      .select(({ fn }) => fn.min<number | null>('fetched_at').as('oldest'))
      .where('list_id', '=', list.id)
      .where('fetched_at', '>=', this.snapshots.oldestKept)
      .executeTakeFirstOrThrow();
    if (oldest === null && (await countMembers(db, list.id)).patientCount > 0) {
      throw new Failure(
        'conflict',
        "No recent run has fetched the list's patients. Start one first.",
      );
    }
    await this.lists.record('sync-export', list, origin, context);
    return {
      fetchedAt: oldest ?? Date.now(),
      lines: this.lines(list.id, hasWarnings, context, origin),
    };
  }

  private async *lines(
    listId: string,
    hasWarnings: boolean,
    context: AccessContext,
    origin: Origin,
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
        for (const { json } of answer.prescriptions) lines.push(json, NEWLINE);
        const issues = hasWarnings ? issuesOf(answer, answer.prescriptions) : [];
        if (issues.length > 0) lines.push(outcomeLine(issues));
      }
      if (lines.length > 0) yield Buffer.concat(lines);
    }
    // A list that was purged meanwhile ends early, and that must not pass for the whole of it.
    await this.storage.db
      .selectFrom('sync_lists')
      .select('id')
      .where('id', '=', listId)
      .where('expires_at', '>', Date.now())
      .executeTakeFirstOrThrow();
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
