import type { X509Certificate } from 'node:crypto';
import { statSync } from 'node:fs';
import { Socket } from 'node:net';
import { type SecureContext, TLSSocket } from 'node:tls';
import { SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import { loadTls } from '../network/tls-files.js';
import type { KantaTls } from '../settings/settings.js';

/** Our client certificate and the authorities that we trust, ready for a handshake. */
export interface Credentials {
  secureContext: SecureContext;
  validFrom: number;
  expiresAt: number;
}

export function loadCredentials(tls: KantaTls): Credentials {
  const { secureContext } = loadTls('kanta.tls', tls);
  const { validFrom, validTo } = certificateOf(secureContext);
  return { secureContext, validFrom: Date.parse(validFrom), expiresAt: Date.parse(validTo) };
}

/** Why a certificate is not valid now, as in "expired on 2026-01-15". */
export function validityFault({
  validFrom,
  expiresAt,
}: Omit<Credentials, 'secureContext'>): string | undefined {
  if (expiresAt < Date.now()) return `expired on ${dayOf(expiresAt)}`;
  return validFrom > Date.now() ? `is not valid until ${dayOf(validFrom)}` : undefined;
}

export function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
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

/** An unconnected socket is Node's only way to read the certificate out of a PFX file. */
function certificateOf(secureContext: SecureContext): X509Certificate {
  const socket = new TLSSocket(new Socket(), { secureContext });
  const certificate = socket.getX509Certificate();
  socket.destroy();
  if (!certificate) throw new SetupError('kanta.tls holds no certificate.');
  return certificate;
}
