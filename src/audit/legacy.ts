import { Failure } from '../failures/failure.js';
import type { Keyring } from '../storage/keyring.js';
import type { Db, LegacyAuditRow } from '../storage/schema.js';
import type { Storage } from '../storage/storage.js';
import { type AuditRecord, recordOf, type AuditEntry, userHashOf } from './record.js';

// Formats 1 and 2 wrote one chain, to audit_log. It is never rewritten, so its ids and heads stand
// until retention has removed it.

const INDEXED_AT_ONCE = 500;

export function legacyMacOf(row: LegacyAuditRow, previousMac: string, keys: Keyring): string {
  const { seq, at, request_id, address, client, organization, patient_hash, source, outcome } = row;
  const fields = [
    seq,
    at,
    request_id,
    address,
    client,
    organization,
    patient_hash,
    source,
    outcome,
  ];
  return keys.sign(previousMac + JSON.stringify(fields) + row.details);
}

export function openLegacyRecord(row: LegacyAuditRow, keys: Keyring): AuditRecord {
  return recordOf(
    row,
    JSON.parse(keys.open(row.details, `audit ${row.patient_hash ?? ''}`)) as AuditEntry,
  );
}

/** A record that does not open is nobody's. `audit verify` tells of it. */
export function legacyUserHash(row: LegacyAuditRow, keys: Keyring): Buffer | null {
  try {
    return userHashOf(openLegacyRecord(row, keys), keys);
  } catch {
    return null;
  }
}

export async function usersIndexedThrough(db: Db): Promise<number> {
  const last = db.selectFrom('audit_log_users').select('seq').orderBy('seq', 'desc').limit(1);
  return (await last.executeTakeFirst())?.seq ?? 0;
}

const stepsUnderWay = new WeakMap<Storage, Promise<boolean>>();

/** One short step, which any number of processes may take at once. Tells whether there may be more. */
export function indexLegacyUsers(storage: Storage): Promise<boolean> {
  const step =
    stepsUnderWay.get(storage) ?? indexSome(storage).finally(() => stepsUnderWay.delete(storage));
  stepsUnderWay.set(storage, step);
  return step;
}

/** A search by user before this would miss records, and look whole. */
export async function untilLegacyUsersIndexed(storage: Storage, patienceMs: number): Promise<void> {
  const deadline = Date.now() + patienceMs;
  while (await indexLegacyUsers(storage)) {
    if (Date.now() < deadline) continue;
    const seq = await usersIndexedThrough(storage.db);
    const message = `The records from before the upgrade are indexed by user only up to record ${seq} so far.`;
    throw new Failure('unavailable', message, { retryAfterSeconds: 30 });
  }
}

async function indexSome({ db, keys }: Storage): Promise<boolean> {
  const rows = await db
    .selectFrom('audit_log')
    .selectAll()
    .where('seq', '>', await usersIndexedThrough(db))
    .orderBy('seq')
    .limit(INDEXED_AT_ONCE)
    .execute();
  if (rows.length === 0) return false;
  await db
    .insertInto('audit_log_users')
    .values(rows.map((row) => ({ seq: row.seq, user_hash: legacyUserHash(row, keys) })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return true;
}
