import { errors, jwtVerify } from 'jose';
import { errorCode, Failure } from '../failures/failure.js';
import type { Jwt } from '../settings/settings.js';
import type { Log } from '../telemetry/log.js';
import { type ClaimedContext, claimedContext } from './claimed-context.js';
import { issuerKeys, keySetCause } from './key-set.js';

export interface TokenClaims {
  clientId: unknown;
  scopes: string[];
  context: ClaimedContext;
}

const CLOCK_TOLERANCE_SECONDS = 5;

/** Verifies JWTs against the issuer's key set, which is fetched again when it rotates. */
export function tokenVerifier(settings: Jwt, log: Log): (token: string) => Promise<TokenClaims> {
  const keys = issuerKeys(settings, log);
  const { issuer, audience, algorithms, clientClaim, scopeClaim, contextClaims } = settings;
  return async (token) => {
    try {
      const { payload } = await jwtVerify(token, keys, {
        issuer,
        audience,
        algorithms,
        requiredClaims: ['exp'],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      });
      return {
        clientId: clientClaim
          ? payload[clientClaim]
          : (payload.client_id ?? payload.azp ?? payload.sub),
        scopes: [payload.scope ?? payload.scp, scopeClaim && payload[scopeClaim]].flatMap(namesIn),
        context: claimedContext(payload, contextClaims),
      };
    } catch (error) {
      throw refusal(error);
    }
  };
}

function namesIn(claim: unknown): string[] {
  return [claim].flat().flatMap((text) => (typeof text === 'string' ? text.split(' ') : []));
}

function refusal(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const code = errorCode(error);
  const isKeySetFault =
    !(error instanceof errors.JOSEError) ||
    /^ERR_(JOSE_GENERIC|JWKS_(TIMEOUT|INVALID))$/.test(code);
  if (isKeySetFault) {
    const message = `The token issuer's keys could not be fetched (${keySetCause(error)}).`;
    return new Failure('unavailable', message, { retryAfterSeconds: 5 });
  }
  let cause = `could not be verified (${code})`;
  if (error instanceof errors.JWTExpired) cause = 'has expired';
  else if (error instanceof errors.JWTClaimValidationFailed)
    cause = `has a wrong "${error.claim}" claim`;
  return new Failure('unauthenticated', `The token ${cause}.`, { field: 'Authorization' });
}
