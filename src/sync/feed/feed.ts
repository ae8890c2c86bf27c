import { Injectable } from '@nestjs/common';
import type { UserCaller } from '../../access/caller.js';
import type { AccessContext } from '../../access/context.js';
import { AuditService } from '../../audit/audit.service.js';
import type { AuditEntry } from '../../audit/entry.js';
import type { ChangesQueryDto, FeedPage } from '../../dto/sync.dto.js';
import { Lists } from '../lists/lists.js';
import { MembersRepository } from '../lists/members.repository.js';
import type { Change } from './changes.js';
import { ChangesRepository } from './changes.repository.js';
import { checkCursor, cursorText, parseCursor } from './cursor.js';

/** A list's changes, in the order in which they were found. */
@Injectable()
export class Feed {
  constructor(
    private readonly changes: ChangesRepository,
    private readonly members: MembersRepository,
    private readonly lists: Lists,
    private readonly audit: AuditService,
  ) {}

  async read(
    { context, origin }: UserCaller,
    name: string,
    { after, limit }: ChangesQueryDto,
  ): Promise<FeedPage> {
    const list = await this.lists.getOwn(context, name);
    const cursor = after === undefined ? undefined : parseCursor(after);
    const position = cursor?.seq ?? list.purged_through;
    const { changes, through, hasMore } = await this.changes.after(list, position, limit);
    // Checked after the reading, against the list as it then is: retention may have removed changes meanwhile.
    if (cursor) {
      const now = await this.lists.getOwn(context, name);
      checkCursor(cursor, now, await this.changes.cursorAt(now.id, cursor.seq));
    }
    const { pendingCount, failingCount } = await this.members.count(list.id);
    await this.audit.record(entriesOf(changes, name, context), origin, 'database', 'success');
    const next = cursorText(await this.changes.cursorAt(list.id, through));
    return { changes, next, hasMore, pendingCount, failingCount };
  }
}

function entriesOf(
  changes: readonly Change[],
  list: string,
  { client, values }: AccessContext,
): AuditEntry[] {
  const entry: AuditEntry = { action: 'sync-changes', client, context: values, query: { list } };
  const references = new Map<string, Set<string>>();
  for (const { patient, id } of changes)
    references.set(
      patient,
      (references.get(patient) ?? new Set<string>()).add(`MedicationRequest/${id}`),
    );
  return references.size === 0
    ? [entry]
    : [...references].map(([patient, shown]) => ({ ...entry, patient, references: [...shown] }));
}
