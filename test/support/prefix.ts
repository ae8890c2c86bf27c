import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { startAdapter } from './adapter.js';
import { cleanUp } from './cleanup.js';

const PREFIX = '/ehr/kanta';

/** A reverse proxy that serves the adapter under a path of its own. */
export async function startPrefixedAdapter(settings = {}) {
  const proxy = createServer().listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  cleanUp(() => proxy.close().closeAllConnections());
  const publicUrl = `http://127.0.0.1:${proxy.address().port}${PREFIX}`;
  const { url } = await startAdapter({ settings: { server: { publicUrl }, ...settings } });
  proxy.on('request', (incoming, outgoing) => {
    const { method, headers } = incoming;
    const onward = request(url + incoming.url.slice(PREFIX.length), { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  return publicUrl;
}
