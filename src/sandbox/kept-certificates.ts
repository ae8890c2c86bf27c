import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { SetupError } from '../failures/command.js';
import {
  type Certificates,
  createCertificates,
  writeCertificates,
  writeSecret,
} from './certificates.js';

const KEYS_FILE = 'sandbox-keys.json';

/** The certificates of the last start from `dir`, or new ones if there are none or they expired. */
export async function keptCertificates(dir: string): Promise<Certificates> {
  const path = join(dir, KEYS_FILE);
  const kept = existsSync(path) ? readKept(path) : undefined;
  if (!kept) refuseToReplace(dir);
  const isCurrent = kept && Date.parse(new X509Certificate(kept.ca.cert).validTo) > Date.now();
  const certificates = isCurrent ? kept : await createCertificates();
  try {
    writeCertificates(certificates, dir);
    if (!isCurrent) writeSecret(path, JSON.stringify(certificates));
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    throw new SetupError(`The certificates cannot be written to ${dir}: ${code}.`);
  }
  return certificates;
}

function readKept(path: string): Certificates {
  try {
    const kept = JSON.parse(readFileSync(path, 'utf8')) as Certificates;
    for (const { cert, key } of [kept.ca, kept.server, kept.client]) {
      createSecureContext({ cert: new X509Certificate(cert).toString(), key });
    }
    return kept;
  } catch {
    throw new SetupError(`${path} cannot be read. Delete it and the certificates beside it.`);
  }
}

/** Files by these names that the sandbox did not write may be someone's real credentials. */
function refuseToReplace(dir: string): void {
  const name = ['client.key', 'client.pem', 'ca.pem'].find((file) => existsSync(join(dir, file)));
  if (name) {
    throw new SetupError(`${join(dir, name)} is not this sandbox's. Choose another --dir.`);
  }
}
