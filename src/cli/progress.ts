const BAR_WIDTH = 20;
const REDRAW_MS = 100;

let drawnAt = -Infinity;

/** One line on standard error that is redrawn in place. Off a terminal, it writes nothing. */
export function showProgress(text: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || performance.now() - drawnAt < REDRAW_MS) return;
  drawnAt = performance.now();
  // A line that wraps cannot be redrawn.
  const width = stderr.columns > 0 ? stderr.columns - 1 : undefined;
  stderr.write(`\r${text.slice(0, width)}\x1b[K`);
}

/** Every result and message calls this first, and so takes the line's place. */
export function clearProgress(): void {
  if (drawnAt > -Infinity) process.stderr.write('\r\x1b[K');
  drawnAt = -Infinity;
}

/** Such as `[#####---------------] 50/200 patients`. */
export function progressBar(done: number, total: number, what: string): string {
  const filled = Math.floor((done < total ? done / total : 1) * BAR_WIDTH);
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done}/${total} ${what}`;
}
