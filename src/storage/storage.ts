import { Kysely, sql } from 'kysely';
import { SetupError } from '../failures/command.js';
import type { Settings } from '../settings/settings.js';
import { StorageFailure } from './error.js';
import { type Keyring, openKeyring } from './keyring.js';
import { migrate } from './migrations.js';
import type { Db, Dialect, Tables } from './schema.js';
import { sqliteDialect } from './sqlite.js';

/** An open, migrated database and the keys to what is in it. */
export class Storage {
  constructor(
    readonly db: Db,
    readonly dialect: Dialect,
    readonly keys: Keyring,
  ) {}

  transaction<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.db.transaction().execute(work);
  }

  close(): Promise<void> {
    return this.db.destroy();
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
  const db = new Kysely<Tables>({
    dialect:
      dialect === 'sqlite'
        ? sqliteDialect(settings.url.slice('sqlite:'.length))
        : (await import('./postgres.js')).postgresDialect(settings.url),
  });
  try {
    const keys = await db.transaction().execute(async (transaction) => {
      await takeTurn(transaction, dialect, 'start');
      await migrate(transaction, dialect, mayCreate);
      return openKeyring(transaction, settings);
    });
    return new Storage(db, dialect, keys);
  } catch (error) {
    await db.destroy();
    throw error instanceof StorageFailure ? new SetupError(`storage.url: ${error.message}`) : error;
  }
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
