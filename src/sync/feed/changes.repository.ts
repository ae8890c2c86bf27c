import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../../access/context.js';
import { AuditLog } from '../../audit/audit-log.js';
import type { Origin, AuditEntry } from '../../audit/record.js';
import type { FeedPage } from '../../client/types.js';
import { Storage } from '../../storage/storage.js';
import type { Change } from './changes.js';
import { checkCursor, cursorAt, parseCursor } from './cursor.js';
import { Lists } from '../lists/lists.repository.js';
import { countMembers } from '../lists/members.repository.js';

export function changePlace(listId: string, seq: number): string {
  return `change ${listId} ${seq}`;
}

/** A list's changes, in the order in which they were found. */
@Injectable()
export class Feed {
  constructor(
    private readonly storage: Storage,
    private readonly lists: Lists,
    private readonly audit: AuditLog,
  ) {}

  async read(
    name: string,
    page: { after?: string; limit: number },
    context: AccessContext,
    origin: Origin,
  ): Promise<FeedPage> {
    const { db, keys } = this.storage;
    const list = await this.lists.getOwn(context, name);
    const cursor = page.after === undefined ? undefined : parseCursor(page.after);
    const position = cursor?.seq ?? list.purged_through;
    const rows = await db
      .selectFrom('sync_changes')
      .selectAll()
      .where('list_id', '=', list.id)
      .where('seq', '>', position)
      .where('seq', '<=', list.last_change)
      .orderBy('seq')
      .limit(page.limit + 1)
      .execute();
    // Checked after the reading, against the list as it then is: retention may have removed changes meanwhile.
    if (cursor) await checkCursor(db, cursor, await this.lists.getOwn(context, name));

    const served = rows.slice(0, page.limit);
    const changes = served.map(({ seq, at, change }) => ({
      ...(JSON.parse(keys.open(change, changePlace(list.id, seq))) as Change),
      at: new Date(at).toISOString(),
    }));
    const { pendingCount, failingCount } = await countMembers(db, list.id);
    await this.audit.record(entriesOf(changes, name, context), origin, 'database', 'success');
    const hasMore = rows.length > served.length;
    return {
      changes,
      next: await cursorAt(
        db,
        list.id,
        hasMore ? (served.at(-1)?.seq ?? position) : list.last_change,
      ),
      hasMore,
      pendingCount,
      failingCount,
    };
  }
}

function entriesOf(
  changes: readonly Change[],
  list: string,
  { client, values }: AccessContext,
): AuditEntry[] {
  const use: AuditEntry = { action: 'sync-changes', client, context: values, query: { list } };
  const ids = new Map<string, Set<string>>();
  for (const { patient, id } of changes)
    ids.set(patient, (ids.get(patient) ?? new Set<string>()).add(id));
  return ids.size === 0
    ? [use]
    : [...ids].map(([patient, shown]) => ({ ...use, patient, prescriptions: [...shown] }));
}
