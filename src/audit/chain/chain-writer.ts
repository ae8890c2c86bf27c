import type { ChainRow } from '../../storage/schema.js';
import {
  CHAIN_LENGTH,
  CHAIN_LIFETIME_MS,
  chainStart,
  type Link,
  linkOf,
  macOf,
  type NewChainRow,
  sealOver,
  START,
} from './chain.js';
import type { ChainRepository } from './chain.repository.js';

/** After a pause or a fault the head is read again: the database may have failed over. */
const HEAD_TRUSTED_MS = 1000;

interface Chain {
  head: Link;
  openedAt: number;
  writtenAt: number;
}

/** Appends to this process's own chain, with one statement and no lock. One call at a time. */
export class ChainWriter {
  private chain: Chain | undefined;

  constructor(private readonly repository: ChainRepository) {}

  owns(seq: number): boolean {
    return this.chain !== undefined && chainStart(seq) === chainStart(this.chain.head.seq);
  }

  /** Gives each entry's place. */
  async append(entries: readonly NewChainRow[]): Promise<Link[]> {
    const { keys } = this.repository;
    const chain = await this.chainFor(entries.length);
    const rows: ChainRow[] = [];
    let { head } = chain;
    const links = entries.map((entry) => {
      const seq = head.seq + 1;
      // In place, since a copy of each entry shows in the rate of cache hits.
      const row = Object.assign(entry, { seq, mac: macOf(seq, entry, head.mac, keys) });
      rows.push(row);
      return (head = linkOf(row));
    });
    chain.writtenAt = -Infinity;
    await this.repository.insert(rows);
    chain.head = head;
    chain.writtenAt = performance.now();
    return links;
  }

  private async chainFor(count: number): Promise<Chain> {
    const { chain } = this;
    const mayGoOn =
      chain &&
      this.owns(chain.head.seq + count) &&
      Math.abs(Date.now() - chain.openedAt) < CHAIN_LIFETIME_MS &&
      (performance.now() - chain.writtenAt < HEAD_TRUSTED_MS || (await this.endsAt(chain.head)));
    return mayGoOn ? chain : (this.chain = await this.open());
  }

  /** It does not if a write that seemed to fail was committed, or a committed one is lost. */
  private async endsAt(head: Link): Promise<boolean> {
    const last = await this.repository.lastBefore(chainStart(head.seq) + CHAIN_LENGTH);
    return last?.mac === head.mac;
  }

  /** The next free block of numbers goes to the process that first stores its opening seal. */
  private async open(): Promise<Chain> {
    const { keys } = this.repository;
    for (;;) {
      const heads = await this.repository.heads();
      const seq = chainStart((heads.at(-1) ?? START).seq) + CHAIN_LENGTH;
      const seal = sealOver(heads, keys);
      const row = { ...seal, seq, mac: macOf(seq, seal, START.mac, keys) };
      if (await this.repository.insertOpening(row))
        return { head: linkOf(row), openedAt: seal.at, writtenAt: performance.now() };
    }
  }
}
