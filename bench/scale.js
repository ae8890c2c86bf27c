import { execFileSync } from 'node:child_process';
import { packageFile } from '../dist/files/mappings.js';
import { answerOf, processAnswer } from './pipeline.js';
import { sideBySide, timeOf } from './statistics.js';

export async function measure(report) {
  const [small, large] = [answerOf(300), answerOf(3000)];
  const times = {
    small: () => timeOf(() => processAnswer(small), 1500),
    large: () => timeOf(() => processAnswer(large), 1500),
  };
  await sideBySide(1, times);
  const time = await sideBySide(7, times);
  const memory = await sideBySide(3, {
    small: () => heldMegabytes(300),
    large: () => heldMegabytes(3000),
  });
  for (const [name, { ratio, typical }, unit] of [
    ['time', time, 'ms'],
    ['memory', memory, 'MB'],
  ]) {
    const detail = `${typical('large').toFixed(1)} and ${typical('small').toFixed(1)} ${unit}`;
    report(
      `3,000 prescriptions against 300, ${name}`,
      ratio('large', 'small'),
      { atMost: 12 },
      detail,
    );
  }
}

function heldMegabytes(count) {
  return Number(
    execFileSync(process.execPath, ['--expose-gc', packageFile('bench/held-memory.js'), count]),
  );
}
