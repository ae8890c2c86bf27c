import { Socket } from 'node:net';
import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { StorageFailure } from './error.js';

const READ_ONLY = '25006';
/** A frozen replica's transaction holds its locks no longer than this. */
const IDLE_IN_TRANSACTION_SECONDS = 10;

export interface PoolLimits {
  connections: number;
  statementSeconds: number;
}

interface Session {
  /** Connections from before the latest sign of a failover are not used again. */
  generation: number;
  begin: string;
}

export function postgresDialect(url: string, limits: PoolLimits): Dialect {
  const pool = openPool(url, limits);
  const sessions = new WeakMap<pg.PoolClient, Session>();
  let generation = 0;

  const connect = async (): Promise<PostgresPoolClient> => {
    const client = await borrow(pool, url);
    const session = sessions.get(client) ?? {
      generation,
      begin: await startSession(client, limits),
    };
    sessions.set(client, session);
    const release = (): void => client.release(session.generation < generation);
    if (session.generation < generation) {
      release();
      return connect();
    }
    const query = (sql: string, values: unknown[]): Promise<unknown> =>
      client.query(sql === 'begin' ? session.begin : sql, values).catch((error: unknown) => {
        // The other connections lead to the same server, and the pool would keep them for good.
        if (isOfLostServer(error) && session.generation === generation) generation += 1;
        fail(error);
      });
    return { query, release } as unknown as PostgresPoolClient;
  };
  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}

/** The driver reads the URL and its files for each new connection, and throws before it has a promise. */
async function borrow(pool: pg.Pool, url: string): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    fail(faultOfUrl(url, error) ?? error);
  }
}

function faultOfUrl(url: string, error: unknown): { code: string } | undefined {
  if (/^[^/]*\/\/([^/]*@)?[^@/?]*,[^@]*$|[?&]host=[^&]*,/.test(url))
    return { code: 'SEVERAL_HOSTS' };
  const { path, code } = error as NodeJS.ErrnoException;
  const parameters = new URLSearchParams(url.slice(url.indexOf('?') + 1));
  const file = ['sslrootcert', 'sslcert', 'sslkey'].find((name) => parameters.get(name) === path);
  if (file) return { code: `TLS_FILE_${file}` };
  // Node does not say which file was a folder.
  return code === 'EISDIR' ? { code: 'TLS_FILE_certificate' } : undefined;
}

function openPool(url: string, { connections, statementSeconds }: PoolLimits): pg.Pool {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'kanta-adapter',
    max: connections,
    connectionTimeoutMillis: 3000,
    idleTimeoutMillis: Math.min(10, statementSeconds) * 1000,
    types,
    // A connection that the network has lost would otherwise hold its query for many minutes.
    stream: () => {
      const socket = new Socket();
      return socket.setTimeout((statementSeconds + 2) * 1000, () => socket.destroy());
    },
  });
  // A lost connection also fails its query, which is where it is handled.
  const ignore = (): void => undefined;
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

/** Refuses a standby, whose data may be behind. Gives the statement that begins a transaction. */
async function startSession(client: pg.PoolClient, limits: PoolLimits): Promise<string> {
  const settings = (scope: string): string => `
    set ${scope} synchronous_commit = on;
    set ${scope} statement_timeout = '${limits.statementSeconds}s';
    set ${scope} idle_in_transaction_session_timeout = '${IDLE_IN_TRANSACTION_SECONDS}s'`;
  try {
    const { rows } = await client.query<{ pid: number; read_only: string }>(
      `select pg_backend_pid() as pid, current_setting('transaction_read_only') as read_only`,
    );
    if (rows[0]?.read_only !== 'off') throw Object.assign(new Error(), { code: READ_ONLY });
    // A pooler such as PgBouncer makes up a process id, and may give each transaction another session.
    const isPooled = rows[0].pid !== (client as { processID?: number }).processID;
    if (isPooled) return `begin; ${settings('local')}`;
    await client.query(settings('session'));
    return 'begin';
  } catch (error) {
    client.release(true);
    fail(error);
  }
}

/** It has turned read-only, is shutting down, or did not answer at all. */
function isOfLostServer(error: unknown): boolean {
  const code = error instanceof pg.DatabaseError ? error.code : undefined;
  return code === undefined || code === READ_ONLY || code.startsWith('57P');
}

function fail(error: unknown): never {
  throw new StorageFailure(error);
}
