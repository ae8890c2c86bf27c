import { setTimeout } from 'node:timers/promises';
import axios from 'axios';
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  type CryptoKey,
  customFetch,
  type JSONWebKeySet,
  type JWKSCacheInput,
  jwksCache,
  type JWTVerifyGetKey,
  type RemoteJWKSetOptions,
} from 'jose';
import { InputError } from '../failures/command.js';
import { codedError, errorCode, Failure } from '../failures/failure.js';
import { causeOf } from '../network/causes.js';
import { agentOf, routeOf } from '../network/route.js';
import type { Jwt } from '../settings/settings.js';
import type { Log } from '../telemetry/log.js';

const FRESH_MS = 5 * 60_000;
const TIMEOUT_MS = 5000;
const MAX_BYTES = 2 ** 20;
const MIN_RSA_BITS = 2048;
const RETRY_MS = 5000;
/** While the kept keys would do, a request waits no longer than this for newer ones. */
const PATIENCE_MS = 1000;

/** The issuer's keys. While they cannot be fetched again, the last ones serve for `jwksKeepSeconds`. */
export function issuerKeys(settings: Jwt, log: Log): JWTVerifyGetKey {
  const fetched: JWKSCacheInput = {};
  const keys = remoteKeys(settings, {
    // Past this, jose fetches for itself, and fails the token if it cannot.
    cacheMaxAge: FRESH_MS + settings.jwksKeepSeconds * 1000,
    cooldownDuration: settings.jwksCooldownSeconds * 1000,
    [jwksCache]: fetched,
  });
  let attempt = { at: -Infinity, done: Promise.resolve() };
  const refresh = (): Promise<void> =>
    keys.reload().catch((error: unknown) => {
      log.warn("The token issuer's keys could not be fetched. The last ones stay in use", {
        cause: keySetCause(error),
      });
    });

  return async (header, token) => {
    const now = Date.now();
    if (keys.fresh && 'uat' in fetched && now - fetched.uat >= FRESH_MS) {
      if (now - attempt.at >= RETRY_MS && !keys.reloading)
        attempt = { at: now, done: Promise.race([refresh(), setTimeout(PATIENCE_MS)]) };
      await attempt.done;
    }
    const key = await keys(header, token).catch(async (error: unknown) => {
      // With no key for anyone's token, the fault is the issuer's and not this caller's.
      if (keys.fresh && !(await hasKeyFor(settings.algorithms, keys.jwks())))
        throw unusable(`has no usable key for ${settings.algorithms.join(', ')}`);
      throw error;
    });
    if (isTooShort(key)) throw unusable(`has an RSA key of under ${MIN_RSA_BITS} bits`);
    return key;
  };
}

function unusable(fault: string): Failure {
  return new Failure('unavailable', `The token issuer's key set ${fault}.`, {
    retryAfterSeconds: 5,
  });
}

/** Each key is tried alone, since jose reads none of several that match. */
async function hasKeyFor(
  algorithms: string[],
  keySet: JSONWebKeySet | undefined,
): Promise<boolean> {
  for (const jwk of keySet?.keys ?? []) {
    const keyFor = createLocalJWKSet({ keys: [jwk] });
    for (const alg of algorithms) {
      const key = await keyFor({ alg }).catch(() => undefined);
      if (key && !isTooShort(key)) return true;
    }
  }
  return false;
}

/** jose refuses such a key only as it verifies, and with a bare TypeError. */
function isTooShort({ algorithm }: CryptoKey): boolean {
  return 'modulusLength' in algorithm && Number(algorithm.modulusLength) < MIN_RSA_BITS;
}

/** Fetches the key set as a token would, and gives the algorithms that it has a key for. */
export async function checkKeySet(settings: Jwt): Promise<string[]> {
  const keys = remoteKeys(settings, {});
  await keys.reload().catch((error: unknown) => {
    throw new InputError(`${new URL(settings.jwksUrl).host}: ${keySetCause(error)}`);
  });
  const usable: string[] = [];
  for (const alg of settings.algorithms) {
    if (await hasKeyFor([alg], keys.jwks())) usable.push(alg);
  }
  if (usable.length > 0) return usable;
  throw new InputError(
    `it has no usable key for jwt.algorithms: ${settings.algorithms.join(', ')}. An RSA key needs ${MIN_RSA_BITS} bits`,
  );
}

export function keySetCause(error: unknown): string {
  const isNoKeySet = /^ERR_(JOSE_GENERIC|JWKS_INVALID)$/.test(errorCode(error));
  return isNoKeySet ? 'the answer is no JSON key set' : causeOf(error);
}

/** On our own route, since Node's fetch takes neither an authority nor a proxy. */
function remoteKeys(
  settings: Jwt,
  options: RemoteJWKSetOptions,
): ReturnType<typeof createRemoteJWKSet> {
  const { jwksUrl, ca, proxy } = settings;
  const agent = agentOf(routeOf('jwt', { url: jwksUrl, ca, proxy }, TIMEOUT_MS));
  return createRemoteJWKSet(new URL(jwksUrl), {
    ...options,
    timeoutDuration: TIMEOUT_MS,
    [customFetch]: async (url, { headers, signal }) => {
      const { status, data } = await axios.get<string>(url, {
        headers: Object.fromEntries(headers),
        signal,
        httpAgent: agent,
        httpsAgent: agent,
        proxy: false,
        maxRedirects: 0,
        maxContentLength: MAX_BYTES,
        responseType: 'text',
        validateStatus: null,
      });
      if (status !== 200) throw codedError(`HTTP_${status}`);
      return new Response(data);
    },
  });
}
