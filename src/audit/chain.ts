import type { Keyring } from '../storage/keyring.js';
import type { AuditRow, Db } from '../storage/schema.js';
import type { Storage } from '../storage/storage.js';

/** A place in the chain. Its MAC vouches for every record up to it. */
export interface Link {
  seq: number;
  mac: string;
}

export const START: Link = { seq: 0, mac: '' };
const PAGE = 2000;

export function macOf(row: Omit<AuditRow, 'mac'>, previous: Link, keys: Keyring): string {
  const { seq, at, request_id, address, client, organization, patient_hash, source, outcome } = row;
  const fields = [
    seq,
    at,
    request_id,
    address,
    client,
    organization,
    patient_hash,
    source,
    outcome,
  ];
  return keys.sign(previous.mac + JSON.stringify(fields) + row.details);
}

export function anchorSignature({ seq, mac }: Link, keys: Keyring): string {
  return keys.sign(`anchor ${seq} ${mac}`);
}

export function linkText({ seq, mac }: Link): string {
  return `${seq}:${mac}`;
}

export async function readHead(db: Db): Promise<Link> {
  for (const table of ['audit_log', 'audit_anchor'] as const) {
    const last = db.selectFrom(table).select(['seq', 'mac']).orderBy('seq', 'desc').limit(1);
    const link = await last.executeTakeFirst();
    if (link) return link;
  }
  return START;
}

export type Verdict = { records: number; head: Link } | { fault: string };

/**
 * Walks the whole chain. A chain cannot show that its own tail was cut, so `expected` is a head
 * that was noted earlier and kept elsewhere.
 */
export async function verifyChain({ db, keys }: Storage, expected?: Link): Promise<Verdict> {
  const anchor = await db
    .selectFrom('audit_anchor')
    .selectAll()
    .orderBy('seq', 'desc')
    .executeTakeFirst();
  if (anchor && anchor.signature !== anchorSignature(anchor, keys)) {
    return { fault: `The mark that retention left at record ${anchor.seq} was changed.` };
  }
  const first = anchor ?? START;
  if (expected && expected.seq < first.seq) {
    return { fault: `Record ${expected.seq} is past retention. Expect a newer head.` };
  }
  let head: Link = first;
  let macAtExpected = first.mac;
  for (;;) {
    const page = db.selectFrom('audit_log').selectAll().where('seq', '>', head.seq);
    const rows = await page.orderBy('seq').limit(PAGE).execute();
    if (rows.length === 0) break;
    for (const row of rows) {
      if (row.seq !== head.seq + 1) return { fault: `Record ${head.seq + 1} is missing.` };
      if (row.mac !== macOf(row, head, keys)) return { fault: `Record ${row.seq} was changed.` };
      if (row.seq === expected?.seq) macAtExpected = row.mac;
      head = row;
    }
  }
  if (expected && head.seq < expected.seq) {
    return { fault: `Record ${head.seq + 1} is missing: the tail was cut.` };
  }
  if (expected && macAtExpected !== expected.mac) {
    return { fault: `Record ${expected.seq} is not the expected one: the tail was replaced.` };
  }
  return { records: head.seq - first.seq, head: { seq: head.seq, mac: head.mac } };
}
