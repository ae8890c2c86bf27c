import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { text } from 'node:stream/consumers';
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

/** A TCP relay in front of a database, whose line a test can cut and mend. */
export async function startRelay(databaseUrl) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = new Set();
  let isCut = false;
  const server = createTcpServer((near) => {
    if (isCut) return near.destroy();
    const far = connect(target);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.on('error', () => undefined).on('close', () => to.destroy()));
      from.pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  cleanUp(() => {
    cut();
    server.close();
  });
  url.host = `127.0.0.1:${server.address().port}`;
  return { url: url.href, cut, mend: () => (isCut = false) };
}
