import { sql } from 'kysely';
import { SetupError } from '../failures/command.js';
import type { Db, Dialect } from './schema.js';

/** Format N is the first N of these. A released one is never edited: add another. */
const MIGRATIONS: readonly ((dialect: Dialect) => string[])[] = [
  (dialect) => [
    `create table storage_keys (
      id integer primary key, purpose text not null, wrapped text not null)`,

    // In SQLite, `integer` has 64 bits and spares the key an index of its own.
    `create table audit_log (
      seq ${dialect === 'sqlite' ? 'integer' : 'bigint'} primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null)`,
    `create index audit_log_by_patient on audit_log (patient_hash, seq)`,
    `create index audit_log_by_time on audit_log (at)`,
    `create table audit_anchor (
      seq bigint primary key, mac text not null, signature text not null)`,
    ...APPEND_ONLY[dialect],

    `create table sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name))`,
    `create table sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null)`,
    `create table sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash))`,
    `create table sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade)`,
    `create index sync_snapshots_by_time on sync_snapshots (fetched_at)`,
    `create table sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade)`,
    `create index sync_changes_by_patient on sync_changes (patient_hash, list_id)`,
    `create index sync_changes_by_time on sync_changes (at)`,
    `create table sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint)`,
    `create index sync_runs_by_list on sync_runs (list_id, created_at)`,
    `create unique index sync_runs_one_at_a_time on sync_runs (list_id) where finished_at is null`,
    `create table sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0,
      primary key (run_id, number))`,
    `create index sync_batches_in_turn on sync_batches (number)`,
    `create table webhook_outbox (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      destination text not null, payload text not null, attempts integer not null,
      next_attempt_at bigint not null)`,
  ],

  (dialect) => [
    `create table observation_head (head bigint not null)`,
    `insert into observation_head values (0)`,
    ...OBSERVATIONS[dialect],
    `create index observations_by_patient on observations (patient_hash, seq)`,
    `alter table sync_snapshots add column observed_through bigint not null default 0`,

    `create table sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq))`,
    `insert into sync_checkpoints select id, last_change, '' from sync_lists where last_change > 0`,
  ],

  (dialect) => [
    ...auditChains(dialect),
    ...(dialect === 'postgres' ? OBSERVATIONS_NUMBERED_AT_COMMIT : []),
    `alter table observation_head add column retry_after bigint not null default 0`,
    `alter table sync_batches add column failures integer not null default 0`,
    `drop index sync_batches_in_turn`,
    `create table sync_outages (
      scope text primary key, first_run text not null, failures integer not null,
      cause text not null, may_be_of_query integer not null, last_at bigint not null,
      retry_at bigint not null, paused_at bigint)`,
  ],

  () => [
    `create table sync_exports (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      run_id text, state text not null, step integer not null, turn_at bigint not null,
      dated_from bigint not null, details text not null)`,
    `create table sync_export_omissions (
      export_id text not null references sync_exports on delete cascade, list_id text not null,
      patient_hash text not null, cause text not null, primary key (export_id, patient_hash),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade)`,
    `create index sync_export_omissions_by_patient on sync_export_omissions (patient_hash, list_id)`,
    `alter table sync_patients add column omitted_at bigint`,
    `alter table sync_lists add column exported_at bigint not null default 0`,
    `alter table sync_lists add column dropped_at bigint not null default 0`,
    `create table sync_former_lists (name_hash text primary key, ended_at bigint not null)`,
    `alter table sync_lists add column changes_since bigint not null default 0`,
    // The changes of earlier formats do not name the versions that they replaced.
    `update sync_lists set changes_since = ${Date.now()} where last_change > 0`,
  ],
];

const PAST_ANCHOR = 'old.seq > coalesce((select max(seq) from audit_anchor), 0)';

/** Part of format 1. It guards against accidents; the hash chain shows deliberate changes. */
const APPEND_ONLY: Record<Dialect, string[]> = {
  sqlite: [
    `create trigger audit_log_no_update before update on audit_log
      begin select raise(abort, 'the audit log is append-only'); end`,
    `create trigger audit_log_no_delete before delete on audit_log when ${PAST_ANCHOR}
      begin select raise(abort, 'the audit log is append-only'); end`,
  ],
  postgres: [
    `create function audit_log_guard() returns trigger language plpgsql as $$ begin
      if tg_op = 'DELETE' then if not ${PAST_ANCHOR} then return old; end if; end if;
      raise exception 'the audit log is append-only';
    end $$`,
    `create trigger audit_log_no_change before update or delete on audit_log
      for each row execute function audit_log_guard()`,
    `create trigger audit_log_no_truncate before truncate on audit_log
      execute function audit_log_guard()`,
  ],
};

const OBSERVATION_COLUMNS =
  'at bigint not null, patient_hash text, role_hash text not null, details text not null';

/** Part of format 2. Numbers have no gaps and follow the order of commits, so a reader misses none. */
const OBSERVATIONS: Record<Dialect, string[]> = {
  sqlite: [
    `create table observations (seq integer primary key autoincrement, ${OBSERVATION_COLUMNS})`,
    `create trigger observations_move_head after insert on observations
      begin update observation_head set head = new.seq; end`,
  ],
  // A sequence would give its numbers before the commit. The head's row lock lasts until it.
  postgres: [
    `create function next_observation() returns bigint language sql
      as 'update observation_head set head = head + 1 returning head'`,
    `create table observations (
      seq bigint primary key default next_observation(), ${OBSERVATION_COLUMNS})`,
  ],
};

/** Part of format 3. It neither reads nor rewrites audit_log, whatever that one's size. */
function auditChains(dialect: Dialect): string[] {
  const [number, bytes, strict] =
    dialect === 'sqlite' ? ['integer', 'blob', 'strict'] : ['bigint', 'bytea', ''];
  return [
    `create table audit_entries (
      seq ${number} primary key, at ${number} not null, patient_hash ${bytes}, user_hash ${bytes},
      request_id text, address text, client text, organization text, source text, outcome text,
      details ${bytes} not null, mac ${bytes} not null) ${strict}`,
    `create index audit_entries_by_time on audit_entries (at)`,
    `create index audit_entries_by_patient on audit_entries (patient_hash, at)
      where patient_hash is not null`,
    `create index audit_entries_by_user on audit_entries (user_hash, at)
      where user_hash is not null`,
    `create index audit_entries_openings on audit_entries (at, seq) where seq % 100000 = 0`,
    `create table audit_log_users (seq ${number} primary key, user_hash ${bytes}) ${strict}`,
    `create index audit_log_users_by_user on audit_log_users (user_hash, seq)`,
    `create table write_probe (filler ${bytes})`,
    `insert into write_probe values (null)`,
    ...AUDIT_CHAIN_GUARDS[dialect],
  ];
}

/** Part of format 3. An older replica that is left running must stop serving, or the numbers would meet. */
const AUDIT_CHAIN_GUARDS: Record<Dialect, string[]> = {
  sqlite: [
    `create trigger audit_entries_no_update before update on audit_entries
      begin select raise(abort, 'the audit log is append-only'); end`,
    `create trigger audit_entries_no_delete before delete on audit_entries when ${PAST_ANCHOR}
      begin select raise(abort, 'the audit log is append-only'); end`,
    `create trigger audit_log_closed before insert on audit_log
      when exists (select 1 from audit_entries)
      begin select raise(abort, 'a newer release has taken over'); end`,
  ],
  postgres: [
    `create trigger audit_entries_no_change before update or delete on audit_entries
      for each row execute function audit_log_guard()`,
    `create trigger audit_entries_no_truncate before truncate on audit_entries
      execute function audit_log_guard()`,
    `create function audit_log_closed() returns trigger language plpgsql as $$ begin
      if exists (select 1 from audit_entries) then raise 'a newer release has taken over'; end if;
      return null;
    end $$`,
    `create trigger audit_log_closed before insert on audit_log
      execute function audit_log_closed()`,
    // Behind a pooler, a statement outside a transaction has none of our session's settings.
    `create function commit_durably() returns trigger language plpgsql as $$ begin
      perform set_config('synchronous_commit', 'on', true);
      return null;
    end $$`,
    `create trigger audit_entries_durable before insert on audit_entries
      execute function commit_durably()`,
  ],
};

/**
 * Part of format 3. The head's row is locked only within the commit, where a frozen replica cannot
 * hold it. `execute` plans anew each time, since this table's size swings widely.
 */
const OBSERVATIONS_NUMBERED_AT_COMMIT = [
  `create sequence unnumbered_observations increment -1`,
  `alter table observations alter column seq set default nextval('unnumbered_observations')`,
  `create function number_observation() returns trigger language plpgsql as $$ begin
    execute 'update observations set seq = $1 where seq = $2' using next_observation(), new.seq;
    return null;
  end $$`,
  `create constraint trigger observations_numbered after insert on observations
    initially deferred for each row when (new.seq < 0) execute function number_observation()`,
];

export const FORMAT_VERSION = MIGRATIONS.length;

/** Brings the database to this release's format. The caller holds a transaction and the lock. */
export async function migrate(db: Db, dialect: Dialect, mayCreate: boolean): Promise<void> {
  await sql`create table if not exists schema_version (version integer primary key)`.execute(db);
  const applied = await db.selectFrom('schema_version').select('version').execute();
  const current = Math.max(0, ...applied.map(({ version }) => version));
  if (current === 0 && !mayCreate)
    throw new SetupError('storage.url: there is no database of ours there.');
  if (current > FORMAT_VERSION) {
    throw new SetupError(
      `The database has format ${current}, which is newer than this release's ${FORMAT_VERSION}. ` +
        'Run the newer release.',
    );
  }
  for (const [index, statements] of MIGRATIONS.entries()) {
    if (index < current) continue;
    for (const statement of statements(dialect)) await sql.raw(statement).execute(db);
    await db
      .insertInto('schema_version')
      .values({ version: index + 1 })
      .execute();
  }
}
