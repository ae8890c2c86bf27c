import { existsSync } from 'node:fs';
import { Kysely, sql } from 'kysely';
import { InputError, SetupError } from '../failures/command.js';
import type { Settings } from '../settings/settings.js';
import { copyTable, countRows, matchingTables, verifyTable } from './copy-tables.js';
import { StorageFailure } from './error.js';
import { openKeyring } from './keyring.js';
import { migrate } from './migrations.js';
import { postgresDialect } from './postgres.js';
import type { Db, Tables } from './schema.js';
import { sqliteDialect } from './sqlite.js';
import { takeTurn } from './storage.js';

type OnProgress = (done: number, total: number, what: string) => void;

/**
 * Copies a SQLite database into an empty PostgreSQL one, and gives the number of rows. The target
 * is written in one transaction, tables and all, so it is either whole and verified, or empty.
 */
export async function copyStorage(
  from: Settings['storage'],
  to: string,
  onProgress: OnProgress,
): Promise<number> {
  if (!from.url.startsWith('sqlite:') || !/^postgres(ql)?:\/\//.test(to)) {
    throw new SetupError(
      'The copy goes from SQLite to PostgreSQL only: storage.url must be sqlite:PATH, and --to a ' +
        'postgres:// URL. Between two databases of one kind, restore a backup.',
    );
  }
  return withSource(from, async (source) => {
    // Counting a long log takes time, which the target's transaction may not spend idle.
    const total = await countRows(source);
    const limits = { connections: 1, statementSeconds: 30 };
    const db = new Kysely<Tables>({ dialect: postgresDialect(to, limits) });
    try {
      await sql`select 1`.execute(db).catch(refuseAs('--to'));
      await db.transaction().execute(async (target) => {
        await prepareTarget(target).catch(refuseAs('--to'));
        await fill(source, target, (done, what) => onProgress(done, total, what));
      });
      return total;
    } catch (error) {
      if (!(error instanceof StorageFailure)) throw error;
      throw new InputError(`The copy failed. ${error.message}`);
    } finally {
      await db.destroy();
    }
  });
}

/** Lends the source, in this release's format and locked against every other process. */
async function withSource<T>(
  settings: Settings['storage'],
  work: (source: Db) => Promise<T>,
): Promise<T> {
  const path = settings.url.slice('sqlite:'.length);
  if (!existsSync(path)) throw new SetupError('storage.url: there is no database of ours there.');
  const db = new Kysely<Tables>({ dialect: sqliteDialect(path) });
  try {
    // This lock is not given while anyone has the file open, so an idle service is noticed too.
    await sql`pragma locking_mode = exclusive`.execute(db);
    const source = await db.startTransaction().execute();
    try {
      await migrate(source, 'sqlite', false);
      await openKeyring(source, settings);
      return await work(source);
    } finally {
      // The file keeps its format and keys, so the release that wrote it can still open it.
      await source.rollback().execute();
    }
  } catch (error) {
    if (error instanceof StorageFailure && error.code.startsWith('SQLITE_BUSY')) {
      throw new InputError('Another process has the database open. Stop the service first.');
    }
    return refuseAs('storage.url')(error);
  } finally {
    await db.destroy();
  }
}

async function prepareTarget(target: Db): Promise<void> {
  // A service that starts meanwhile cannot set up a database of its own.
  await takeTurn(target, 'postgres', 'start');
  const { rows } = await sql`
    select 1 from pg_tables where schemaname = any (current_schemas(false)) limit 1`.execute(
    target,
  );
  if (rows.length > 0) {
    throw new SetupError(
      '--to: the database is not empty. Give a new one, on which neither serve nor check has run.',
    );
  }
  await migrate(target, 'postgres', true);
}

async function fill(
  source: Db,
  target: Db,
  show: (done: number, what: string) => void,
): Promise<void> {
  const counter = (what: string): ((rows: number) => void) => {
    let done = 0;
    return (rows) => show((done += rows), what);
  };
  const [onCopied, onVerified] = [counter('rows copied'), counter('rows verified')];
  const copies = [];
  for (const table of await matchingTables(source, target)) {
    copies.push(await copyTable(source, target, table, onCopied));
  }
  // Only now, since a trigger of one table may write to another.
  for (const copy of copies) await verifyTable(target, copy, onVerified);
}

function refuseAs(setting: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof StorageFailure ? new SetupError(`${setting}: ${error.message}`) : error;
  };
}
