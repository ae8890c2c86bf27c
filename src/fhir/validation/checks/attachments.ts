import { createHash } from 'node:crypto';
import { isObject, type Json } from '../../json.js';
import { base64Fault } from './primitives.js';
import type { Walk } from './walk.js';

/** `size` and `hash` describe the data before Base64. */
export function checkAttachment(attachment: Json, walk: Walk): void {
  if (!isObject(attachment)) return;
  const { data, size, hash } = attachment;
  if (typeof data !== 'string' || base64Fault(data)) return;
  const bytes = Buffer.from(data, 'base64');
  if (typeof size === 'number' && size !== bytes.length)
    walk.error('value', 'size must be the number of bytes in data.', 'size');
  if (
    typeof hash === 'string' &&
    !createHash('sha1').update(bytes).digest().equals(Buffer.from(hash, 'base64'))
  ) {
    walk.error('value', 'hash must be the SHA-1 of data.', 'hash');
  }
}
