import { badField, Failure } from '../../failures/failure.js';
import type { ListRow } from '../../storage/schema.js';

// After a backup is restored, new changes take the numbers of those that were lost. So each group of
// changes has a checkpoint with a random token, and a cursor carries the token of its own place.
// The feed's start, and changes from format 1, have an empty token.

/** The place after change number `seq` of one list. It holds no patient data. */
export interface Cursor {
  listId: string;
  seq: number;
  token: string;
}

export function cursorText({ listId, seq, token }: Cursor): string {
  return Buffer.from(`${listId} ${seq} ${token}`.trim()).toString('base64url');
}

export function parseCursor(text: string): Cursor {
  const plain = Buffer.from(text, 'base64url').toString();
  const [, listId, digits, token = ''] =
    /^([0-9a-f-]{36}) (\d{1,15})(?: ([\w-]{12}))?$/.exec(plain) ?? [];
  const cursor = listId ? { listId, seq: Number(digits), token } : undefined;
  if (!cursor || cursorText(cursor) !== text) throw badField('after', 'is not a cursor');
  return cursor;
}

/** Refuses a cursor unless the list's feed holds every change since it was given. `stored` is that place now. */
export function checkCursor(
  { listId, seq, token }: Cursor,
  list: Pick<ListRow, 'id' | 'last_change' | 'purged_through'>,
  stored: Cursor,
): void {
  if (listId !== list.id)
    throw expired('it is of another list, or of this one before it started anew');
  if (seq < list.purged_through) throw expired('changes after it are no longer kept');
  if (seq > list.last_change || token !== stored.token)
    throw expired('the database has been restored from a backup that is older than it');
}

function expired(cause: string): Failure {
  const remedy = "Read the list's patients afresh, then follow the feed without a cursor.";
  return new Failure('gone', `The cursor has expired: ${cause}. ${remedy}`, { field: 'after' });
}
