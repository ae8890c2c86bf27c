import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { USER } from './adapter.js';
import { startHttpServer } from './servers.js';

export const CONTEXT_CLAIMS = {
  userId: 'sub',
  userName: 'name',
  authMethod: 'amr',
  reason: 'reason',
};

/** A token issuer, with the `jwt` settings that trust it. Its tokens name the client `ehr` and USER. */
export async function startIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('ES384');
  const keys = [await exportJWK(publicKey)];
  const issuer = await startHttpServer(async ({ url }, response) => {
    const body =
      url === '/token'
        ? { access_token: await sign(), token_type: 'bearer', expires_in: 600 }
        : { keys };
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
  });
  const sign = (claims = {}) =>
    new SignJWT({
      iss: issuer,
      aud: 'adapter',
      client_id: 'ehr',
      scope: 'system/*.rs',
      sub: USER['X-Kanta-User-Id'],
      name: USER['X-Kanta-User-Name'],
      amr: ['1'],
      reason: 1,
      ...claims,
    })
      .setExpirationTime('10m')
      .setProtectedHeader({ alg: 'ES384' })
      .sign(privateKey);
  const jwt = {
    issuer,
    audience: 'adapter',
    jwksUrl: `${issuer}/keys`,
    tokenUrl: `${issuer}/token`,
    contextClaims: CONTEXT_CLAIMS,
  };
  return { jwt, sign };
}
