import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';

/** Both in PEM. */
export interface KeyPair {
  cert: string;
  key: string;
}

export interface Certificates {
  ca: KeyPair;
  server: KeyPair;
  client: KeyPair;
}

export interface CertificateRequest {
  purpose: 'client' | 'server';
  /** The common name. A server with a name is valid for that host alone. */
  name?: string;
  notBefore?: Date;
  notAfter?: Date;
}

const HOUR_MS = 3_600_000;
const YEAR_MS = 365 * 24 * HOUR_MS;
const FAST_KEYS = { keyType: 'ec', curve: 'P-256', algorithm: 'sha256' } as const;
const DNS_NAME = 2 as const;
const IP_ADDRESS = 7 as const;
const THIS_MACHINE = [
  { type: DNS_NAME, value: 'localhost' },
  { type: IP_ADDRESS, ip: '127.0.0.1' },
  { type: IP_ADDRESS, ip: '::1' },
];

/** A throw-away authority, with a server and a client certificate from it. All last a year. */
export async function createCertificates(): Promise<Certificates> {
  const authority = await generate([{ name: 'commonName', value: 'Kanta sandbox authority' }], {
    ...FAST_KEYS,
    ...validity({}),
    extensions: [
      { name: 'basicConstraints', cA: true, critical: true },
      { name: 'keyUsage', keyCertSign: true, cRLSign: true, critical: true },
    ],
  });
  const ca = { cert: authority.cert, key: authority.private };
  const [server, client] = await Promise.all([
    issueCertificate(ca, { purpose: 'server' }),
    issueCertificate(ca, { purpose: 'client' }),
  ]);
  return { ca, server, client };
}

export async function issueCertificate(ca: KeyPair, request: CertificateRequest): Promise<KeyPair> {
  const { purpose, name } = request;
  const isServer = purpose === 'server';
  const altNames = name === undefined ? THIS_MACHINE : [{ type: DNS_NAME, value: name }];
  const issued = await generate(
    [{ name: 'commonName', value: name ?? `Kanta sandbox ${purpose}` }],
    {
      ...FAST_KEYS,
      ...validity(request),
      ca,
      extensions: [
        { name: 'basicConstraints', cA: false, critical: true },
        { name: 'keyUsage', digitalSignature: true, critical: true },
        { name: 'extKeyUsage', serverAuth: isServer, clientAuth: !isServer },
        ...(isServer ? [{ name: 'subjectAltName' as const, altNames }] : []),
      ],
    },
  );
  return { cert: issued.cert, key: issued.private };
}

/** Writes what a client of the sandbox needs: ca.pem, client.pem and client.key. */
export function writeCertificates({ ca, client }: Certificates, dir: string): void {
  mkdirSync(dir, { recursive: true });
  writeFileSync(join(dir, 'ca.pem'), ca.cert);
  writeFileSync(join(dir, 'client.pem'), client.cert);
  writeSecret(join(dir, 'client.key'), client.key);
}

export function writeSecret(path: string, text: string): void {
  // The mode applies only to a new file.
  rmSync(path, { force: true });
  writeFileSync(path, text, { mode: 0o600 });
}

function validity({ notBefore, notAfter }: Partial<CertificateRequest>): {
  notBeforeDate: Date;
  notAfterDate: Date;
} {
  const now = Date.now();
  const end = notAfter ?? new Date(Math.max(now, notBefore?.getTime() ?? now) + YEAR_MS);
  // An hour early, for a peer whose clock is behind.
  const start = notBefore ?? new Date(Math.min(now, end.getTime()) - HOUR_MS);
  return { notBeforeDate: start, notAfterDate: end };
}
