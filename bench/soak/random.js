import { hash } from 'node:crypto';

/** Each name has its own stream, so that one loop's timing does not change another's choices. */
export function randomFrom(seed, name) {
  let drawn = 0;
  const fraction = () =>
    parseInt(hash('sha256', `${seed} ${name} ${drawn++}`).slice(0, 8), 16) / 2 ** 32;
  return {
    between: (low, high) => low + fraction() * (high - low),
    pick: (items) => items[Math.floor(fraction() * items.length)],
    shuffled: (items) =>
      items
        .map((item) => [fraction(), item])
        .sort(([one], [other]) => one - other)
        .map(([, item]) => item),
  };
}
