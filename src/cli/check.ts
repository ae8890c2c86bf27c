import { X509Certificate } from 'node:crypto';
import { checkContextClaims } from '../access/claimed-context.js';
import { serverCredentials } from '../api/http/fastify.js';
import { AuditLog } from '../audit/audit-log.js';
import { ChainRepository } from '../audit/chain/chain.repository.js';
import { InputError, SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { daysLeft, loadCredentials, RENEW_WITHIN_DAYS } from '../kanta/credentials.js';
import { handshakeFault } from '../kanta/handshake.js';
import { loadLayout } from '../mapping/rules/layout.js';
import { loadSigningKey } from '../profiles/signing-key.js';
import { loadSettings } from '../settings/load.js';
import { loadRequestLayout } from '../settings/request-layout.js';
import type { Settings } from '../settings/settings.js';
import { FORMAT_VERSION } from '../storage/migrations.js';
import { openStorage } from '../storage/storage.js';
import { ignoredVariables, mappingFiles } from './ignored-settings.js';
import { print } from './output.js';

/** Gives what it found, or throws the fault. Undefined when the settings leave nothing to check. */
type Check = (
  settings: Settings,
  config?: string,
) => string | undefined | Promise<string | undefined>;

const CHECKS: Record<string, Check> = {
  Environment: () => {
    refuseAll(ignoredVariables());
    return undefined;
  },
  Mappings: ({ mappings: { dir } }, config) => {
    const { used, ignored } = mappingFiles(dir, config);
    const found = `the packaged ones${used.length > 0 ? `, and from ${String(dir)}: ${used.join(', ')}` : ''}`;
    if (ignored.length > 0) refuseAll([...ignored, `In use: ${found}`]);
    return found;
  },
  'Context claims': ({ jwt, mappings }) => {
    if (!jwt?.contextClaims) return undefined;
    checkContextClaims(jwt, loadRequestLayout(mappings.dir));
    return `${Object.keys(jwt.contextClaims).join(', ')}; the rest come from headers`;
  },
  'Client certificate': ({ kanta: { tls } }) => tls && validity(loadCredentials(tls)),
  'Server certificate': ({ server: { tls } }) => {
    if (!tls) return undefined;
    const { validFrom, validTo } = new X509Certificate(serverCredentials(tls).cert);
    return validity({ validFrom: Date.parse(validFrom), expiresAt: Date.parse(validTo) });
  },
  'Signing key': (settings) => loadSigningKey(settings)?.asymmetricKeyType,
  'TLS handshake': ({ kanta }) => shakeHands(kanta.baseUrl, kanta),
  'TLS handshake for the medication list': ({ kanta }) => {
    const { enabled, baseUrl } = kanta.medicationList;
    return enabled && baseUrl ? shakeHands(baseUrl, kanta) : undefined;
  },
  Database: async (settings) => {
    const storage = await openStorage(settings.storage);
    await new AuditLog(new ChainRepository(storage)).checkWritable().finally(() => storage.close());
    return `${storage.dialect}, format ${FORMAT_VERSION}; the key fits and the audit log is writable`;
  },
};

export async function runCheck({ config }: { config?: string }): Promise<number> {
  const settings = loadSettings(config);
  print('ok      Settings');
  let status = 0;
  for (const [name, check] of Object.entries(CHECKS)) {
    try {
      const found = await check(settings, config);
      if (found !== undefined) print(`ok      ${name}: ${found}`);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof SetupError || error instanceof Failure))
        throw error;
      print(`FAILED  ${name}: ${error.message}`);
      status = 1;
    }
  }
  printUnconfirmed(settings);
  return status;
}

async function shakeHands(
  baseUrl: string,
  { tls, timeoutMs }: Settings['kanta'],
): Promise<string | undefined> {
  const { protocol, host } = new URL(baseUrl);
  if (!tls || protocol === 'http:') return undefined;
  const fault = await handshakeFault(baseUrl, loadCredentials(tls), timeoutMs);
  if (fault) throw new InputError(`${host}: ${fault}`);
  return `${host}; no query was sent`;
}

/** These are no failures: the service runs on them, and its answers say so. */
function printUnconfirmed({ mappings, kanta }: Settings): void {
  try {
    const { unconfirmed, unconfirmedOfList } = loadLayout(mappings.dir);
    for (const { key, claim } of [
      ...unconfirmed,
      ...(kanta.medicationList.enabled ? unconfirmedOfList : []),
    ]) {
      print(`assumed ${claim}. State ${key} in your response.yaml to confirm or correct it.`);
    }
  } catch (error) {
    // The check of the mappings has told of a broken file.
    if (!(error instanceof InputError || error instanceof SetupError)) throw error;
  }
}

function refuseAll(faults: readonly string[]): void {
  if (faults.length > 0) throw new SetupError(faults.join('\n        '));
}

function validity({ validFrom, expiresAt }: { validFrom: number; expiresAt: number }): string {
  const day = (time: number): string => new Date(time).toISOString().slice(0, 10);
  if (expiresAt < Date.now()) throw new InputError(`it expired on ${day(expiresAt)}`);
  if (validFrom > Date.now()) throw new InputError(`it is not valid until ${day(validFrom)}`);
  const days = daysLeft(expiresAt);
  return `expires on ${day(expiresAt)}, in ${days} days${days < RENEW_WITHIN_DAYS ? '. Renew it now' : ''}`;
}
