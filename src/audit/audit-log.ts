import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Origin } from '../access/caller.js';
import { errorCode, Failure, isFailureKind } from '../failures/failure.js';
import { chunks } from '../storage/storage.js';
import { inSpan } from '../telemetry/spans.js';
import { ChainWriter } from './chain/chain-writer.js';
import { type Link, type NewChainRow, sealOver } from './chain/chain.js';
import { ChainRepository } from './chain/chain.repository.js';
import {
  type AuditEntry,
  columnsOfEntry,
  type EntryColumns,
  type Outcome,
  type Source,
} from './entry.js';

/** A request waits no longer than this for its record. */
const COMMIT_DEADLINE_MS = 5000;
/** A group this large goes to disk while the other requests are still being read. */
const WORTH_A_COMMIT = 16;
const ROWS_IN_A_STATEMENT = 200;
/** More than an answer writes, so that the last free pages of a full disk do not pass for room. */
const ROOM_TO_PROVE_BYTES = 65_536;

/** Rows that wait together for one commit. */
interface Group {
  rows: NewChainRow[];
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
  /** Each hit on one cached answer has the same entries, so they are encrypted only once. */
  private readonly columns = new WeakMap<AuditEntry, EntryColumns>();

  constructor(private readonly chains: ChainRepository) {
    this.writer = new ChainWriter(chains);
  }

  /** Resolves once the records are on disk. Nothing may be sent to the caller before that. */
  async record(
    entries: readonly AuditEntry[],
    origin: Origin,
    source: Source,
    outcome: Outcome,
  ): Promise<void> {
    const at = Date.now();
    const { requestId: request_id, address = null, isHead } = origin;
    // HEAD is a look-up that shows nothing. A refusal stays what it is.
    const isWithheld = isHead === true && !isFailureKind(outcome);
    const rows = entries.map((entry) => {
      const { client, organization, patient_hash, user_hash, details } = this.columnsOf(
        isWithheld ? { ...entry, references: undefined } : entry,
      );
      return {
        at,
        request_id,
        address,
        source,
        outcome: isWithheld ? 'headers-only' : outcome,
        client,
        organization,
        patient_hash,
        user_hash,
        details,
      };
    });
    const attributes = {
      'audit.records': rows.length,
      'audit.source': source,
      'audit.outcome': outcome,
    };
    await inSpan('audit commit', attributes, () => this.join(rows).committed);
  }

  /** Gives a head that vouches for all of these. */
  async seal(heads: readonly Link[]): Promise<Link> {
    const { rows, committed } = this.join([sealOver(heads, this.chains.keys)]);
    const index = rows.length - 1;
    return (await committed)[index] as Link;
  }

  /** Seals the other chains that have gained records since the last time. */
  async sealOthers(): Promise<void> {
    const others = (await this.chains.heads()).filter(({ seq }) => !this.writer.owns(seq));
    const moved = others.filter(({ mac }) => !this.sealedHeads.has(mac));
    if (moved.length > 0) await this.seal(moved);
    this.sealedHeads = new Set(others.map(({ mac }) => mac));
  }

  /** A full disk may still take the probe, so after a failure only an entry in the log is believed. */
  async checkWritable(): Promise<void> {
    await this.chains.probe(randomBytes(this.wasLastCommitted ? 16 : ROOM_TO_PROVE_BYTES));
    if (this.wasLastCommitted === false) await this.seal([]);
  }

  private columnsOf(entry: AuditEntry): EntryColumns {
    let columns = this.columns.get(entry);
    if (!columns) this.columns.set(entry, (columns = columnsOfEntry(entry, this.chains.keys)));
    return columns;
  }

  private join(rows: readonly NewChainRow[]): Group {
    const group = (this.gathering ??= this.openGroup());
    group.rows.push(...rows);
    if (group.rows.length >= WORTH_A_COMMIT) group.stopWaiting?.();
    return group;
  }

  private openGroup(): Group {
    const rows: NewChainRow[] = [];
    const committed = new Promise<Link[]>((resolve, reject) => {
      const fail = (code: string): void => {
        if (this.gathering?.rows === rows) this.gathering = undefined;
        this.wasLastCommitted = false;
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
          const links: Link[] = [];
          for (const piece of chunks(rows, ROWS_IN_A_STATEMENT)) {
            links.push(...(await this.writer.append(piece)));
            this.wasLastCommitted = true;
          }
          resolve(links);
        })
        .catch((error: unknown) => fail(errorCode(error)))
        .finally(() => clearTimeout(deadline));
    });
    return { rows, committed };
  }
}
