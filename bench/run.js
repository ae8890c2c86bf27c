// npm run bench [-- PART...]. docs/performance.md gives the method.
import { availableParallelism, cpus } from 'node:os';
import { stopAll } from './processes.js';

const PARTS = [
  'uncached',
  'hits',
  'large',
  'mapping',
  'scale',
  'memory',
  'sync',
  'export',
  'replicas',
  'fairness',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (chosen.some((part) => !PARTS.includes(part))) {
  console.error(`The parts are: ${PARTS.join(', ')}.`);
  process.exit(2);
}

function report(work, value, target, detail) {
  const { atLeast = -Infinity, atMost = Infinity, unit = '×' } = target;
  const bound = 'atLeast' in target ? `at least ${atLeast}` : `at most ${atMost}`;
  const verdict = value >= atLeast && value <= atMost ? 'holds' : 'SHORT';
  const figure = value.toFixed(value < 100 ? 2 : 0) + unit;
  console.log(`${verdict}  ${work}: ${figure} (${bound}${unit}; ${detail})`);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const part of chosen) {
  const { measure } = await import(`./${part}.js`);
  await measure(report).finally(stopAll);
}
