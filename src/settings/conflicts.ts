import { statSync } from 'node:fs';
import { isLoopback } from '../shapes/fields.js';
import type { ShapeFault } from '../shapes/shape.js';
import type { Client, Settings } from './settings.js';

/** Faults that no one setting shows by itself. */
export function conflictsIn({ kanta, clients, jwt, webhooks, mappings }: Settings): ShapeFault[] {
  const faults: ShapeFault[] = [];
  const refuse = (isWrong: boolean, path: string, message: string): void => {
    if (isWrong) faults.push({ path, message });
  };

  const { cert, key, pfx } = kanta.tls ?? {};
  const hasOneIdentity = pfx ? !cert && !key : Boolean(cert && key);
  const needsTls = new URL(kanta.baseUrl).protocol === 'https:' || kanta.tls !== undefined;
  refuse(needsTls && !hasOneIdentity, 'kanta.tls', 'needs either cert and key, or pfx');

  const [protocol, ofList] = [kanta.baseUrl, kanta.medicationList.baseUrl ?? kanta.baseUrl].map(
    (url) => new URL(url).protocol,
  );
  refuse(
    protocol !== ofList,
    'kanta.medicationList.baseUrl',
    'must have the scheme of kanta.baseUrl, whose connections it shares',
  );

  const ids = clients.map((client) => client.id);
  refuse(hasRepeats(ids), 'clients', 'has two clients with one id');
  refuse(hasRepeats(clients.flatMap(keyHashesOf)), 'clients', 'has one API key twice');
  clients.forEach((client, index) => {
    const hasNoWayIn = !client.apiKeySha256 && !jwt;
    refuse(hasNoWayIn, `clients[${index}].apiKeySha256`, 'is required, unless jwt is set');
  });

  refuse(hasRepeats(webhooks.map(({ name }) => name)), 'webhooks', 'has one name twice');
  webhooks.forEach((webhook, index) => {
    const namesStranger = webhook.clients?.some((id) => !ids.includes(id)) ?? false;
    refuse(namesStranger, `webhooks[${index}].clients`, 'names a client that does not exist');
  });

  const proxies = [
    ['kanta', kanta.proxy, kanta.baseUrl],
    ['jwt', jwt?.proxy, jwt?.jwksUrl],
    ...webhooks.map(({ proxy, url }, index) => [`webhooks[${index}]`, proxy, url] as const),
  ] as const;
  for (const [section, proxy, url] of proxies) {
    if (!proxy || !url) continue;
    const proxyHost = URL.parse(proxy.url)?.hostname;
    refuse(proxyHost === undefined, `${section}.proxy.url`, 'is no URL');
    // Plain HTTP is allowed to loopback only because it never leaves this machine.
    refuse(
      new URL(url).protocol === 'http:' && proxyHost !== undefined && !isLoopback(proxyHost),
      `${section}.proxy`,
      'would carry plain http off this machine: use an https URL, or no proxy',
    );
    const lacksUser = proxy.password !== undefined && proxy.username === undefined;
    refuse(lacksUser, `${section}.proxy.username`, 'is required with a password');
  }

  const { dir } = mappings;
  const isMissing = dir !== undefined && !statSync(dir, { throwIfNoEntry: false })?.isDirectory();
  refuse(isMissing, 'mappings.dir', 'is not a folder');
  return faults;
}

export function keyHashesOf({ apiKeySha256, previousApiKeySha256 }: Client): string[] {
  return [apiKeySha256, previousApiKeySha256].flatMap((hash) => (hash ? [hash.toLowerCase()] : []));
}

function hasRepeats(values: readonly string[]): boolean {
  return new Set(values).size < values.length;
}
