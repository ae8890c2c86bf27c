import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A TCP relay on loopback in front of a server: the network between, with its delay and faults. */
export async function relayTo(serverUrl, { delayMs = 0 } = {}) {
  const url = new URL(serverUrl);
  const target = { host: url.hostname, port: Number(url.port || 5432), noDelay: true };
  const lines = new Set();
  let isCut = false;
  const later = (step) => (delayMs > 0 ? setTimeout(step, delayMs) : step());

  const server = createServer({ noDelay: true }, (near) => {
    if (isCut) return near.destroy();
    const far = connect(target);
    const line = { near, isForgotten: false };
    lines.add(line);
    near.on('data', (data) =>
      line.isForgotten ? near.resetAndDestroy() : later(() => far.write(data)),
    );
    near.on('close', () => (lines.delete(line), later(() => far.destroy())));
    far.pipe(near);
    far.on('error', () => near.destroy());
    near.on('error', () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${server.address().port}`;

  const cut = () => {
    isCut = true;
    for (const { near } of lines) near.destroy();
  };
  return {
    url: url.href,
    cut,
    mend: () => void (isCut = false),
    /** As a firewall does: each open connection is reset when it is next used, and not before. */
    forget: () => lines.forEach((line) => (line.isForgotten = true)),
    close: () => (cut(), void server.close()),
  };
}
