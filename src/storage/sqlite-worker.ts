// Runs in a thread of its own, so that waiting for the disk never stalls a request.
import { statSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { connect, type Connection, failureCode, type Statement } from './sqlite-driver.js';

export interface SqliteQuery {
  sql: string;
  parameters: readonly unknown[];
}
export type SqliteReply = { rows: unknown[]; changes?: number } | { code: string };
export interface SqliteWorkerData {
  path: string;
  /** Shared with the main thread, which sets it to 1 with each message. 0 once that is handled. */
  busy: Int32Array;
}

const MAX_STATEMENTS = 300;
const { path, busy } = workerData as SqliteWorkerData;
const statements = new Map<string, Statement>();
let opened: { connection: Connection; files: string } | undefined;

function open(): NonNullable<typeof opened> {
  const connection = connect(path);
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
  // The packaged driver would cut the text there, and match or store another. PostgreSQL refuses too.
  if (parameters.some((value) => typeof value === 'string' && value.includes('\0')))
    return { code: 'SQLITE_NUL_IN_TEXT' };
  let statement = statements.get(sql);
  if (!statement) {
    if (statements.size >= MAX_STATEMENTS) statements.clear();
    statements.set(sql, (statement = opened.connection.prepare(sql)));
  }
  if (/^select | returning /.test(sql)) return { rows: statement.all(...parameters) };
  return { rows: [], changes: statement.run(...parameters).changes };
}

function answer(query: SqliteQuery): SqliteReply {
  try {
    return execute(query);
  } catch (error) {
    return { code: failureCode(error) };
  }
}

parentPort?.on('message', (query: SqliteQuery | 'close') => {
  let reply: SqliteReply | undefined;
  if (query === 'close') opened?.connection.close();
  else reply = answer(query);
  // Before the reply, or this could erase the mark of the next message.
  Atomics.store(busy, 0, 0);
  Atomics.notify(busy, 0);
  if (reply) parentPort?.postMessage(reply);
  else parentPort?.close();
});
