import { setTimeout } from 'node:timers/promises';
import { createApiKey } from '../dist/access/api-key.js';
import { generatedIdentityCode } from '../dist/sandbox/generate.js';
import { startService } from './processes.js';
import { sideBySide } from './statistics.js';

const BURST = 600;
const ORGANIZATIONS = [{ id: '1.2.246.10.99999999.10.0', name: 'Testi Terveys' }];

export async function measure(report) {
  const keys = { busy: createApiKey(), quiet: createApiKey() };
  const clients = Object.entries(keys).map(([id, { sha256 }]) => {
    return { id, apiKeySha256: sha256, scopes: ['prescriptions'], organizations: ORGANIZATIONS };
  });
  const service = await startService('--latency 500', { CLIENTS: JSON.stringify(clients) });

  let asked = 0;
  async function ask(client) {
    const startedAt = performance.now();
    const response = await fetch(`${service.url}/v1/prescriptions/search`, {
      method: 'POST',
      headers: { ...service.headers, Authorization: `Bearer ${keys[client].key}` },
      body: JSON.stringify({ patients: [generatedIdentityCode((asked += 1))] }),
    });
    await response.arrayBuffer();
    if (client === 'quiet' && !response.ok) throw new Error(`It got ${response.status}.`);
    return performance.now() - startedAt;
  }
  const slowestDuring = (work) => async () => {
    let isOver = false;
    const times = [];
    void work().finally(() => (isOver = true));
    while (!isOver) times.push(await ask('quiet'));
    return Math.max(...times);
  };
  const phases = {
    idle: slowestDuring(() => setTimeout(3000)),
    burst: slowestDuring(() => Promise.all(Array.from({ length: BURST }, () => ask('busy')))),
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
