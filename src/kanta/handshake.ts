import { isIP } from 'node:net';
import { connect } from 'node:tls';
import { errorCode } from '../failures/failure.js';
import type { Credentials } from './credentials.js';

// In TLS 1.3 a server refuses a client certificate only after the handshake looks complete.
const WAIT_FOR_REFUSAL_MS = 500;

/** Shakes hands with Kanta and sends nothing. Gives the cause if that fails. */
export function handshakeFault(
  baseUrl: string,
  { secureContext }: Credentials,
  timeoutMs: number,
): Promise<string | undefined> {
  const url = new URL(baseUrl);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const servername = isIP(host) ? undefined : host;
  return new Promise((resolve) => {
    const socket = connect({ host, port: Number(url.port || 443), servername, secureContext });
    let timer = setTimeout(() => finish(`no answer within ${timeoutMs} ms`), timeoutMs);
    function finish(fault?: string): void {
      resolve(fault);
      clearTimeout(timer);
      socket.destroy();
    }
    socket.resume();
    socket.on('error', (error) => finish(errorCode(error)));
    socket.on('end', () => finish('the server hung up, perhaps refusing the client certificate'));
    socket.on('secureConnect', () => {
      clearTimeout(timer);
      timer = setTimeout(finish, WAIT_FOR_REFUSAL_MS);
    });
  });
}
