import { Socket } from 'node:net';
import { type Dialect, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { StorageFailure } from './error.js';

const SILENCE_LIMIT_MS = 35_000;
const SESSION = `
  set synchronous_commit = on;
  set statement_timeout = '30s';
  set idle_in_transaction_session_timeout = '30s'
`;

export function postgresDialect(url: string): Dialect {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'kanta-adapter',
    connectionTimeoutMillis: 3000,
    types,
    // A connection that the network has lost would otherwise hold its query for many minutes.
    stream: () => {
      const socket = new Socket();
      return socket.setTimeout(SILENCE_LIMIT_MS, () => socket.destroy());
    },
  });
  // A lost connection also fails its query, which is where it is handled.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));

  const prepared = new WeakSet<pg.PoolClient>();
  const connect = async (): Promise<PostgresPoolClient> => {
    const client = await pool.connect().catch(fail);
    if (!prepared.has(client)) {
      await client.query(SESSION).catch((error: unknown) => {
        client.release(true);
        fail(error);
      });
      prepared.add(client);
    }
    const query = (sql: string, values: unknown[]): Promise<unknown> =>
      client.query(sql, values).catch(fail);
    return { query, release: () => client.release() } as unknown as PostgresPoolClient;
  };
  return new PostgresDialect({ pool: { connect, end: () => pool.end() } });
}

function fail(error: unknown): never {
  throw new StorageFailure(error);
}
