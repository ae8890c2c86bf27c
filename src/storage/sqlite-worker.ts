// Runs in a thread of its own, so that waiting for the disk never stalls a request.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';

export interface SqliteQuery {
  sql: string;
  parameters: readonly unknown[];
}
export type SqliteReply = { rows: unknown[]; changes?: number } | { code: string };

/** What the two drivers have in common. */
interface Statement {
  all(...parameters: readonly unknown[]): unknown[];
  run(...parameters: readonly unknown[]): { changes: number };
}
interface Connection {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

const MAX_STATEMENTS = 300;
const path = workerData as string;
const statements = new Map<string, Statement>();
let opened: { connection: Connection; files: string } | undefined;

function open(): NonNullable<typeof opened> {
  const require = createRequire(import.meta.url);
  // better-sqlite3 12 can abort the process on Node 24, and its successor crashes on Node 20.
  // Node's own driver is still experimental before 24.
  const Driver =
    parseInt(process.versions.node) >= 24
      ? (require('node:sqlite') as { DatabaseSync: unknown }).DatabaseSync
      : (require('better-sqlite3') as unknown);
  const connection = new (Driver as new (path: string) => Connection)(path);
  connection.exec(`
    pragma busy_timeout = 3000;
    pragma journal_mode = wal;
    pragma synchronous = full;
    pragma foreign_keys = on;
    pragma secure_delete = fast;
    select count(*) from sqlite_schema;
  `);
  return { connection, files: fileIdentities() };
}

function fileIdentities(): string {
  return [path, `${path}-wal`].map((file) => statSync(file, { throwIfNoEntry: false })?.ino).join();
}

function execute({ sql, parameters }: SqliteQuery): SqliteReply {
  opened ??= open();
  // SQLite would go on writing to a deleted file, and every record would be lost.
  if (sql !== 'rollback' && fileIdentities() !== opened.files) return { code: 'SQLITE_FILE_MOVED' };
  let statement = statements.get(sql);
  if (!statement) {
    if (statements.size >= MAX_STATEMENTS) statements.clear();
    statements.set(sql, (statement = opened.connection.prepare(sql)));
  }
  if (/^select | returning /.test(sql)) return { rows: statement.all(...parameters) };
  return { rows: [], changes: statement.run(...parameters).changes };
}

parentPort?.on('message', (query: SqliteQuery | 'close') => {
  if (query === 'close') {
    opened?.connection.close();
    parentPort?.close();
    return;
  }
  try {
    parentPort?.postMessage(execute(query));
  } catch (error) {
    const { code, errcode } = error as { code?: string; errcode?: number };
    parentPort?.postMessage({
      code: errcode ? `SQLITE_${errcode}` : (code ?? 'SQLITE_NO_DRIVER'),
    });
  }
});
