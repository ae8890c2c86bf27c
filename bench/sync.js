import { setTimeout } from 'node:timers/promises';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { startService } from './processes.js';
import { median, percentile } from './statistics.js';

export const LIST = '/v1/sync/lists/bench';
const SANDBOX = '--latency 50 --prescriptions 1';
// The rate limit is lifted, or it alone would set the time.
const SETTINGS = { SYNC__CALLS_PER_SECOND: 10_000, CACHE__MAX_MEGABYTES: 64 };
const DEADLINE_MS = 60 * 60_000;

export async function measure(report) {
  const { small, large } = await smallRunsBesideLarge();
  report(
    'Calls to Kanta for 10,000 patients',
    small.calls,
    { atMost: 500, unit: '' },
    `${large.calls} for 100,000`,
  );
  for (const [name, key, atMost, unit] of [
    ['time', 'seconds', 12, 's'],
    ['peak memory', 'megabytes', 1.5, 'MB'],
  ]) {
    const detail = `${Math.round(large[key])} and ${Math.round(small[key])} ${unit}`;
    report(`100,000 patients against 10,000, ${name}`, large[key] / small[key], { atMost }, detail);
  }
  const { idle, busy } = await interactiveLatency();
  report(
    'Interactive p99 during a run, against idle',
    busy / idle,
    { atMost: 3 },
    `${Math.round(busy)} and ${Math.round(idle)} ms`,
  );
}

async function serviceWithList(count) {
  const service = await startService(SANDBOX, SETTINGS);
  await service.call('PUT', LIST, {
    patients: Array.from({ length: count }, (_, index) => generatedIdentityCode(index)),
  });
  return service;
}

export async function runToEnd(service) {
  const { id } = JSON.parse(await service.call('POST', `${LIST}/runs`));
  for (const deadline = Date.now() + DEADLINE_MS; Date.now() < deadline; await setTimeout(200)) {
    const { state, finishedAt } = JSON.parse(await service.call('GET', `${LIST}/runs/${id}`));
    if (state === 'succeeded') return;
    if (finishedAt) break;
  }
  throw new Error('The run did not succeed in time.');
}

/** A long run outlasts the machine's moods, so the short one is repeated beside it all the while. */
async function smallRunsBesideLarge() {
  let isOver = false;
  const smalls = [];
  async function repeatSmall() {
    while (!isOver) {
      const small = await wholeRun(10_000);
      // The last one had the machine to itself for a while.
      if (!isOver || smalls.length === 0) smalls.push(small);
    }
  }
  const [large] = await Promise.all([
    wholeRun(100_000).finally(() => (isOver = true)),
    repeatSmall(),
  ]);
  const all = (key) => smalls.map((small) => small[key]);
  const seconds = all('seconds').reduce((sum, each) => sum + each) / smalls.length;
  return {
    large,
    small: { seconds, calls: Math.max(...all('calls')), megabytes: median(all('megabytes')) },
  };
}

async function wholeRun(count) {
  const service = await serviceWithList(count);
  const start = performance.now();
  await runToEnd(service);
  const seconds = (performance.now() - start) / 1000;
  const calls = await service.metric('kanta_call_seconds_count{outcome="success"}');
  const megabytes = service.peakMegabytes();
  await service.stop();
  return { seconds, calls, megabytes };
}

/** Four callers ask for patients who are not cached, each waiting for the last answer. */
async function interactiveLatency() {
  const service = await serviceWithList(10_000);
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
