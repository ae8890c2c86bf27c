import { setTimeout } from 'node:timers/promises';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { peakMegabytes, startService } from './processes.js';
import { LIST, runToEnd } from './sync.js';

const PRESCRIPTIONS = 3;
const DEADLINE_MS = 30 * 60_000;

export async function measure(report) {
  const [small, large] = [await exportOf(10_000), await exportOf(100_000)];
  const detail = [large, small].map(
    ({ megabytes, seconds }) => `${Math.round(megabytes)} MB in ${Math.round(seconds)} s`,
  );
  const work = 'A bulk export of 100,000 patients against 10,000, peak memory';
  report(work, large.megabytes / small.megabytes, { atMost: 1.5 }, detail.join(' and '));
}

async function exportOf(count) {
  const service = await startService(`--prescriptions ${PRESCRIPTIONS}`, {
    SYNC__CALLS_PER_SECOND: 10_000,
    CACHE__MAX_MEGABYTES: 64,
  });
  const patients = Array.from({ length: count }, (_, index) => generatedIdentityCode(index));
  await service.call('PUT', LIST, { patients });
  await runToEnd(service);
  // A new process, so that the peak is the export's and not the run's.
  await service.stop();
  const { url, pid, stop } = await service.startReplica();
  const signal = AbortSignal.timeout(DEADLINE_MS);
  const get = (address) => fetch(address, { headers: service.headers, signal });

  const start = performance.now();
  // With `_since`, every change is read too.
  const kickOff = await get(`${url}/fhir/Group/bench/$export?_since=2000`);
  let status;
  while ((status = await get(kickOff.headers.get('content-location'))).status === 202)
    await setTimeout(100);
  const { output } = await status.json();
  let lines = 0;
  for await (const chunk of (await get(output[0].url)).body)
    for (let at = chunk.indexOf(10); at !== -1; at = chunk.indexOf(10, at + 1)) lines += 1;
  if (lines !== count * PRESCRIPTIONS) throw new Error(`The export has ${lines} lines.`);
  const measured = { seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes(pid) };
  await stop();
  return measured;
}
