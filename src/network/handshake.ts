import { connect as connectPlain, isIP, type Socket } from 'node:net';
import { connect } from 'node:tls';
import { causeOf } from './causes.js';
import { bareHost, type Route, tunnel } from './route.js';

// In TLS 1.3 a server refuses a client certificate only after the handshake looks complete.
const WAIT_FOR_REFUSAL_MS = 500;

/** Connects as a request would, and sends nothing. Gives the cause if that fails. */
export async function handshakeFault(route: Route): Promise<string | undefined> {
  const { proxy, secureContext, timeoutMs } = route;
  const url = new URL(route.url);
  const isTls = url.protocol === 'https:';
  const [host, port] = [bareHost(url.hostname), Number(url.port || (isTls ? 443 : 80))];
  let through: Socket | undefined;
  try {
    through = proxy && (await tunnel(proxy, host, port, timeoutMs));
  } catch (error) {
    return causeOf(error);
  }
  if (through && !isTls) {
    through.destroy();
    return undefined;
  }

  const servername = isIP(host) ? undefined : host;
  const socket = isTls
    ? connect({ host, port, servername, secureContext, socket: through })
    : connectPlain(port, host);
  return new Promise((resolve) => {
    let timer = setTimeout(() => finish(`no answer within ${timeoutMs} ms`), timeoutMs);
    function finish(fault?: string): void {
      resolve(fault);
      clearTimeout(timer);
      socket.destroy();
    }
    socket.resume();
    socket.on('error', (error) => finish(causeOf(error)));
    socket.on('end', () => finish('the server hung up, perhaps refusing the client certificate'));
    socket.on(isTls ? 'secureConnect' : 'connect', () => {
      clearTimeout(timer);
      timer = setTimeout(finish, isTls ? WAIT_FOR_REFUSAL_MS : 0);
    });
  });
}
