import { hash, randomBytes } from 'node:crypto';

/** A key is long and random, so a plain hash protects it: there is nothing to guess. */
export function hashApiKey(key: string): string {
  return hash('sha256', key);
}

export function createApiKey(): { key: string; sha256: string } {
  const key = `ka_${randomBytes(32).toString('base64url')}`;
  return { key, sha256: hashApiKey(key) };
}
