import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { SetupError } from '../failures/command.js';
import type { Settings } from '../settings/settings.js';
import type { Db } from './schema.js';

const IV_BYTES = 12;
const TAG_BYTES = 16;
// Below this, zlib's working memory costs more than the saved bytes are worth.
const COMPRESS_FROM_BYTES = 900;

interface Key {
  id: number;
  purpose: string;
  secret: Buffer;
}

/**
 * Encryption and keyed hashes. The keys are random and lie in the database, wrapped by the
 * operator's storage key, so that rotating that key rewrites a few rows and never the audit log.
 */
export class Keyring {
  private readonly current: Key;
  private readonly lookupKey: Buffer;
  private readonly chainKey: Buffer;

  constructor(private readonly keys: readonly Key[]) {
    const newest = (purpose: string): Key => {
      const key = keys.findLast((candidate) => candidate.purpose === purpose);
      if (!key) throw new SetupError(`The database has lost its ${purpose} key. Restore a backup.`);
      return key;
    };
    this.current = newest('data');
    this.lookupKey = newest('lookup').secret;
    this.chainKey = newest('chain').secret;
  }

  /** `place` says where the value belongs. It opens nowhere else, so rows cannot be swapped. */
  seal(text: string, place: string): string {
    const plain = Buffer.from(text);
    const isCompressed = plain.length >= COMPRESS_FROM_BYTES;
    const header = `${this.current.id}${isCompressed ? 'z' : ''}`;
    const body = isCompressed ? deflateRawSync(plain, { level: 1 }) : plain;
    const sealed = encrypt(this.current.secret, body, `${header} ${place}`);
    return `${header}.${sealed.toString('base64url')}`;
  }

  /** Throws if the value was changed, or sealed for another place. */
  open(sealed: string, place: string): string {
    const [header = '', body = ''] = sealed.split('.');
    const bytes = Buffer.from(body, 'base64url');
    const plain = this.openWith(parseInt(header), bytes, `${header} ${place}`);
    return (header.endsWith('z') ? inflateRawSync(plain) : plain).toString();
  }

  /** For a binary column, which spares the third that Base64 adds. */
  sealBytes(plain: Buffer, place: string): Buffer {
    const { id, secret } = this.current;
    return Buffer.concat([Buffer.of(id >> 8, id), encrypt(secret, plain, `${id}b ${place}`)]);
  }

  openBytes(sealed: Uint8Array, place: string): Buffer {
    const [high = 0, low = 0] = sealed;
    const id = (high << 8) + low;
    return this.openWith(id, sealed.subarray(2), `${id}b ${place}`);
  }

  /** Identity codes are few enough to try them all, so a hash of one needs a key. */
  hash(text: string): string {
    return this.hashBytes(text).toString('base64url', 0, 18);
  }

  hashBytes(text: string): Buffer {
    return createHmac('sha256', this.lookupKey).update(text).digest();
  }

  sign(text: string): string {
    return this.signBytes(text).toString('hex');
  }

  signBytes(...parts: (string | Uint8Array)[]): Buffer {
    const hmac = createHmac('sha256', this.chainKey);
    for (const part of parts) hmac.update(part);
    return hmac.digest();
  }

  private openWith(keyId: number, sealed: Uint8Array, place: string): Buffer {
    const key = this.keys.find(({ id, purpose }) => id === keyId && purpose === 'data');
    const plain = key && decrypt(key.secret, sealed, place);
    if (plain) return plain;
    throw Object.assign(new Error('A sealed value does not open'), { code: 'SEAL_BROKEN' });
  }
}

/** Creates the keys in a new database, and moves them from the previous storage key to the new. */
export async function openKeyring(db: Db, settings: Settings['storage']): Promise<Keyring> {
  const master = Buffer.from(settings.key, 'hex');
  const rows = await db.selectFrom('storage_keys').selectAll().orderBy('id').execute();
  const unwrapWith = (wrapper: Buffer): Key[] | undefined => {
    const keys = rows.map(({ id, purpose, wrapped }) => {
      return {
        id,
        purpose,
        secret: decrypt(wrapper, Buffer.from(wrapped, 'base64url'), `${id} ${purpose}`),
      };
    });
    return keys.every((key): key is Key => key.secret !== undefined) ? keys : undefined;
  };

  const unwrapped = unwrapWith(master);
  if (unwrapped && rows.length > 0) return new Keyring(unwrapped);
  const kept = unwrapped ?? unwrapWith(Buffer.from(settings.previousKey ?? settings.key, 'hex'));
  if (!kept) {
    throw new SetupError(
      'The storage key is not the key of this database. ' +
        'To rotate it, give the old one as storage.previousKeyFile.',
    );
  }
  const added = (kept.length === 0 ? ['lookup', 'chain', 'data'] : ['data']).map(
    (purpose, index) => {
      return { id: kept.length + index + 1, purpose, secret: randomBytes(32) };
    },
  );
  const keys = [...kept, ...added];
  const wrapped = keys.map(({ id, purpose, secret }) => {
    return {
      id,
      purpose,
      wrapped: encrypt(master, secret, `${id} ${purpose}`).toString('base64url'),
    };
  });
  await db.deleteFrom('storage_keys').execute();
  await db.insertInto('storage_keys').values(wrapped).execute();
  return new Keyring(keys);
}

function encrypt(key: Buffer, plain: Buffer, place: string): Buffer {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, iv).setAAD(Buffer.from(place));
  const parts = [iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()];
  return Buffer.concat(parts);
}

function decrypt(key: Buffer, bytes: Uint8Array, place: string): Buffer | undefined {
  try {
    const iv = bytes.subarray(0, IV_BYTES);
    const decipher = createDecipheriv('aes-256-gcm', key, iv, { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(place)).setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return undefined;
  }
}
