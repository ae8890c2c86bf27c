import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { createApiKey } from '../dist/access/api-key.js';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { atEnd, startService } from './processes.js';
import { sideBySide } from './statistics.js';

const BURST = 600;
const ORGANIZATIONS = [{ id: '1.2.246.10.99999999.10.0', name: 'Testi Terveys' }];

let asked = 0;

/** For a patient who is not cached. */
async function ask({ url, headers }) {
  const response = await fetch(`${url}/v1/prescriptions/search`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ patients: [generatedIdentityCode((asked += 1))] }),
  });
  await response.arrayBuffer();
  return response.status;
}

// The busy client has a thread of its own, or the time that it takes to send would count as the other's wait.
if (!isMainThread) {
  parentPort.on('message', async (client) => {
    await Promise.all(Array.from({ length: BURST }, () => ask(client)));
    parentPort.postMessage('answered');
  });
}

export async function measure(report) {
  const keys = { busy: createApiKey(), quiet: createApiKey() };
  const clients = Object.entries(keys).map(([id, { sha256 }]) => {
    return { id, apiKeySha256: sha256, scopes: ['prescriptions'], organizations: ORGANIZATIONS };
  });
  const { url, headers } = await startService('--latency 500', {
    CLIENTS: JSON.stringify(clients),
  });
  const as = (id) => ({ url, headers: { ...headers, Authorization: `Bearer ${keys[id].key}` } });
  const busy = new Worker(new URL(import.meta.url));
  atEnd(() => busy.terminate());

  const slowestDuring = (work) => async () => {
    let isOver = false;
    let slowest = 0;
    void work().finally(() => (isOver = true));
    while (!isOver) {
      const startedAt = performance.now();
      const status = await ask(as('quiet'));
      if (status !== 200) throw new Error(`The quiet client got ${status}.`);
      slowest = Math.max(slowest, performance.now() - startedAt);
    }
    return slowest;
  };
  const phases = {
    idle: slowestDuring(() => setTimeout(3000)),
    burst: slowestDuring(() => (busy.postMessage(as('busy')), once(busy, 'message'))),
  };

  await sideBySide(1, phases);
  const { ratio, typical } = await sideBySide(3, phases);
  report(
    `A quiet client's slowest answer in another's burst of ${BURST}, against idle`,
    ratio('burst', 'idle'),
    { atMost: 2 },
    `${Math.round(typical('burst'))} and ${Math.round(typical('idle'))} ms`,
  );
}
