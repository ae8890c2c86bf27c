import { Injectable } from '@nestjs/common';
import { Failure } from '../failures/failure.js';
import { keyHashesOf } from '../settings/conflicts.js';
import { type Client, Settings } from '../settings/settings.js';
import { Log } from '../telemetry/log.js';
import { hashApiKey } from './api-key.js';
import { type TokenClaims, tokenVerifier } from './tokens.js';

export interface AuthenticatedClient {
  client: Client;
  /** Left out for an API key, which has all of its client's scopes. */
  token?: TokenClaims;
}

/** Tells which client a credential belongs to. */
@Injectable()
export class AccessService {
  private readonly byKeyHash = new Map<string, AuthenticatedClient>();
  private readonly verifyToken: ReturnType<typeof tokenVerifier> | undefined;

  constructor(
    private readonly settings: Settings,
    log: Log,
  ) {
    for (const client of settings.clients) {
      for (const keyHash of keyHashesOf(client)) {
        this.byKeyHash.set(keyHash, { client });
      }
    }
    this.verifyToken = settings.jwt && tokenVerifier(settings.jwt, log);
  }

  find(id: unknown): Client | undefined {
    return this.settings.clients.find((client) => client.id === id);
  }

  async authenticate(credential: string | undefined): Promise<AuthenticatedClient> {
    if (!credential)
      throw unauthenticated('Send "Authorization: Bearer" with an API key or a token.');
    // The look-up's timing can tell only of the hash, which does not help to find a key.
    const caller = this.byKeyHash.get(hashApiKey(credential));
    if (caller) return caller;
    if (!this.verifyToken || credential.split('.').length !== 3) {
      throw unauthenticated('The API key is not known.');
    }
    const claims = await this.verifyToken(credential);
    const client = this.find(claims.clientId);
    if (!client) throw unauthenticated('The token is for a client that the settings do not name.');
    return { client, token: claims };
  }
}

function unauthenticated(message: string): Failure {
  return new Failure('unauthenticated', message, { field: 'Authorization' });
}
