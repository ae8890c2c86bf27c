import type { Generated, Kysely } from 'kysely';

/** Encrypted by the keyring. */
type Sealed = string;
/** A keyed hash, by which a row is found without storing what it stands for. */
type Hashed = string;
/** Epoch milliseconds. */
type Time = number;

/** A row of a chain in the audit log: a record, or a seal over other chains' heads. */
export interface ChainRow {
  /** The chain's number, and the entry's place in it. */
  seq: number;
  at: Time;
  patient_hash: Uint8Array | null;
  user_hash: Uint8Array | null;
  /** Null in a seal, as are the other columns of text. */
  request_id: string | null;
  address: string | null;
  client: string | null;
  organization: string | null;
  source: string | null;
  outcome: string | null;
  /** Compressed, and then encrypted. */
  details: Uint8Array;
  mac: Uint8Array;
}

/** A record of the single chain that formats 1 and 2 wrote. */
export interface LegacyAuditRow {
  seq: number;
  at: Time;
  request_id: string;
  address: string | null;
  client: string | null;
  organization: string | null;
  patient_hash: Hashed | null;
  source: string;
  outcome: string;
  details: Sealed;
  mac: string;
}

export interface ListRow {
  id: string;
  client: string;
  name: string;
  context: Sealed;
  schedule: string | null;
  time_zone: string;
  webhook: string | null;
  expires_at: Time;
  next_run_at: Time | null;
  /** Positions in the list's feed: its end, its expired part, and what webhooks have told of. */
  last_change: number;
  purged_through: number;
  notified_through: number;
  /** The feed holds every change that was found after this. */
  changes_since: Time;
  /** The latest bulk export's `transactionTime`. A change that it lacks is dated later, whatever a clock says. */
  exported_at: Time;
  /** When a patient was last dropped from it, dated likewise. */
  dropped_at: Time;
}

export type RunState = 'queued' | 'running' | 'succeeded' | 'partial' | 'failed';

export interface RunRow {
  id: string;
  list_id: string;
  state: RunState;
  /** The scheduled time that it stands for. Null when it was asked for. */
  tick: Time | null;
  total: number;
  done: number;
  failed: number;
  /** The latest failure, in our own words. */
  error: string | null;
  created_at: Time;
  /** When a patient last succeeded. */
  updated_at: Time;
  finished_at: Time | null;
}

/** Calls in a row that Kanta has not answered. An answer deletes the row. */
export interface OutageRow {
  /** A run's id, or `all` for the calls of all runs. */
  scope: string;
  first_run: string;
  failures: number;
  cause: string;
  /** 1 if a patient's data may have caused the latest failure. */
  may_be_of_query: number;
  /** The latest failure, or the start of a later probe. */
  last_at: Time;
  /** By Kanta's Retry-After. */
  retry_at: Time;
  paused_at: Time | null;
}

/** A Bulk Data export. It holds no prescriptions: its files are read from the snapshots. */
export interface ExportRow {
  id: string;
  list_id: string;
  /** The run that was under way at the kick-off, whose end it waits for. */
  run_id: string | null;
  state: 'pending' | 'complete' | 'outdated' | 'failed';
  /** Counts the stored steps, so that one which two replicas have taken counts once. */
  step: number;
  /** When it was last worked on. */
  turn_at: Time;
  /** It expires as a snapshot of this time does. */
  dated_from: Time;
  details: Sealed;
}

export interface Tables {
  schema_version: { version: number };
  storage_keys: { id: number; purpose: string; wrapped: Sealed };
  audit_entries: ChainRow;
  audit_log: LegacyAuditRow;
  /** Finds audit_log's records by user. It is filled in the background, in the order of `seq`. */
  audit_log_users: { seq: number; user_hash: Uint8Array | null };
  /** One row, which is rewritten to see whether the database takes writes. */
  write_probe: { filler: Uint8Array };
  /** The last entry that retention has removed, from which the log goes on. */
  audit_anchor: { seq: number; mac: string; signature: string };
  /** What Kanta has lately answered or refused, by which every process knows what is outdated. */
  observations: {
    seq: Generated<number>;
    at: Time;
    patient_hash: Hashed | null;
    role_hash: Hashed;
    details: Sealed;
  };
  /** One row: the number of the newest observation, which may have been trimmed away. */
  observation_head: {
    head: number;
    /** Before this, Kanta has asked not to be called. */
    retry_after: Time;
  };
  sync_lists: ListRow;
  /** A list's new patients, until they have all been written to sync_patients. */
  sync_imports: { list_id: string; id: string; patients: Sealed };
  sync_patients: {
    list_id: string;
    patient_hash: Hashed;
    code: Sealed;
    /** What change detection needs of the last complete answer. */
    fingerprints: Sealed | null;
    fetched_at: Time | null;
    /** Why the latest attempt failed. Null when it did not. */
    failure: string | null;
    /** Not before the `transactionTime` of the latest bulk export that left the patient out. */
    omitted_at: Time | null;
  };
  sync_snapshots: {
    list_id: string;
    patient_hash: Hashed;
    context_hash: Hashed;
    fetched_at: Time;
    /** Only the observations that are numbered after this can supersede it. */
    observed_through: number;
    answer: Sealed;
  };
  sync_runs: RunRow;
  sync_batches: {
    run_id: string;
    number: number;
    patient_hashes: string;
    /** The end of a worker's lease. */
    available_at: Generated<Time>;
    /** How many calls for exactly these patients Kanta has not answered. */
    failures: Generated<number>;
  };
  sync_outages: OutageRow;
  sync_changes: { list_id: string; seq: number; patient_hash: Hashed; at: Time; change: Sealed };
  /** The last change of each group that was stored together, and the token that cursors into it carry. */
  sync_checkpoints: { list_id: string; seq: number; token: string };
  /** The names whose lists were exported and have ended. A new list of that name cannot go on from those exports. */
  sync_former_lists: { name_hash: Hashed; ended_at: Time };
  sync_exports: ExportRow;
  /** The patients whom an export's error file tells of. */
  sync_export_omissions: {
    export_id: string;
    list_id: string;
    patient_hash: Hashed;
    cause: string;
  };
  webhook_outbox: {
    id: string;
    list_id: string;
    destination: string;
    payload: string;
    attempts: number;
    next_attempt_at: Time;
  };
}

export type SnapshotRow = Tables['sync_snapshots'];

/** The place that `sync_patients.code` is sealed for. */
export function patientPlace(listId: string, patientHash: string): string {
  return `patient ${listId} ${patientHash}`;
}

/** The database, or a transaction in it. */
export type Db = Kysely<Tables>;
export type Dialect = 'sqlite' | 'postgres';
