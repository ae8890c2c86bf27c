import type { StatedUser } from '../access/context.js';
import type { FailureKind } from '../failures/failure.js';
import type { Keyring } from '../storage/keyring.js';
import type { ChainRow, LegacyAuditRow } from '../storage/schema.js';
import { pack, unpack } from './packing.js';

export type Action =
  | 'operation'
  | 'search'
  | 'read'
  | 'summary'
  | 'medicines'
  | 'sync-fetch'
  | 'sync-changes'
  | 'sync-export'
  | 'sync-run'
  | 'list-read'
  | 'list-write'
  | 'list-delete'
  | 'audit-read';

/** Who used whose data, and which. A refusal has only what was known by then. */
export interface AuditEntry {
  action: Action;
  client?: string;
  context?: StatedUser;
  patient?: string;
  /** The ids of the prescriptions shown. */
  prescriptions?: string[];
  /** What was asked besides the patient, such as Kanta's parameters or a list's name. */
  query?: object;
  kantaRequestIds?: string[];
}

export type Source = 'kanta' | 'cache' | 'snapshot' | 'database' | 'none';
export type Outcome = 'success' | 'stale' | 'incomplete' | FailureKind;

/** The request that a use belongs to. */
export interface Origin {
  requestId: string;
  address?: string;
}

export interface AuditRecord extends AuditEntry, Origin {
  seq: number;
  at: number;
  source: Source;
  outcome: Outcome;
}

export type EntryColumns = Pick<
  ChainRow,
  'client' | 'organization' | 'patient_hash' | 'user_hash' | 'details'
>;

/** With its length byte, this fills two of the eight-byte steps that PostgreSQL's indexes grow by. */
const HASH_BYTES = 15;

export function lookupHash(kind: 'patient' | 'user', id: string, keys: Keyring): Buffer {
  return keys.hashBytes(`audit ${kind} ${id}`).subarray(0, HASH_BYTES);
}

export function userHashOf({ context }: AuditEntry, keys: Keyring): Buffer | null {
  return context ? lookupHash('user', context.userId, keys) : null;
}

export function columnsOfEntry(use: AuditEntry, keys: Keyring): EntryColumns {
  const patient = use.patient === undefined ? null : lookupHash('patient', use.patient, keys);
  const hashes = { patient_hash: patient, user_hash: userHashOf(use, keys) };
  return {
    client: use.client ?? null,
    organization: use.context?.organizationId ?? null,
    ...hashes,
    details: pack(use, placeOf(hashes), keys),
  };
}

export function openRecord(row: ChainRow, keys: Keyring): AuditRecord {
  return recordOf(row, unpack(row.details, placeOf(row), keys) as AuditEntry);
}

export function recordOf(row: ChainRow | LegacyAuditRow, use: AuditEntry): AuditRecord {
  return {
    ...use,
    seq: row.seq,
    at: row.at,
    requestId: row.request_id ?? '',
    address: row.address ?? undefined,
    source: row.source as Source,
    outcome: row.outcome as Outcome,
  };
}

/** A record opens only under its own patient and user, so no search can show it for another. */
function placeOf(row: Pick<ChainRow, 'patient_hash' | 'user_hash'>): string {
  return `audit ${row.patient_hash?.join() ?? ''} ${row.user_hash?.join() ?? ''}`;
}
