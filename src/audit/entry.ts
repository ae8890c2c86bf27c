import type { Asked, Origin } from '../access/caller.js';
import type { StatedUser } from '../access/context.js';
import type { Failure, FailureKind } from '../failures/failure.js';
import type { Keyring } from '../storage/keyring.js';
import type { ChainRow, LegacyAuditRow } from '../storage/schema.js';
import { pack, unpack } from './packing.js';

export type Action =
  | 'operation'
  | 'search'
  | 'read'
  | 'summary'
  | 'medicines'
  | 'medication-list'
  | 'discontinued-medications'
  | 'medication-history'
  | 'raw-answer'
  | 'sync-fetch'
  | 'sync-changes'
  | 'sync-export'
  | 'sync-run'
  | 'list-read'
  | 'list-write'
  | 'list-delete'
  | 'audit-read'
  | 'group-read'
  | 'bulk-export'
  | 'bulk-cancel'
  | 'bulk-download';

/** Who used whose data, and which. A refusal has only what was known by then. */
export interface AuditEntry {
  action: Action;
  client?: string;
  context?: StatedUser;
  patient?: string;
  /** The resources that were shown, each as `Type/id`. */
  references?: string[];
  /** What was asked besides the patient, such as Kanta's parameters or a list's name. */
  query?: object;
  kantaRequestIds?: string[];
}

/** One entry for each patient who was asked for, or one alone if the request did not get so far. */
export function refusalEntries(
  who: Pick<AuditEntry, 'action' | 'client' | 'context'>,
  asked: Asked | undefined,
  { details: { kantaRequestIds } }: Failure,
): AuditEntry[] {
  const { patients = [], query } = asked ?? {};
  const entry = { ...who, query, kantaRequestIds };
  return patients.length > 0 ? patients.map((patient) => ({ ...entry, patient })) : [entry];
}

export type Source = 'kanta' | 'cache' | 'snapshot' | 'database' | 'none';
export type Outcome = 'success' | 'stale' | 'incomplete' | 'headers-only' | FailureKind;

/** As it is stored: `prescriptions` holds the references, in their short form. */
export type StoredEntry = Omit<AuditEntry, 'references'> & { prescriptions?: string[] };

const USUAL_TYPE = 'MedicationRequest/';

/** A prescription is named by its id alone, and any other resource with its type. */
export function shortReference(reference: string): string {
  return reference.startsWith(USUAL_TYPE) ? reference.slice(USUAL_TYPE.length) : reference;
}

/** An entry that has been written. */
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

export function columnsOfEntry(entry: AuditEntry, keys: Keyring): EntryColumns {
  const patient = entry.patient === undefined ? null : lookupHash('patient', entry.patient, keys);
  const hashes = { patient_hash: patient, user_hash: userHashOf(entry, keys) };
  const { references, query, kantaRequestIds, ...who } = entry;
  // In the order of the compression dictionary.
  const stored: StoredEntry = {
    ...who,
    prescriptions: references?.map(shortReference),
    query,
    kantaRequestIds,
  };
  return {
    client: entry.client ?? null,
    organization: entry.context?.organizationId ?? null,
    ...hashes,
    details: pack(stored, placeOf(hashes), keys),
  };
}

export function openRecord(row: ChainRow, keys: Keyring): AuditRecord {
  return recordOf(row, unpack(row.details, placeOf(row), keys) as StoredEntry);
}

export function recordOf(
  row: ChainRow | LegacyAuditRow,
  { prescriptions, ...entry }: StoredEntry,
): AuditRecord {
  return {
    ...entry,
    references: prescriptions?.map((short) => (short.includes('/') ? short : USUAL_TYPE + short)),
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
