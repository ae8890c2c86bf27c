import { afterAll, afterEach, beforeEach } from '@jest/globals';

const forFile = [];
let forTest;

async function undo(steps) {
  for (const step of steps.splice(0).reverse()) await step();
}

beforeEach(() => void (forTest = []));
afterEach(async () => {
  await undo(forTest);
  forTest = undefined;
});
afterAll(() => undo(forFile));

/** Runs after the test that calls it, or after the whole file when called from `beforeAll`. */
export function cleanUp(step) {
  (forTest ?? forFile).push(step);
}

/** Polls until `read` gives something truthy, and gives that. */
export async function until(read, what = read.toString()) {
  const deadline = performance.now() + 180_000;
  for (;;) {
    const value = await read();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`Never happened: ${what}`);
    await sleep(25);
  }
}

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
