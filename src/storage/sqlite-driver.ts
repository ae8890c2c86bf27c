import { createRequire } from 'node:module';

/** The part of node:sqlite that is used here. @photostructure/sqlite has the same API. */
export interface Statement {
  all(...parameters: readonly unknown[]): unknown[];
  run(...parameters: readonly unknown[]): { changes: number };
}
export interface Connection {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}
interface SqliteModule {
  DatabaseSync: new (path: string) => Connection;
}

const BUILT_IN = 'node:sqlite';
const PACKAGED = '@photostructure/sqlite';

/** SQLite's result codes by its own words. The packaged driver's `all()` gives only the words. */
const RESULT_CODES = new Map([
  ['database is locked', 5],
  ['attempt to write a readonly database', 8],
  ['disk I/O error', 10],
  ['database disk image is malformed', 11],
  ['database or disk is full', 13],
]);

/**
 * Before 3.51.3, SQLite could corrupt a file when two connections wrote and checkpointed at the
 * same instant: https://sqlite.org/wal.html#walresetbug. Such a Node's driver is the last resort.
 */
export function driversByPreference(builtInVersion = '0'): string[] {
  const isSound = builtInVersion.localeCompare('3.51.3', 'en', { numeric: true }) >= 0;
  return isSound ? [BUILT_IN, PACKAGED] : [PACKAGED, BUILT_IN];
}

export function connect(path: string): Connection {
  return new (loadDriver().DatabaseSync)(path);
}

export function failureCode(error: unknown): string {
  const { code, errcode, message } = error as Error & { code?: string; errcode?: number };
  const result = errcode ?? RESULT_CODES.get(message);
  return result ? `SQLITE_${result}` : (code ?? 'SQLITE_ERROR');
}

function loadDriver(): SqliteModule {
  const require = createRequire(import.meta.url);
  for (const name of driversByPreference(process.versions.sqlite)) {
    try {
      return require(name) as SqliteModule;
    } catch {
      // Node has no driver before 22.13, and the package has no binary for some platforms.
    }
  }
  throw Object.assign(new Error('There is no SQLite driver.'), { code: 'SQLITE_NO_DRIVER' });
}
