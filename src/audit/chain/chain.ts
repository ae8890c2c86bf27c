import type { Keyring } from '../../storage/keyring.js';
import type { ChainRow } from '../../storage/schema.js';
import { pack, unpack } from '../packing.js';

// Each process writes a chain of its own, so that none waits for another. A chain is a block of
// numbers, and each entry's MAC covers the one before. Its first entry, and others now and then,
// are seals: they name the heads of the other chains, which then cannot be cut or removed unseen.

/** Part of format 3. Chain N starts at N times this. */
export const CHAIN_LENGTH = 100_000;
/** A chain takes entries for this long, so a seal need name only the recent ones. */
export const CHAIN_LIFETIME_MS = 3_600_000;

/** A place in a chain. Its MAC vouches for every entry up to it, and for all that they seal. */
export interface Link {
  seq: number;
  mac: string;
}

export const START: Link = { seq: 0, mac: '' };

/** An entry that has no place in a chain yet. */
export type NewChainRow = Omit<ChainRow, 'seq' | 'mac'>;

export function chainStart(seq: number): number {
  return seq - (seq % CHAIN_LENGTH);
}

export function linkText({ seq, mac }: Link): string {
  return `${seq}:${mac}`;
}

export function linkOf({ seq, mac }: { seq: number; mac: Uint8Array | string }): Link {
  return { seq, mac: typeof mac === 'string' ? mac : hex(mac) };
}

export function macOf(seq: number, entry: NewChainRow, previousMac: string, keys: Keyring): Buffer {
  const { at, request_id, address, client, organization, source, outcome } = entry;
  const hashes = [entry.patient_hash, entry.user_hash].map((hash) => hash && hex(hash));
  const fields = [seq, at, request_id, address, client, organization, source, outcome, hashes];
  return keys.signBytes(`entry ${previousMac}${JSON.stringify(fields)}`, entry.details);
}

export function sealOver(heads: readonly Link[], keys: Keyring): NewChainRow {
  const request = { request_id: null, address: null, source: null, outcome: null };
  const use = { client: null, organization: null, patient_hash: null, user_hash: null };
  return { at: Date.now(), ...request, ...use, details: pack(heads, 'audit seal', keys) };
}

/** Undefined for a record. */
export function headsIn({ request_id, details }: ChainRow, keys: Keyring): Link[] | undefined {
  return request_id === null ? (unpack(details, 'audit seal', keys) as Link[]) : undefined;
}

function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}
