import { setTimeout } from 'node:timers/promises';
import { createRemoteJWKSet, type JWKSCacheInput, jwksCache, type JWTVerifyGetKey } from 'jose';
import { errorCode } from '../failures/failure.js';
import type { Jwt } from '../settings/settings.js';
import type { Log } from '../telemetry/log.js';

const FRESH_MS = 5 * 60_000;
const RETRY_MS = 5000;
/** While the kept keys would do, a request waits no longer than this for newer ones. */
const PATIENCE_MS = 1000;

/** The issuer's keys. While they cannot be fetched again, the last ones serve for `jwksKeepSeconds`. */
export function issuerKeys(settings: Jwt, log: Log): JWTVerifyGetKey {
  const fetched: JWKSCacheInput = {};
  const keys = createRemoteJWKSet(new URL(settings.jwksUrl), {
    // Past this, jose fetches for itself, and fails the token if it cannot.
    cacheMaxAge: FRESH_MS + settings.jwksKeepSeconds * 1000,
    cooldownDuration: settings.jwksCooldownSeconds * 1000,
    [jwksCache]: fetched,
  });
  let attempt = { at: -Infinity, done: Promise.resolve() };
  const refresh = (): Promise<void> =>
    keys.reload().catch((error: unknown) => {
      log.warn("The token issuer's keys could not be fetched. The last ones stay in use", {
        cause: errorCode(error),
      });
    });

  return async (header, token) => {
    const now = Date.now();
    if (keys.fresh && 'uat' in fetched && now - fetched.uat >= FRESH_MS) {
      if (now - attempt.at >= RETRY_MS && !keys.reloading)
        attempt = { at: now, done: Promise.race([refresh(), setTimeout(PATIENCE_MS)]) };
      await attempt.done;
    }
    return keys(header, token);
  };
}
