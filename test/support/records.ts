import { sql } from 'kysely';
import { allRecords, rangeOf } from '../../src/audit/reading/search.js';
import { loadSettings } from '../../src/settings/load.js';
import { openStorage } from '../../src/storage/storage.js';
import { cleanUp } from './cleanup.js';

export async function recordsOf(storage, filter = {}) {
  const records = [];
  for await (const page of allRecords(storage, filter, await rangeOf(storage, filter)))
    records.push(...page);
  return records;
}

/** Opens a database by its storage settings, or by a settings file. */
export async function open(settings) {
  const storage = await openStorage(
    typeof settings === 'string' ? loadSettings(settings, {}).storage : settings,
  );
  cleanUp(() => storage.close());
  return storage;
}

/** Changes the log as a database's administrator could, past its guards. */
export async function tamper({ db, dialect }, statement) {
  const guards = ['audit_log', 'audit_entries'].flatMap((table) =>
    dialect === 'sqlite'
      ? [`${table}_no_update`, `${table}_no_delete`]
      : [`${table}_no_change on ${table}`],
  );
  for (const guard of guards) await sql.raw(`drop trigger if exists ${guard}`).execute(db);
  await (typeof statement === 'string' ? sql.raw(statement).execute(db) : statement.execute());
}
