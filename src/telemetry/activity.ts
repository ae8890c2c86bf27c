const MINUTE = 60_000;
const MINUTES_KEPT = 60;

export interface Minute {
  requests: number;
  failures: number;
  totalMilliseconds: number;
  cacheHits: number;
  cacheMisses: number;
}

const quietMinute = (): Minute => ({
  requests: 0,
  failures: 0,
  totalMilliseconds: 0,
  cacheHits: 0,
  cacheMisses: 0,
});

/** The last hour minute by minute, for the status page's plots. */
export class Activity {
  private readonly minutes = new Map<number, Minute>();

  get current(): Minute {
    const now = Math.floor(Date.now() / MINUTE);
    let minute = this.minutes.get(now);
    if (!minute) {
      this.minutes.set(now, (minute = quietMinute()));
      for (const old of this.minutes.keys()) {
        if (old <= now - MINUTES_KEPT) this.minutes.delete(old);
      }
    }
    return minute;
  }

  /** Oldest first. */
  lastHour(): Minute[] {
    const first = Math.floor(Date.now() / MINUTE) - MINUTES_KEPT + 1;
    return Array.from(
      { length: MINUTES_KEPT },
      (_, index) => this.minutes.get(first + index) ?? quietMinute(),
    );
  }
}
