import { sql } from 'kysely';
import { AuditLog } from '../../src/audit/audit-log.js';
import { ChainRepository } from '../../src/audit/chain/chain.repository.js';
import { EntriesRepository } from '../../src/audit/chain/entries.repository.js';
import { verifyLog as verify } from '../../src/audit/chain/verify.js';
import { shortReference } from '../../src/audit/entry.js';
import { RecordsRepository } from '../../src/audit/reading/records.repository.js';
import { loadSettings } from '../../src/settings/load.js';
import { openStorage } from '../../src/storage/storage.js';
import { cleanUp } from './cleanup.js';

/** A writer with a chain of its own, as each process has. */
export const writerOn = (storage) => new AuditLog(new ChainRepository(storage));

export const verifyLog = (storage, known) =>
  verify({ chains: new ChainRepository(storage), entries: new EntriesRepository(storage) }, known);

/** Each with the bare ids of its `prescriptions`. */
export async function recordsOf(storage, filter = {}) {
  const repository = new RecordsRepository(storage);
  const records = [];
  for await (const page of repository.all(filter, await repository.rangeOf(filter)))
    records.push(...page);
  return records.map((each) => ({ ...each, prescriptions: each.references?.map(shortReference) }));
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
