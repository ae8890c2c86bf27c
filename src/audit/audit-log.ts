import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { errorCode, Failure } from '../failures/failure.js';
import { chunks, Storage } from '../storage/storage.js';
import { ChainWriter } from './chain/chain-writer.js';
import { type Link, type NewChainRow, readHeads, sealOver } from './chain/chain.js';
import {
  columnsOfEntry,
  type Origin,
  type Outcome,
  type Source,
  type AuditEntry,
  type EntryColumns,
} from './record.js';

/** A request waits no longer than this for its record. */
const COMMIT_DEADLINE_MS = 5000;
/** A group this large goes to disk while the other requests are still being read. */
const WORTH_A_COMMIT = 16;
const ROWS_IN_A_STATEMENT = 200;
/** More than an answer writes, so that the last free pages of a full disk do not pass for room. */
const ROOM_TO_PROVE_BYTES = 65_536;

/** Entries that wait together for one commit. */
interface Group {
  entries: NewChainRow[];
  committed: Promise<Link[]>;
  stopWaiting?: () => void;
}

/** Writes the audit log. While one group of records is being committed, the next one gathers. */
@Injectable()
export class AuditLog {
  private readonly writer: ChainWriter;
  private gathering: Group | undefined;
  private lastCommit = Promise.resolve();
  /** Undefined before the first. */
  private wasLastCommitted: boolean | undefined;
  private sealedHeads = new Set<string>();
  /** Each hit on one cached answer is the same use, and so is encrypted only once. */
  private readonly columns = new WeakMap<AuditEntry, EntryColumns>();

  constructor(private readonly storage: Storage) {
    this.writer = new ChainWriter(storage);
  }

  /** Resolves once the records are on disk. Nothing may be sent to the caller before that. */
  async record(
    uses: readonly AuditEntry[],
    origin: Origin,
    source: Source,
    outcome: Outcome,
  ): Promise<void> {
    const at = Date.now();
    const { requestId: request_id, address = null } = origin;
    const entries = uses.map((use) => {
      const { client, organization, patient_hash, user_hash, details } = this.columnsOf(use);
      return {
        at,
        request_id,
        address,
        source,
        outcome,
        client,
        organization,
        patient_hash,
        user_hash,
        details,
      };
    });
    await this.join(entries).committed;
  }

  /** Gives a head that vouches for all of these. */
  async seal(heads: readonly Link[]): Promise<Link> {
    const { entries, committed } = this.join([sealOver(heads, this.storage.keys)]);
    const index = entries.length - 1;
    return (await committed)[index] as Link;
  }

  /** Seals the other chains that have gained records since the last time. */
  async sealOthers(): Promise<void> {
    const others = (await readHeads(this.storage.urgent)).filter(
      ({ seq }) => !this.writer.owns(seq),
    );
    const moved = others.filter(({ mac }) => !this.sealedHeads.has(mac));
    if (moved.length > 0) await this.seal(moved);
    this.sealedHeads = new Set(others.map(({ mac }) => mac));
  }

  /**
   * Takes the locks and rights that a record needs, and commits a write. A full disk may still take
   * that one, so after a failure only an entry in the log itself is believed.
   */
  async checkWritable(): Promise<void> {
    const { urgent: db } = this.storage;
    await sql`insert into audit_entries select * from audit_entries where 1 = 0`.execute(db);
    const filler = randomBytes(this.wasLastCommitted ? 16 : ROOM_TO_PROVE_BYTES);
    await db.updateTable('write_probe').set({ filler }).execute();
    if (this.wasLastCommitted === false) await this.seal([]);
  }

  private columnsOf(use: AuditEntry): EntryColumns {
    let columns = this.columns.get(use);
    if (!columns) this.columns.set(use, (columns = columnsOfEntry(use, this.storage.keys)));
    return columns;
  }

  private join(entries: readonly NewChainRow[]): Group {
    const group = (this.gathering ??= this.openGroup());
    group.entries.push(...entries);
    if (group.entries.length >= WORTH_A_COMMIT) group.stopWaiting?.();
    return group;
  }

  private openGroup(): Group {
    const entries: NewChainRow[] = [];
    const committed = new Promise<Link[]>((resolve, reject) => {
      const fail = (code: string): void => {
        if (this.gathering?.entries === entries) this.gathering = undefined;
        this.wasLastCommitted = false;
        const message = `The audit log cannot be written (${code}), so nothing is disclosed.`;
        reject(new Failure('unavailable', message, { retryAfterSeconds: 5 }));
      };
      const deadline = setTimeout(fail, COMMIT_DEADLINE_MS, 'timeout');
      this.lastCommit = this.lastCommit
        .then(async () => {
          // Lets every request that has already arrived join the group.
          await new Promise<void>((go) => {
            if (this.gathering?.entries !== entries || entries.length >= WORTH_A_COMMIT) go();
            else setImmediate((this.gathering.stopWaiting = go));
          });
          // A group that has missed its deadline was refused, and so disclosed nothing.
          if (this.gathering?.entries !== entries) return;
          this.gathering = undefined;
          const links: Link[] = [];
          for (const piece of chunks(entries, ROWS_IN_A_STATEMENT)) {
            links.push(...(await this.writer.append(piece)));
            this.wasLastCommitted = true;
          }
          resolve(links);
        })
        .catch((error: unknown) => fail(errorCode(error)))
        .finally(() => clearTimeout(deadline));
    });
    return { entries, committed };
  }
}
