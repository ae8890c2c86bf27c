import { createPublicKey, type KeyObject } from 'node:crypto';
import canonicalize from 'canonicalize';
import { FlattenedSign, flattenedVerify } from 'jose';
import { SetupError } from '../../failures/command.js';
import type { JsonObject } from '../../fhir/json.js';

const ALGORITHM_BY_CURVE: Record<string, string> = {
  prime256v1: 'ES256',
  secp384r1: 'ES384',
  secp521r1: 'ES512',
};

/** The JWS algorithm that goes with a key. Throws SetupError for a key that has none. */
export function signingAlgorithm(key: KeyObject): string {
  const { modulusLength = 0, namedCurve = '' } = key.asymmetricKeyDetails ?? {};
  if (key.asymmetricKeyType === 'ed25519') return 'EdDSA';
  if (key.asymmetricKeyType === 'rsa' && modulusLength >= 2048) return 'RS256';
  const algorithm = ALGORITHM_BY_CURVE[namedCurve];
  if (algorithm) return algorithm;
  throw new SetupError(
    'The signing key must be RSA of 2048 bits or more, EC on P-256, P-384 or P-521, or Ed25519.',
  );
}

/** A JWS without its payload (RFC 7515, appendix F) over the content's RFC 8785 JSON. */
export async function signDetached(
  content: JsonObject,
  key: KeyObject,
  keyId?: string,
): Promise<string> {
  const alg = signingAlgorithm(key);
  if (key.type !== 'private') throw new SetupError('The signing key must be a private key.');
  const jws = await new FlattenedSign(canonicalBytes(content))
    .setProtectedHeader({ alg, ...(keyId === undefined ? {} : { kid: keyId }) })
    .sign(key);
  return `${jws.protected ?? ''}..${jws.signature}`;
}

export async function verifyDetached(
  content: JsonObject,
  jws: string,
  key: KeyObject,
): Promise<boolean> {
  // The key decides the algorithm. The header is the sender's word, so it never does.
  const algorithms = [signingAlgorithm(key)];
  const publicKey = key.type === 'private' ? createPublicKey(key) : key;
  const [, header, signature] = /^([\w-]+)\.\.([\w-]+)$/.exec(jws) ?? [];
  if (!header || !signature) return false;
  try {
    const payload = canonicalBytes(content).toString('base64url');
    await flattenedVerify({ protected: header, payload, signature }, publicKey, { algorithms });
    return true;
  } catch {
    // Either the signature is wrong, or the content has no canonical form and so was never signed.
    return false;
  }
}

function canonicalBytes(content: JsonObject): Buffer {
  return Buffer.from(canonicalize(content) ?? '');
}
