import type { Keyring } from '../storage/keyring.js';
import type { LegacyAuditRow } from '../storage/schema.js';
import { type AuditRecord, recordOf, type StoredEntry, userHashOf } from './entry.js';

// Formats 1 and 2 wrote one chain, to audit_log. It is never rewritten, so its ids and heads stand
// until retention has removed it.

export function legacyMacOf(row: LegacyAuditRow, previousMac: string, keys: Keyring): string {
  const request = [row.seq, row.at, row.request_id, row.address, row.client, row.organization];
  const fields = [...request, row.patient_hash, row.source, row.outcome];
  return keys.sign(previousMac + JSON.stringify(fields) + row.details);
}

export function openLegacyRecord(row: LegacyAuditRow, keys: Keyring): AuditRecord {
  return recordOf(
    row,
    JSON.parse(keys.open(row.details, `audit ${row.patient_hash ?? ''}`)) as StoredEntry,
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
