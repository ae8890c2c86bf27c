import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { relayTo } from '../../bench/relay.js';
import { cleanUp } from './cleanup.js';

/** An HTTP server on loopback. `answer` gets the request with its body, and the response. */
export async function startHttpServer(answer) {
  const server = createServer(async (request, response) =>
    answer(Object.assign(request, { body: await text(request) }), response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A TCP relay in front of a server, which is stopped after the test. */
export async function startRelay(url, options) {
  const relay = await relayTo(url, options);
  cleanUp(relay.close);
  return relay;
}

/** For a server that cannot tell which port it took. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
