import { once } from 'node:events';
import { createServer, type Server } from 'node:https';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { SetupError } from '../failures/command.js';
import { readJsonFile } from '../fhir/json-file.js';
import type { Json } from '../fhir/json.js';
import type { Certificates } from './certificates.js';
import type { Fault } from './protocol/faults.js';
import { Pages } from './protocol/pages.js';
import { type Call, route, type State } from './protocol/routes.js';
import type { Change, Changed } from './register/changes.js';
import { Register } from './register/register.js';

export interface SandboxOptions {
  certificates: Certificates;
  /** A free one by default. */
  port?: number;
  host?: string;
  seed?: number;
  latencyMs?: number;
  /** For generated patients, who otherwise have one to six. */
  prescriptionsPerPatient?: number;
  pageSize?: number;
  /** JSON files to load. */
  files?: string[];
  recordCalls?: boolean;
  /** Names of search parameters to accept and ignore, beyond the known ones. */
  furtherParameters?: string[];
  /** The port of 127.0.0.1 that the `next-foreign` fault links to. */
  foreignPort?: number;
}

export interface Sandbox {
  readonly baseUrl: string;
  readonly port: number;
  /** Searches, list operations and requests for a next page, refused ones too. */
  readonly callCount: number;
  /** Completed TLS handshakes. */
  readonly connectionCount: number;
  /** Empty without `recordCalls`. */
  readonly calls: Call[];
  readonly loadedPatients: string[];
  /** Serves Bundles or loose resources as they are, in place of their patients' prescriptions or list. */
  load(resources: Json[]): void;
  /** Changes the prescription with that set id, or the patient's first. */
  change(patient: string, change: Change, setId?: string): Changed;
  /** Spoils the next valid searches and list operations. It replaces an earlier fault. */
  fail(fault: Fault, times?: number): void;
  recover(): void;
  setLatency(milliseconds: number): void;
  close(): Promise<void>;
}

/** Starts the simulated Kanta: an HTTPS server that admits only clients of its own authority. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const { certificates, host = '127.0.0.1' } = options;
  const state = initialState(options);
  const tls = { ...certificates.server, ca: certificates.ca.cert };
  const server = createServer(
    // Longer than a client's idle time, so that it is the client who closes a kept connection.
    { ...tls, requestCert: true, rejectUnauthorized: true, keepAliveTimeout: 120_000 },
    (request, response) => void route(request, response, state),
  );
  // The server's own list leaves out sockets that have not finished their handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  let connectionCount = 0;
  server.on('secureConnection', () => (connectionCount += 1));
  const port = await listen(server, options.port ?? 0, host);
  return {
    baseUrl: `https://${hostInUrl(host)}:${port}/baseR4`,
    port,
    get callCount() {
      return state.callCount;
    },
    get connectionCount() {
      return connectionCount;
    },
    calls: state.calls ?? [],
    get loadedPatients() {
      return state.register.loadedPatients;
    },
    load(resources) {
      const sources = resources.map((json, index) => ({ name: `Resource ${index + 1}`, json }));
      state.register.load(sources);
    },
    change: (patient, change, setId) => state.register.change(patient, change, setId),
    fail(fault, times = 1) {
      state.failure = { fault, times };
    },
    recover() {
      state.failure = undefined;
    },
    setLatency(milliseconds) {
      state.latencyMs = milliseconds;
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

function initialState(options: SandboxOptions): State {
  const register = new Register(options.seed ?? 1, options.prescriptionsPerPatient);
  if (options.files?.length) {
    register.load(options.files.map((name) => ({ name, json: readJsonFile(name) })));
  }
  return {
    register,
    pages: new Pages(options.pageSize),
    furtherParameters: options.furtherParameters ?? [],
    foreignPort: options.foreignPort ?? 1,
    latencyMs: options.latencyMs ?? 0,
    callCount: 0,
    calls: options.recordCalls ? [] : undefined,
  };
}

async function listen(server: Server, port: number, host: string): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'the port is in use' : code;
    throw new SetupError(`The sandbox cannot listen on ${host}:${port}: ${cause}.`);
  }
  return (server.address() as AddressInfo).port;
}

function hostInUrl(host: string): string {
  if (host === '0.0.0.0' || host === '::') return 'localhost';
  return isIPv6(host) ? `[${host}]` : host;
}
