import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { createApiKey } from '../../dist/access/api-key.js';
import { createCertificates, writeCertificates } from '../../dist/sandbox/certificates.js';
import { startSandbox } from '../../dist/sandbox/server.js';
import { newPostgres } from '../database.js';
import { atEnd, COMMAND, newFolder } from '../processes.js';
import { relayTo } from '../relay.js';

const ORGANIZATION = { id: '1.2.246.10.99999999.10.0', name: 'Testi Terveys' };
const CLIENT = { scopes: ['prescriptions', 'sync', 'audit'], organizations: [ORGANIZATION] };
const ISSUER = { issuer: 'https://issuer.example', audience: 'adapter' };

/** Two `serve` processes, and all that they depend on, with a way to break each. */
export async function startCluster(postgresUrl, ledger) {
  const dir = newFolder();
  const certificates = await createCertificates();
  writeCertificates(certificates, dir);
  const sandbox = await startSandbox({ certificates, prescriptionsPerPatient: 1, latencyMs: 20 });
  atEnd(() => sandbox.close());
  const firewall = await relayTo(sandbox.baseUrl);
  atEnd(firewall.close);
  const postgres = postgresUrl && (await newPostgres(postgresUrl));
  const network = postgres && (await relayTo(postgres.url));
  if (network) atEnd(network.close);
  const issuer = await startIssuer();
  const apiKey = createApiKey();

  const config = join(dir, 'adapter.yaml');
  // Every wait is short, so that a few minutes hold many recoveries.
  const settings = {
    server: { port: 0, unreadySeconds: 2 },
    kanta: {
      baseUrl: firewall.url,
      tls: { cert: 'client.pem', key: 'client.key', ca: 'ca.pem' },
      system: { id: '1.2.246.10.99999999.1', name: 'Testi EHR' },
      subscriber: ORGANIZATION,
      timeoutMs: 2000,
      circuit: { openSeconds: 1 },
    },
    clients: [
      { id: 'by-key', apiKeySha256: apiKey.sha256, ...CLIENT },
      { id: 'by-token', ...CLIENT },
    ],
    jwt: { ...ISSUER, jwksUrl: issuer.url },
    storage: { url: network?.url ?? 'sqlite:adapter.db', key: randomBytes(32).toString('hex') },
    cache: { ttlSeconds: 5 },
    sync: { batchSize: 4, callsPerSecond: 10, leaseSeconds: 3 },
  };
  writeFileSync(config, JSON.stringify(settings));

  const logs = [];
  const replicas = [0, 1].map(() => new Replica(config, logs, ledger));
  atEnd(() => Promise.all(replicas.map((replica) => replica.stop('SIGKILL'))));
  await Promise.all(replicas.map((replica) => replica.start()));
  return {
    ...{ config, logs, replicas, sandbox, firewall, postgres, network, issuer },
    credentials: { 'by-key': apiKey.key, 'by-token': issuer.token },
    stop: () => Promise.all(replicas.map((replica) => replica.stop('SIGINT'))),
  };
}

class Replica {
  /** Undefined while a load balancer would send it nothing. */
  url;

  constructor(config, logs, ledger) {
    Object.assign(this, { config, logs, ledger });
  }

  /** As a supervisor does: a start that meets a lost database is tried again. */
  async start() {
    while (!(this.url = await this.spawn())) await setTimeout(500);
  }

  spawn() {
    const child = spawn(process.execPath, [COMMAND, 'serve', '--config', this.config], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    Object.assign(this, { child, ended: once(child, 'close') });
    return new Promise((resolve) => {
      createInterface(child.stderr).on('line', (line) => {
        this.logs.push(line);
        if (line.includes('"Listening"')) resolve(JSON.parse(line).url);
      });
      void this.ended.then(([status, signal]) => {
        if (this.url && !child.isMeantToEnd)
          this.ledger.fail(`A replica died (${status ?? signal}).`);
        resolve(undefined);
      });
    });
  }

  async stop(signal) {
    this.child.isMeantToEnd = true;
    this.child.kill(signal);
    const [status] = await this.ended;
    this.url = undefined;
    if (signal !== 'SIGKILL' && status !== 0) this.ledger.fail(`${signal} gave status ${status}.`);
  }
}

async function startIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const issuer = { isDown: false };
  const server = createServer((_, response) =>
    response.writeHead(issuer.isDown ? 503 : 200).end(keys),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close().closeAllConnections());
  const token = await new SignJWT({ client_id: 'by-token', scope: CLIENT.scopes.join(' ') })
    .setProtectedHeader({ alg: 'ES256' })
    .setIssuer(ISSUER.issuer)
    .setAudience(ISSUER.audience)
    .setExpirationTime('7d')
    .sign(privateKey);
  return Object.assign(issuer, { url: `http://127.0.0.1:${server.address().port}`, token });
}
