export function percentile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * fraction) - 1];
}

export const median = (values) => percentile(values, 0.5);

/** Takes each measurement in turn, round after round, so that the machine's moods hit all alike. */
export async function sideBySide(rounds, measurements) {
  const all = [];
  for (let round = 0; round < rounds; round += 1) {
    const results = {};
    for (const [name, take] of Object.entries(measurements)) results[name] = await take();
    all.push(results);
  }
  return {
    typical: (name) => median(all.map((results) => results[name])),
    ratio: (name, against) => median(all.map((results) => results[name] / results[against])),
  };
}

/** The mean time of one call, in milliseconds. */
export function timeOf(work, atLeastMs = 300) {
  const start = performance.now();
  let calls = 0;
  for (; calls === 0 || performance.now() - start < atLeastMs; calls += 1) work();
  return (performance.now() - start) / calls;
}
