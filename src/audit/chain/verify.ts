import type { Link } from './chain.js';
import type { ChainRepository } from './chain.repository.js';
import { faultOf, firstMissing } from './entries.js';
import type { EntriesRepository } from './entries.repository.js';

const PAGE = 2000;

interface Walk {
  chains: ChainRepository;
  entries: EntriesRepository;
  /** Told after each page how many records it held, and the time of its last entry. */
  onVerified?: (records: number, at: number) => void;
}

/** `heads` were there before the walk began, so a seal over them vouches only for what was verified. */
export type Verdict = { records: number; heads: Link[] } | { fault: string };

export interface KnownHeads {
  /** A head that was noted earlier and kept elsewhere. The log cannot show that its own tail was cut. */
  expect?: Link;
  /** The head of an earlier verification. What that one walked is not walked again. */
  from?: Link;
}

class Fault extends Error {}

export async function verifyLog(log: Walk, known: KnownHeads = {}): Promise<Verdict> {
  const anchor = await log.entries.anchor();
  if (!anchor.isIntact)
    return { fault: `The mark that retention left at record ${anchor.seq} was changed.` };
  const heads = await log.chains.heads();
  try {
    return { records: await countIntact(log, anchor, known), heads };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const hasRetentionRun = (await log.entries.anchor()).seq !== anchor.seq;
    return hasRetentionRun ? verifyLog(log, known) : { fault: error.message };
  }
}

async function countIntact(log: Walk, anchor: Link, { expect, from }: KnownHeads): Promise<number> {
  const known = [expect, from].filter((head) => head !== undefined);
  const expired = known.find(({ seq }) => seq < anchor.seq);
  if (expired) throw new Fault(`Record ${expired.seq} is past retention. Expect a newer head.`);
  const starts = from ? await startsOf(log, from, anchor) : [anchor];
  let records = 0;
  for (const start of starts) records += await walk(log, start, anchor, start === starts.at(-1));
  await checkHeads(log, known, anchor);
  return records;
}

/** Where each chain stood when `from` was printed. The chains that it leaves out had ended. */
async function startsOf(log: Walk, from: Link, anchor: Link): Promise<Link[]> {
  await checkHeads(log, [from], anchor);
  const [previous, entry] = await log.entries.after(from.seq - 2, 2);
  // Its list of heads is trusted only if it is the one that the MAC was made over.
  const isSound = previous && entry?.seq === from.seq && !faultOf(entry, previous);
  const heads = isSound ? (entry.sealedHeads() ?? [from]) : [];
  return heads[0] && heads[0].seq >= anchor.seq ? heads : [anchor];
}

/** To the end of the log, or only of the chain. Gives the number of records. */
async function walk(log: Walk, start: Link, anchor: Link, isToEnd: boolean): Promise<number> {
  let records = 0;
  for (let previous = start, hasMore = true; hasMore;) {
    const entries = await log.entries.after(previous.seq, PAGE);
    const sealed: Link[] = [];
    const before = records;
    hasMore = entries.length === PAGE;
    for (const entry of entries) {
      if (entry.isOpening && !isToEnd) {
        hasMore = false;
        break;
      }
      const fault = faultOf(entry, previous);
      if (fault) throw new Fault(fault);
      const heads = entry.sealedHeads();
      if (heads) sealed.push(...heads);
      else records += 1;
      previous = entry;
    }
    await checkHeads(log, sealed, anchor);
    const last = entries.at(-1);
    if (last) log.onVerified?.(records - before, last.at);
  }
  return records;
}

/** Each must still be in the log as it was, unless retention has removed it. */
async function checkHeads(log: Walk, heads: readonly Link[], anchor: Link): Promise<void> {
  const kept = heads.filter(({ seq }) => seq >= anchor.seq);
  const macs = new Map([
    [anchor.seq, anchor.mac],
    ...(await log.entries.macsOf(kept.map(({ seq }) => seq))),
  ]);
  const wrong = kept.find(({ seq, mac }) => macs.get(seq) !== mac);
  if (!wrong) return;
  if (macs.has(wrong.seq))
    throw new Fault(`Record ${wrong.seq} is not the expected one: the tail was replaced.`);
  const missing = firstMissing(((await log.chains.lastBefore(wrong.seq)) ?? anchor).seq, wrong.seq);
  throw new Fault(`Record ${missing} is missing: the tail was cut.`);
}
