import { once } from 'node:events';
import { request } from 'node:http';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { packageFile } from '../dist/files/mappings.js';
import { generatedAnswer, generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { atEnd, start, startService } from './processes.js';
import { median } from './statistics.js';

const MEGABYTE = 2 ** 20;
const ROUNDS = 3;
const searchFor = (index) => ({
  path: '/v1/prescriptions/search',
  body: JSON.stringify({ patients: [generatedIdentityCode(index)] }),
});

/** Reads the answer to its end, and keeps none of it. */
function send({ url, headers }, { method = 'POST', path, body, more }) {
  return new Promise((resolve, reject) => {
    request(url + path, { method, headers: { ...headers, ...more } }, (response) =>
      response.resume().on('end', () => resolve(response.statusCode)),
    )
      .on('error', reject)
      .end(body);
  });
}

// The hits have a thread of their own, or the time that the large request takes to send would count as their wait.
if (!isMainThread) {
  let isOver;
  parentPort.on('message', async (service) => {
    isOver = service === 'stop';
    if (isOver) return;
    let longest = 0;
    while (!isOver) {
      const startedAt = performance.now();
      const status = await send(service, searchFor(0));
      if (status !== 200) throw new Error(`A hit got ${status}.`);
      longest = Math.max(longest, performance.now() - startedAt);
    }
    parentPort.postMessage(longest);
  });
}

export async function measure(report) {
  const bytesEach = Buffer.byteLength(generatedAnswer(generatedIdentityCode(2), 3000, 1)) / 3000;
  const countFor = (megabytes) => Math.floor((megabytes * MEGABYTE) / bytesEach);
  const counts = [30, 3000, countFor(63.5), ...Array(8).fill(countFor(60))];
  const kanta = await start([packageFile('bench/large-kanta.js'), ...counts.map(String)]);
  const newService = () =>
    startService('--seed 1', { KANTA__BASE_URL: kanta.url, CACHE__TTL_SECONDS: 3600 });

  const service = await newService();
  await measureWaits(report, { url: service.url, headers: service.headers });
  await service.stop();
  for (const [atOnce, atMost] of [
    [3, 1200],
    [8, 1200],
  ]) {
    const fresh = await newService();
    const asked = Array.from({ length: atOnce }, (_, index) => send(fresh, searchFor(3 + index)));
    const statuses = await Promise.all(asked);
    const detail = `answered ${statuses.sort().join(', ')}`;
    report(
      `Peak memory with ${atOnce} answers of 60 MB at once`,
      fresh.peakMegabytes(),
      { atMost, unit: ' MB' },
      detail,
    );
    await fresh.stop();
  }
}

async function measureWaits(report, service) {
  const hits = new Worker(new URL(import.meta.url));
  atEnd(() => hits.terminate());
  for (let count = 0; count < 2000; count += 1) await send(service, searchFor(0));
  for (const [name, large] of Object.entries(largeRequests())) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round += 1) {
      hits.postMessage(service);
      const startedAt = performance.now();
      const status = await send(service, large);
      const whole = performance.now() - startedAt;
      hits.postMessage('stop');
      const [longest] = await once(hits, 'message');
      if (status >= 300) throw new Error(`${name} got ${status}.`);
      rounds.push({ longest, whole, ratio: longest / whole });
    }
    const typical = (figure) => median(rounds.map((each) => each[figure]));
    const detail = `${Math.round(typical('longest'))} and ${Math.round(typical('whole'))} ms`;
    report(
      `A hit's longest wait during ${name}, against its whole time`,
      typical('ratio'),
      { atMost: 0.15 },
      detail,
    );
  }
}

function largeRequests() {
  const more = { 'Cache-Control': 'no-cache' };
  const csv = (body) => ({
    method: 'PUT',
    path: '/v1/sync/lists/bench',
    body,
    more: { 'Content-Type': 'text/csv' },
  });
  const head = `Hetu;Nimi\n${generatedIdentityCode(20)};A\n`;
  const row = (_, index) => `${generatedIdentityCode(20 + index)};`.padEnd(82, 'x');
  let bundle;
  for (let count = 300; !bundle || bundle.length > MEGABYTE; count -= 1)
    bundle = Buffer.from(generatedAnswer(generatedIdentityCode(0), count, 1));
  return {
    '3,000 prescriptions': { ...searchFor(1), more },
    'the largest answer': { ...searchFor(2), more },
    'the largest $validate': { path: '/fhir/Bundle/$validate', body: bundle },
    'the largest list file of blank rows': csv(head.padEnd(16 * MEGABYTE, ';;\n')),
    'the largest list file of patients': csv(
      `Hetu;Nimi\n${Array.from({ length: 200_000 }, row).join('\n')}`,
    ),
  };
}
