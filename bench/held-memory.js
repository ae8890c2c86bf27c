// node --expose-gc held-memory.js COUNT: the megabytes that one answer holds at its fullest, when
// its text, its parsed tree and its serialised prescriptions are all alive.
import { parseJson } from '../dist/index.js';
import { answerOf, processPage } from './pipeline.js';

function used() {
  // Buffers are released only by the collection after the one that finds them dead.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

for (let round = 0; round < 10; round += 1) processPage(parseJson(answerOf(30)));
const before = used();
const text = answerOf(Number(process.argv[2]));
const page = parseJson(text);
globalThis.held = [text, page, processPage(page)];
console.log(used() - before);
