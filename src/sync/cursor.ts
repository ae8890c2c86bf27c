import { badField, Failure } from '../failures/failure.js';
import type { ListRow } from '../storage/schema.js';

/** The place after change number `seq` of one list. It holds no patient data. */
export function cursorAt(listId: string, seq: number): string {
  return Buffer.from(`${listId} ${seq}`).toString('base64url');
}

/** The number of the last change that the cursor's holder has seen. */
export function positionOf(
  cursor: string,
  list: Pick<ListRow, 'id' | 'last_change' | 'purged_through'>,
): number {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, listId = '', digits] = /^([0-9a-f-]{36}) (\d{1,15})$/.exec(text) ?? [];
  const seq = Number(digits);
  if (digits === undefined || cursorAt(listId, seq) !== cursor)
    throw badField('after', 'is not a cursor');
  // A cursor past the end comes from before a restored backup.
  if (listId !== list.id || seq > list.last_change)
    throw expired('it is of another list, or of this one before it started anew');
  if (seq < list.purged_through) throw expired('changes after it are no longer kept');
  return seq;
}

function expired(cause: string): Failure {
  const remedy = "Read the list's patients afresh, then follow the feed without a cursor.";
  return new Failure('gone', `The cursor has expired: ${cause}. ${remedy}`, { field: 'after' });
}
