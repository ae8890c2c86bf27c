import { setTimeout } from 'node:timers/promises';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { databases } from './database.js';
import { startService } from './processes.js';
import { percentile } from './statistics.js';

export const LIST = '/v1/sync/lists/bench';
// The rate limit is lifted, or it alone would set the time.
const SETTINGS = { SYNC__CALLS_PER_SECOND: 10_000, CACHE__MAX_MEGABYTES: 64 };
const DEADLINE_MS = 60 * 60_000;

export async function measure(report) {
  const small = await wholeRun(10_000);
  report(
    'Calls to Kanta for 10,000 patients',
    small.calls,
    { atMost: 500, unit: '' },
    '20 in each',
  );
  for await (const [database, storage] of databases()) {
    const { tenths, megabytes } = await wholeRun(100_000, storage);
    report(
      `100,000 patients on ${database}: time for each in the last tenth, against the second`,
      tenths[9] / tenths[1],
      { atMost: 1.2 },
      `the tenths took ${tenths.map((seconds) => seconds.toFixed(1)).join(', ')} s`,
    );
    if (database !== 'SQLite') continue;
    const detail = `${Math.round(megabytes)} and ${Math.round(small.megabytes)} MB`;
    report(
      'Their peak memory, against 10,000',
      megabytes / small.megabytes,
      { atMost: 1.5 },
      detail,
    );
  }
  const { idle, busy } = await interactiveLatency();
  report(
    'Interactive p99 during a run, against idle',
    busy / idle,
    { atMost: 3 },
    `${Math.round(busy)} and ${Math.round(idle)} ms`,
  );
}

async function serviceWithList(count, sandboxOptions, storage) {
  const service = await startService(sandboxOptions, { ...SETTINGS, ...storage });
  await service.call('PUT', LIST, {
    patients: Array.from({ length: count }, (_, index) => generatedIdentityCode(index)),
  });
  return service;
}

export async function runToEnd(service, onProgress) {
  const { id } = JSON.parse(await service.call('POST', `${LIST}/runs`));
  for (const deadline = Date.now() + DEADLINE_MS; Date.now() < deadline; await setTimeout(200)) {
    const { state, finishedAt, patients } = JSON.parse(
      await service.call('GET', `${LIST}/runs/${id}`),
    );
    onProgress?.(patients.done);
    if (state === 'succeeded') return;
    if (finishedAt) break;
  }
  throw new Error('The run did not succeed in time.');
}

/** The sandbox answers at once, since its wait would hide any slowing of ours. */
async function wholeRun(count, storage) {
  const service = await serviceWithList(count, '--prescriptions 3', storage);
  const ends = [performance.now()];
  await runToEnd(service, (done) => {
    while (done >= (ends.length * count) / 10) ends.push(performance.now());
  });
  const tenths = ends.slice(1).map((end, index) => (end - ends[index]) / 1000);
  const calls = await service.metric('kanta_call_seconds_count{outcome="success"}');
  const megabytes = service.peakMegabytes();
  await service.stop();
  return { tenths, calls, megabytes };
}

/** Four callers ask for patients who are not cached, each waiting for the last answer. */
async function interactiveLatency() {
  const service = await serviceWithList(10_000, '--latency 50 --prescriptions 1');
  let next = 500_000;
  async function p99During(work) {
    const times = [];
    let isOver = false;
    async function keepAsking() {
      while (!isOver) {
        const start = performance.now();
        await service.call('POST', '/v1/prescriptions/search', {
          patients: [generatedIdentityCode(next++)],
        });
        times.push(performance.now() - start);
      }
    }
    await Promise.all([work.finally(() => (isOver = true)), ...[1, 2, 3, 4].map(keepAsking)]);
    return percentile(times, 0.99);
  }
  await p99During(setTimeout(5000));
  return { idle: await p99During(setTimeout(15_000)), busy: await p99During(runToEnd(service)) };
}
