import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';

/**
 * Gives a request's address for the audit log: the last one in X-Forwarded-For that is no trusted
 * proxy. Fastify's `trustProxy` would give any text there, and believe X-Forwarded-Host too.
 */
export function addressFinder(
  trustedProxies: readonly string[],
): (request: IncomingMessage) => string | undefined {
  if (trustedProxies.length === 0) return ({ socket }) => socket.remoteAddress;
  const trusted = new BlockList();
  for (const [address = '', bits] of trustedProxies.map((range) => range.split('/'))) {
    if (bits === undefined) trusted.addAddress(address, familyOf(address));
    else trusted.addSubnet(address, Number(bits), familyOf(address));
  }
  return ({ socket, headers }) => {
    const hops = String(headers['x-forwarded-for'] ?? '').split(',');
    let address = socket.remoteAddress;
    while (address && trusted.check(address, familyOf(address))) {
      const earlier = addressIn(hops.pop() ?? '');
      if (!earlier) break;
      address = earlier;
    }
    return address;
  };
}

/** Some proxies add the port. An IPv6 zone can be any text, and is dropped. */
function addressIn(hop: string): string | undefined {
  const address = hop
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2')
    .replace(/%.*/s, '');
  return isIP(address) ? address : undefined;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}
