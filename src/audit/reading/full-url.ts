import { createHash } from 'node:crypto';
import type { AuditRecord } from '../entry.js';

/** Chosen at random. Another would give every record another `fullUrl`. */
const NAMESPACE = Buffer.from('052fee1fb35e4627b833494fde7746aa', 'hex');

/**
 * A name-based UUID (version 5), since no route reads one AuditEvent. The number alone would be
 * the same in every installation's log.
 */
export function fullUrlOf({ seq, at, requestId }: AuditRecord): string {
  const bytes = createHash('sha1').update(NAMESPACE).update(`${seq} ${at} ${requestId}`).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  const uuid = bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return `urn:uuid:${uuid}`;
}
