import { X509Certificate } from 'node:crypto';
import { checkContextClaims } from '../access/claimed-context.js';
import { checkKeySet } from '../access/key-set.js';
import { AuditLog } from '../audit/audit-log.js';
import { ChainRepository } from '../audit/chain/chain.repository.js';
import { InputError, SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import {
  dayOf,
  daysLeft,
  loadCredentials,
  RENEW_WITHIN_DAYS,
  validityFault,
} from '../kanta/credentials.js';
import { loadLayout } from '../mapping/rules/layout.js';
import { handshakeFault } from '../network/handshake.js';
import { loadTls } from '../network/tls-files.js';
import { loadSigningKey } from '../profiles/signing-key.js';
import { loadSettings } from '../settings/load.js';
import { loadRequestLayout } from '../settings/request-layout.js';
import type { Settings } from '../settings/settings.js';
import { FORMAT_VERSION } from '../storage/migrations.js';
import { openStorage } from '../storage/storage.js';
import { webhookRoute } from '../sync/feed/webhooks.js';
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
    const { validFrom, validTo } = new X509Certificate(
      loadTls('server.tls', tls).options.cert as Buffer,
    );
    return validity({ validFrom: Date.parse(validFrom), expiresAt: Date.parse(validTo) });
  },
  'Signing key': (settings) => loadSigningKey(settings)?.asymmetricKeyType,
  'TLS handshake': ({ kanta }) => shakeHands(kanta.baseUrl, kanta),
  'TLS handshake for the medication list': ({ kanta }) => {
    const { enabled, baseUrl } = kanta.medicationList;
    return enabled && baseUrl ? shakeHands(baseUrl, kanta) : undefined;
  },
  'Key set': async ({ jwt }) => jwt && `keys for ${(await checkKeySet(jwt)).join(', ')}`,
  Webhooks: async ({ webhooks }) => {
    const faults = await Promise.all(
      webhooks.map(async (webhook, index) => {
        const fault = await handshakeFault(webhookRoute(webhook, index));
        return fault ? [`${webhook.name}: ${fault}`] : [];
      }),
    );
    refuseAll(faults.flat());
    return webhooks.length > 0 ? 'each can be reached; nothing was posted' : undefined;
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
  url: string,
  { tls, proxy, timeoutMs }: Settings['kanta'],
): Promise<string> {
  const { protocol, host } = new URL(url);
  const secureContext = tls && loadCredentials(tls).secureContext;
  const fault = await handshakeFault({ url, proxy, secureContext, timeoutMs });
  const way = `${host}${proxy ? ` through ${new URL(proxy.url).host}` : ''}`;
  if (fault) throw new InputError(`${way}: ${fault}`);
  return `${way}${protocol === 'http:' ? ', without TLS' : ''}; no query was sent`;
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
  const fault = validityFault({ validFrom, expiresAt });
  if (fault) throw new InputError(`it ${fault}`);
  const days = daysLeft(expiresAt);
  return `expires on ${dayOf(expiresAt)}, in ${days} days${days < RENEW_WITHIN_DAYS ? '. Renew it now' : ''}`;
}
