const BAR_WIDTH = 20;
const REDRAW_MS = 100;

export interface Progress {
  /** Such as `show(40, 200, 'patients')`. */
  show(done: number, total: number, what: string): void;
  /** Takes the line away, so that a result or a message can stand in its place. */
  clear(): void;
}

/** One line on standard error that is redrawn in place. Off a terminal, it writes nothing. */
export function progressLine(): Progress {
  const { stderr } = process;
  let drawnAt = -Infinity;
  return {
    show(done, total, what) {
      if (!stderr.isTTY || (done < total && performance.now() - drawnAt < REDRAW_MS)) return;
      drawnAt = performance.now();
      // A line that wraps cannot be redrawn.
      const width = stderr.columns > 0 ? stderr.columns - 1 : undefined;
      stderr.write(`\r${progressText(done, total, what).slice(0, width)}\x1b[K`);
    },
    clear() {
      if (drawnAt > -Infinity) stderr.write('\r\x1b[K');
      drawnAt = -Infinity;
    },
  };
}

export function progressText(done: number, total: number, what: string): string {
  const filled = Math.floor((done < total ? done / total : 1) * BAR_WIDTH);
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done}/${total} ${what}`;
}
