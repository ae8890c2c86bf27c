import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { packageFile } from '../files/mappings.js';
import { StorageFailure } from './error.js';
import type { SqliteQuery, SqliteReply, SqliteWorkerData } from './sqlite-worker.js';

/** Longer than a statement waits for a lock. */
const EXIT_WAIT_MS = 5000;

export function sqliteDialect(path: string): Dialect {
  return {
    createDriver: () => new WorkerDriver(path),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createAdapter: () => new SqliteAdapter(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
}

/** One connection in a worker thread, lent to one query or transaction at a time. */
class WorkerDriver implements Driver, DatabaseConnection {
  private worker: Worker | undefined;
  private readonly busy = new Int32Array(new SharedArrayBuffer(4));
  private onReply: ((reply: SqliteReply) => void) | undefined;
  private lastTurn = Promise.resolve();
  private endTurn: (() => void) | undefined;

  constructor(private readonly path: string) {}

  async init(): Promise<void> {
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      // Created here so that only its owner can read it.
      if (!existsSync(this.path)) closeSync(openSync(this.path, 'a', 0o600));
      await once(this.start(), 'online');
    } catch (error) {
      throw new StorageFailure(error);
    }
  }

  async acquireConnection(): Promise<DatabaseConnection> {
    const previous = this.lastTurn;
    let endTurn: (() => void) | undefined;
    this.lastTurn = new Promise((resolve) => (endTurn = resolve));
    await previous;
    this.endTurn = endTurn;
    return this;
  }

  releaseConnection(): Promise<void> {
    this.endTurn?.();
    return Promise.resolve();
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    const reply = await new Promise<SqliteReply>((resolve) => {
      this.onReply = resolve;
      this.send({ sql, parameters });
    });
    if ('code' in reply) throw new StorageFailure(reply);
    return { rows: reply.rows as Row[], numAffectedRows: BigInt(reply.changes ?? 0) };
  }

  streamQuery(): never {
    throw new Error('Long results are read page by page, so that none holds the connection.');
  }

  async beginTransaction(): Promise<void> {
    // A transaction that takes the write lock only later can fail without waiting for it.
    await this.executeQuery(CompiledQuery.raw('begin immediate'));
  }

  async commitTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('commit'));
  }

  async rollbackTransaction(): Promise<void> {
    // After some faults SQLite has rolled back already. The first fault is the one to tell.
    await this.executeQuery(CompiledQuery.raw('rollback')).catch(() => undefined);
  }

  async destroy(): Promise<void> {
    await this.lastTurn;
    if (!this.worker) return;
    this.send('close');
    await once(this.worker, 'exit');
  }

  private send(message: SqliteQuery | 'close'): void {
    Atomics.store(this.busy, 0, 1);
    (this.worker ?? this.start()).postMessage(message);
  }

  private start(): Worker {
    this.worker = new Worker(packageFile('dist/storage/sqlite-worker.js'), {
      workerData: { path: this.path, busy: this.busy } satisfies SqliteWorkerData,
      // Node 22 calls its driver experimental, on stderr.
      execArgv: ['--disable-warning=ExperimentalWarning'],
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    // The packaged driver aborts the process if an exit stops its thread amid a statement.
    const finishStatement = (): void => void Atomics.wait(this.busy, 0, 1, EXIT_WAIT_MS);
    process.on('exit', finishStatement);
    const stopped = (): void => {
      process.off('exit', finishStatement);
      this.worker = undefined;
      this.onReply?.({ code: 'SQLITE_WORKER_STOPPED' });
    };
    return this.worker
      .on('message', (reply: SqliteReply) => this.onReply?.(reply))
      .on('error', () => undefined)
      .on('exit', stopped);
  }
}
