import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { errorCode, Failure } from '../failures/failure.js';
import { StorageFailure } from '../storage/error.js';
import type { AuditRow, Db } from '../storage/schema.js';
import { chunks, Storage } from '../storage/storage.js';
import { type Link, macOf, readHead } from './chain.js';
import { insertRecords } from './insert.js';
import {
  type Origin,
  type Outcome,
  sealUse,
  type Source,
  type Use,
  type UseColumns,
} from './record.js';

/** A request waits no longer than this for its record. */
const COMMIT_DEADLINE_MS = 5000;
/** After a pause, the chain's head is read again: another process may have moved it far. */
const HEAD_TRUSTED_MS = 1000;

/** A group this large goes to disk while the other requests are still being read. */
const WORTH_A_COMMIT = 16;
const ROWS_IN_A_STATEMENT = 200;

/** Records that wait together for one commit. */
interface Group {
  rows: AuditRow[];
  committed: Promise<void>;
  stopWaiting?: () => void;
}

/** Writes the audit log. While one group of records is being committed, the next one gathers. */
@Injectable()
export class AuditLog {
  private gathering: Group | undefined;
  private lastCommit = Promise.resolve();
  private head: { link: Link; writtenAt: number } | undefined;
  /** Each hit on one cached answer is the same use, and so is encrypted only once. */
  private readonly sealed = new WeakMap<Use, UseColumns>();

  constructor(private readonly storage: Storage) {}

  /** Resolves once the records are on disk. Nothing may be sent to the caller before that. */
  record(uses: readonly Use[], origin: Origin, source: Source, outcome: Outcome): Promise<void> {
    const group = (this.gathering ??= this.openGroup());
    const at = Date.now();
    for (const use of uses) {
      const { client, organization, patient_hash, details } = this.columnsOf(use);
      const { requestId: request_id, address = null } = origin;
      // The chain gives the record its number and MAC when its group's turn comes.
      group.rows.push({
        seq: 0,
        at,
        request_id,
        address,
        client,
        organization,
        patient_hash,
        source,
        outcome,
        details,
        mac: '',
      });
    }
    if (group.rows.length >= WORTH_A_COMMIT) group.stopWaiting?.();
    return group.committed;
  }

  /** Takes the locks and rights that a record needs, and writes nothing. */
  async checkWritable(): Promise<void> {
    await sql`insert into audit_log select * from audit_log where 1 = 0`.execute(this.storage.db);
  }

  private columnsOf(use: Use): UseColumns {
    let columns = this.sealed.get(use);
    if (!columns) this.sealed.set(use, (columns = sealUse(use, this.storage.keys)));
    return columns;
  }

  private openGroup(): Group {
    const rows: AuditRow[] = [];
    const committed = new Promise<void>((resolve, reject) => {
      const fail = (code: string): void => {
        if (this.gathering?.rows === rows) this.gathering = undefined;
        const message = `The audit log cannot be written (${code}), so nothing is disclosed.`;
        reject(new Failure('unavailable', message, { retryAfterSeconds: 5 }));
      };
      const deadline = setTimeout(fail, COMMIT_DEADLINE_MS, 'timeout');
      this.lastCommit = this.lastCommit
        .then(async () => {
          // Lets every request that has already arrived join the group.
          await new Promise<void>((go) => {
            if (this.gathering?.rows !== rows || rows.length >= WORTH_A_COMMIT) go();
            else setImmediate((this.gathering.stopWaiting = go));
          });
          // A group that has missed its deadline was refused, and so disclosed nothing.
          if (this.gathering?.rows !== rows) return;
          this.gathering = undefined;
          for (const piece of chunks(rows, ROWS_IN_A_STATEMENT)) await this.append(piece);
          resolve();
        })
        .catch((error: unknown) => fail(errorCode(error)))
        .finally(() => clearTimeout(deadline));
    });
    return { rows, committed };
  }

  private async append(rows: AuditRow[]): Promise<void> {
    const known = this.head;
    this.head = undefined;
    let link: Link | undefined;
    if (known && performance.now() - known.writtenAt < HEAD_TRUSTED_MS) {
      // One statement and no lock. If another process has written, the number is taken.
      link = await this.insertAfter(known.link, rows, this.storage.db).catch((error: unknown) => {
        if (error instanceof StorageFailure && error.isDuplicateKey) return undefined;
        throw error;
      });
    }
    link ??= await this.storage.transaction(async (db) => {
      if (this.storage.dialect === 'postgres') {
        await sql`lock table audit_log in share row exclusive mode`.execute(db);
      }
      return this.insertAfter(await readHead(db), rows, db);
    });
    this.head = { link, writtenAt: performance.now() };
  }

  private async insertAfter(head: Link, rows: AuditRow[], db: Db): Promise<Link> {
    let previous = head;
    for (const row of rows) {
      row.seq = previous.seq + 1;
      row.mac = macOf(row, previous, this.storage.keys);
      previous = row;
    }
    await db.executeQuery(insertRecords(rows, this.storage.dialect));
    return previous;
  }
}
