// npm run soak [-- --kills 10 --seed 1 --minutes 10 --postgres URL]. docs/performance.md says what it holds.
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { stopAll } from '../processes.js';
import { startCluster } from './cluster.js';
import { faultsOf, replicaFaultsOf } from './faults.js';
import { Ledger } from './ledger.js';
import { randomFrom } from './random.js';
import { startTraffic } from './traffic.js';
import { checkAuditLog, checkFeeds, checkLogs } from './verdict.js';

const number = (fallback) => ({ type: 'string', default: String(fallback) });
const { postgres, ...numbers } = parseArgs({
  options: {
    kills: number(10),
    seed: number(1),
    minutes: number(10),
    postgres: { type: 'string' },
  },
}).values;
for (const [name, text] of Object.entries(numbers)) {
  if (/^[1-9]\d{0,3}$/.test(text)) continue;
  console.error(`--${name} must be a whole number from 1 to 9999.`);
  process.exit(2);
}
const [kills, seed, minutes] = [numbers.kills, numbers.seed, numbers.minutes].map(Number);
const ledger = new Ledger();

/** Takes the faults in a shuffled order, round after round, with a pause before each. */
async function inflict(faults, random, isDone) {
  for (let round = 0; ; round += 1) {
    for (const [name, fault] of random.shuffled(faults)) {
      if (round > 0 && isDone()) return;
      await setTimeout(random.between(300, 2500));
      await fault(random);
      ledger.count(`fault: ${name}`);
    }
  }
}

async function soak() {
  const cluster = await startCluster(postgres, ledger);
  const traffic = await startTraffic(cluster, ledger, seed);
  const isDone = () => (ledger.counts['fault: kill -9'] ?? 0) >= kills;
  await Promise.all([
    inflict(replicaFaultsOf(cluster), randomFrom(seed, 'replicas'), isDone),
    inflict(faultsOf(cluster), randomFrom(seed, 'surroundings'), isDone),
  ]);
  await traffic.untilRecovered();
  await traffic.stop();
  await checkFeeds(traffic, ledger);
  await cluster.stop();
  await checkAuditLog(cluster, ledger);
  checkLogs(cluster, ledger);
}

const ending = await Promise.race([
  soak().catch((error) => `The soak broke off: ${error.stack}`),
  setTimeout(minutes * 60_000, `It did not end within --minutes ${minutes}.`),
  new Promise((resolve) => process.once('SIGINT', () => resolve('It was interrupted.'))),
]);
if (ending) ledger.fail(ending);
await stopAll();

console.log(`${postgres ? 'PostgreSQL' : 'SQLite'}, seed ${seed}`);
for (const name of Object.keys(ledger.counts).sort())
  console.log(`${String(ledger.counts[name]).padStart(8)}  ${name}`);
const { failures } = ledger;
for (const failure of failures.slice(0, 20)) console.log(`FAILED  ${failure}`);
console.log(failures.length === 0 ? 'Every promise held.' : `${failures.length} failures.`);
process.exit(failures.length === 0 ? 0 : 1);
