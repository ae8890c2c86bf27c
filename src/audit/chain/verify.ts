import type { Db } from '../../storage/schema.js';
import { chunks, type Storage } from '../../storage/storage.js';
import { type Link, linkOf, readHeads } from './chain.js';
import { entriesAfter, faultOf, firstMissing } from './entries.js';
import { readAnchor } from './retention.js';

const PAGE = 2000;
const TABLES = ['audit_entries', 'audit_log'] as const;

/** `heads` were there before the walk began, so a seal over them vouches only for what was verified. */
export type Verdict = { records: number; heads: Link[] } | { fault: string };

export interface KnownHeads {
  /** A head that was noted earlier and kept elsewhere. The log cannot show that its own tail was cut. */
  expect?: Link;
  /** The head of an earlier verification. What that one walked is not walked again. */
  from?: Link;
}

class Fault extends Error {}

export async function verifyLog(storage: Storage, known: KnownHeads = {}): Promise<Verdict> {
  const { reader: db, keys } = storage;
  const anchor = await readAnchor(db, keys);
  if (!anchor.isIntact)
    return { fault: `The mark that retention left at record ${anchor.seq} was changed.` };
  const heads = await readHeads(db);
  try {
    return { records: await countIntact(storage, anchor, known), heads };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const hasRetentionRun = (await readAnchor(db, keys)).seq !== anchor.seq;
    return hasRetentionRun ? verifyLog(storage, known) : { fault: error.message };
  }
}

async function countIntact(
  storage: Storage,
  anchor: Link,
  { expect, from }: KnownHeads,
): Promise<number> {
  const known = [expect, from].filter((head) => head !== undefined);
  const expired = known.find(({ seq }) => seq < anchor.seq);
  if (expired) throw new Fault(`Record ${expired.seq} is past retention. Expect a newer head.`);
  const starts = from ? await startsOf(storage, from, anchor) : [anchor];
  let records = 0;
  for (const start of starts)
    records += await walk(storage, start, anchor, start === starts.at(-1));
  await checkHeads(storage.reader, known, anchor);
  return records;
}

/** Where each chain stood when `from` was printed. The chains that it leaves out had ended. */
async function startsOf({ reader: db, keys }: Storage, from: Link, anchor: Link): Promise<Link[]> {
  await checkHeads(db, [from], anchor);
  const [previous, entry] = await entriesAfter(db, keys, from.seq - 2, 2);
  // Its list of heads is trusted only if it is the one that the MAC was made over.
  const isSound = previous && entry?.seq === from.seq && !faultOf(entry, previous);
  const heads = isSound ? (entry.sealedHeads() ?? [from]) : [];
  return heads[0] && heads[0].seq >= anchor.seq ? heads : [anchor];
}

/** To the end of the log, or only of the chain. Gives the number of records. */
async function walk(
  { reader: db, keys }: Storage,
  start: Link,
  anchor: Link,
  isToEnd: boolean,
): Promise<number> {
  let records = 0;
  for (let previous = start, hasMore = true; hasMore;) {
    const entries = await entriesAfter(db, keys, previous.seq, PAGE);
    const sealed: Link[] = [];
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
    await checkHeads(db, sealed, anchor);
  }
  return records;
}

/** Each must still be in the log as it was, unless retention has removed it. */
async function checkHeads(db: Db, heads: readonly Link[], anchor: Link): Promise<void> {
  const kept = heads.filter(({ seq }) => seq >= anchor.seq);
  const macs = new Map([[anchor.seq, anchor.mac]]);
  for (const numbers of chunks([...new Set(kept.map(({ seq }) => seq))])) {
    for (const table of TABLES) {
      const rows = db.selectFrom(table).select(['seq', 'mac']).where('seq', 'in', numbers);
      for (const row of await rows.execute()) macs.set(row.seq, linkOf(row).mac);
    }
  }
  const wrong = kept.find(({ seq, mac }) => macs.get(seq) !== mac);
  if (!wrong) return;
  if (macs.has(wrong.seq))
    throw new Fault(`Record ${wrong.seq} is not the expected one: the tail was replaced.`);
  const missing = firstMissing(await lastBefore(db, wrong.seq, anchor), wrong.seq);
  throw new Fault(`Record ${missing} is missing: the tail was cut.`);
}

async function lastBefore(db: Db, seq: number, anchor: Link): Promise<number> {
  for (const table of TABLES) {
    const earlier = db.selectFrom(table).select('seq').where('seq', '<', seq);
    const last = await earlier.orderBy('seq', 'desc').limit(1).executeTakeFirst();
    if (last) return last.seq;
  }
  return anchor.seq;
}
