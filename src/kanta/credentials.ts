import type { X509Certificate } from 'node:crypto';
import { statSync } from 'node:fs';
import { Socket } from 'node:net';
import { createSecureContext, type SecureContext, TLSSocket } from 'node:tls';
import { InputError, SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import { readBytes } from '../files/text.js';
import type { KantaTls } from '../settings/settings.js';

/** Our client certificate and the authorities that we trust, ready for a handshake. */
export interface Credentials {
  secureContext: SecureContext;
  validFrom: number;
  expiresAt: number;
}

export function loadCredentials(tls: KantaTls): Credentials {
  const [cert, key, pfx, ca] = (['cert', 'key', 'pfx', 'ca'] as const).map((name) =>
    read(tls, name),
  );
  // OpenSSL skips a trust file that it cannot read, and every handshake would then fail obscurely.
  if (ca && !ca.includes('BEGIN CERTIFICATE')) {
    throw new SetupError('kanta.tls.ca holds no PEM certificate.');
  }
  try {
    const { passphrase } = tls;
    const secureContext = createSecureContext({
      cert,
      key,
      pfx,
      ca,
      passphrase,
      minVersion: 'TLSv1.2',
    });
    const { validFrom, validTo } = certificateOf(secureContext);
    return { secureContext, validFrom: Date.parse(validFrom), expiresAt: Date.parse(validTo) };
  } catch (error) {
    const hint = pfx
      ? 'the file and its passphrase'
      : "that both are PEM, and the key is the certificate's";
    throw new SetupError(`kanta.tls cannot be used (${errorCode(error)}). Check ${hint}.`);
  }
}

/** Changes whenever one of the files does. */
export function credentialsStamp({ cert, key, pfx, ca }: KantaTls): string {
  return [cert, key, pfx, ca]
    .map((file) => {
      try {
        const stats = file === undefined ? undefined : statSync(file);
        return stats && `${stats.ino}:${stats.size}:${stats.ctimeMs}`;
      } catch (error) {
        return errorCode(error);
      }
    })
    .join();
}

export const RENEW_WITHIN_DAYS = 30;

export function daysLeft(expiresAt: number): number {
  return Math.floor((expiresAt - Date.now()) / 86_400_000);
}

function read(tls: KantaTls, name: 'cert' | 'key' | 'pfx' | 'ca'): Buffer | undefined {
  try {
    return tls[name] === undefined ? undefined : readBytes(tls[name]);
  } catch (error) {
    throw error instanceof InputError
      ? new SetupError(`kanta.tls.${name}: ${error.message}`)
      : error;
  }
}

/** An unconnected socket is Node's only way to read the certificate out of a PFX file. */
function certificateOf(secureContext: SecureContext): X509Certificate {
  const socket = new TLSSocket(new Socket(), { secureContext });
  const certificate = socket.getX509Certificate();
  socket.destroy();
  if (!certificate) throw new Error('No certificate');
  return certificate;
}
