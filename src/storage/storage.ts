import { Kysely, sql } from 'kysely';
import { SetupError } from '../failures/command.js';
import type { Settings } from '../settings/settings.js';
import { StorageFailure } from './error.js';
import { type Keyring, openKeyring } from './keyring.js';
import { migrate } from './migrations.js';
import type { Db, Dialect, Tables } from './schema.js';
import { sqliteDialect } from './sqlite.js';

/** An open, migrated database and its keys. It has separate connections, so that no kind of work waits behind another. */
export class Storage {
  constructor(
    readonly db: Db,
    /** For the short statements that every answer waits for. SQLite has one writer, so there it is `db`. */
    readonly urgent: Db,
    /** For reading the audit log, which can take long. It connects on first use. */
    readonly reader: Db,
    readonly dialect: Dialect,
    readonly keys: Keyring,
  ) {}

  transaction<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.db.transaction().execute(work);
  }

  async close(): Promise<void> {
    // SQLite's last connection folds the write-ahead log into the file, so they close in turn.
    for (const db of new Set([this.reader, this.urgent, this.db])) await db.destroy();
  }

  /** Nest calls this after the last request has been answered. */
  onApplicationShutdown(): Promise<void> {
    return this.close();
  }
}

export async function openStorage(
  settings: Settings['storage'],
  { mayCreate = true } = {},
): Promise<Storage> {
  const dialect = settings.url.startsWith('sqlite:') ? 'sqlite' : 'postgres';
  const { db, urgent, reader } = await connect(settings.url, dialect);
  try {
    const keys = await db.transaction().execute(async (transaction) => {
      await takeTurn(transaction, dialect, 'start');
      await migrate(transaction, dialect, mayCreate);
      return openKeyring(transaction, settings);
    });
    return new Storage(db, urgent, reader, dialect, keys);
  } catch (error) {
    await db.destroy();
    throw error instanceof StorageFailure ? new SetupError(`storage.url: ${error.message}`) : error;
  }
}

async function connect(
  url: string,
  dialect: Dialect,
): Promise<Pick<Storage, 'db' | 'urgent' | 'reader'>> {
  if (dialect === 'sqlite') {
    const open = (): Db =>
      new Kysely<Tables>({ dialect: sqliteDialect(url.slice('sqlite:'.length)) });
    const db = open();
    return { db, urgent: db, reader: open() };
  }
  const { postgresDialect } = await import('./postgres.js');
  const pool = (connections: number, statementSeconds: number): Db =>
    new Kysely<Tables>({ dialect: postgresDialect(url, { connections, statementSeconds }) });
  return { db: pool(8, 30), urgent: pool(3, 5), reader: pool(2, 30) };
}

/**
 * Waits until no other transaction, on any replica, holds this name, then holds it to the
 * transaction's end. In SQLite every transaction already has the database to itself.
 */
export async function takeTurn(transaction: Db, dialect: Dialect, name: string): Promise<void> {
  if (dialect === 'sqlite') return;
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(transaction);
}

/** Statements take a limited number of values, so long writes go in pieces. */
export function* chunks<T>(items: readonly T[], size = 500): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
