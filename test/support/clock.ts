import { cleanUp } from './cleanup.js';

const realNow = Date.now;

/** Moves this process's clock on, until the test ends. */
export function passSeconds(seconds) {
  const now = Date.now;
  const shift = now() - realNow() + seconds * 1000;
  Date.now = () => realNow() + shift;
  if (now === realNow) cleanUp(() => (Date.now = realNow));
}
