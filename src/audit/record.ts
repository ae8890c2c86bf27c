import type { StatedUser } from '../access/context.js';
import type { FailureKind } from '../failures/failure.js';
import type { Keyring } from '../storage/keyring.js';
import type { AuditRow } from '../storage/schema.js';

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
export interface Use {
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

export interface AuditRecord extends Use, Origin {
  seq: number;
  at: number;
  source: Source;
  outcome: Outcome;
}

export type UseColumns = Pick<AuditRow, 'client' | 'organization' | 'patient_hash' | 'details'>;

export function sealUse(use: Use, keys: Keyring): UseColumns {
  const patientHash = use.patient === undefined ? null : keys.hash(use.patient);
  return {
    client: use.client ?? null,
    organization: use.context?.organizationId ?? null,
    patient_hash: patientHash,
    details: keys.seal(JSON.stringify(use), `audit ${patientHash ?? ''}`),
  };
}

export function openRecord(row: AuditRow, keys: Keyring): AuditRecord {
  return {
    ...(JSON.parse(keys.open(row.details, `audit ${row.patient_hash ?? ''}`)) as Use),
    seq: row.seq,
    at: row.at,
    requestId: row.request_id,
    address: row.address ?? undefined,
    source: row.source as Source,
    outcome: row.outcome as Outcome,
  };
}
