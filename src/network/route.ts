import http from 'node:http';
import https from 'node:https';
import { isIP, type Socket } from 'node:net';
import type { SecureContext } from 'node:tls';
import { codedError, errorCode } from '../failures/failure.js';
import type { OutboundProxy } from '../settings/settings.js';
import { loadTls } from './tls-files.js';

/** How a server is reached. Variables such as HTTPS_PROXY never count: they would name a party that the settings do not. */
export interface Route {
  url: string;
  proxy?: OutboundProxy;
  /** Our certificate, and the authorities that we trust. Without it, Node's own. */
  secureContext?: SecureContext;
  /** How long a whole call may take. */
  timeoutMs: number;
}

/** For a section of the settings that may name an authority and a proxy. */
export function routeOf(
  section: string,
  { url, ca, proxy }: { url: string; ca?: string; proxy?: OutboundProxy },
  timeoutMs: number,
): Route {
  const secureContext = ca === undefined ? undefined : loadTls(section, { ca }).secureContext;
  return { url, proxy, secureContext, timeoutMs };
}

/** The agent for the route's scheme. Through a proxy, TLS runs inside the tunnel, from us to the server. */
export function agentOf(route: Route, options: http.AgentOptions = {}): http.Agent {
  const { url, proxy, secureContext, timeoutMs } = route;
  const isTls = new URL(url).protocol === 'https:';
  const agent = isTls ? new https.Agent({ ...options, secureContext }) : new http.Agent(options);
  if (!proxy) return agent;
  const connect = agent.createConnection.bind(agent);
  agent.createConnection = (target, done) => {
    const onward = (socket: Socket): unknown =>
      isTls ? connect({ ...target, socket } as typeof target) : socket;
    tunnel(proxy, String(target.host), Number(target.port), timeoutMs)
      .then(onward)
      .then(
        (socket) => done?.(null, socket as Socket),
        (error: unknown) => done?.(error as Error, undefined as never),
      );
    return undefined;
  };
  return agent;
}

/**
 * Every fault has a code that begins with PROXY_. https-proxy-agent would hand a proxy's 403 on as
 * the server's own answer, and Kanta's 403 has a meaning.
 */
export function tunnel(
  { url, username, password = '' }: OutboundProxy,
  host: string,
  port: number,
  timeoutMs: number,
): Promise<Socket> {
  const authority = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  const headers: Record<string, string> = { Host: authority };
  if (username !== undefined)
    headers['Proxy-Authorization'] =
      `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  return new Promise((resolve, reject) => {
    const { protocol, hostname } = new URL(url);
    const request = (protocol === 'https:' ? https : http).request(url, {
      method: 'CONNECT',
      path: authority,
      headers,
      agent: false,
      // Node would otherwise check the proxy's certificate against the Host header.
      servername: isIP(bareHost(hostname)) ? '' : hostname,
    });
    // Half of the call's time, or its deadline would come first and blame the server.
    const timer = setTimeout(() => request.destroy(codedError('ETIMEDOUT')), timeoutMs / 2).unref();
    request.on('error', (error) => {
      clearTimeout(timer);
      reject(codedError(`PROXY_${errorCode(error)}`));
    });
    request.on('connect', ({ statusCode = 0 }, socket) => {
      clearTimeout(timer);
      if (statusCode >= 200 && statusCode < 300) resolve(socket);
      else {
        socket.destroy();
        reject(codedError(`PROXY_HTTP_${statusCode}`));
      }
    });
    request.end();
  });
}

/** A URL's host name without the brackets of an IPv6 address. */
export function bareHost(hostname: string): string {
  return hostname.replace(/^\[|\]$/g, '');
}
