import { chainStart, type Link, START } from './chain.js';

/** A record or a seal of any format, as verification and retention see it. */
export interface ChainEntry extends Link {
  at: number;
  isOpening: boolean;
  isIntactAfter(previousMac: string): boolean;
  /** Undefined for a record. Only for an entry that is intact. */
  sealedHeads(): Link[] | undefined;
}

/** What is wrong with an entry, or before it, given the one that precedes it in the log. */
export function faultOf(entry: ChainEntry, previous: Link): string | undefined {
  if (!entry.isOpening && entry.seq !== previous.seq + 1)
    return `Record ${firstMissing(previous.seq, entry.seq)} is missing.`;
  const { mac } = entry.isOpening ? START : previous;
  return entry.isIntactAfter(mac) ? undefined : `Record ${entry.seq} was changed.`;
}

/** Of the numbers between `present` and `later`, the first that must have existed. */
export function firstMissing(present: number, later: number): number {
  return Math.max(present + 1, chainStart(later));
}
