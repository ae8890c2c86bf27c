import { Injectable } from '@nestjs/common';
import { errorCode, Failure } from '../../failures/failure.js';
import { KantaService } from '../../kanta/kanta.service.js';
import { AnswerCache } from '../sources/answer-cache.js';
import type { Observation } from './observation.js';
import { ObservationsRepository } from './observations.repository.js';
import { supersedes } from './supersedes.js';

/** The cache serves only while the log was last read less than this long ago. */
const LEASE_MS = 1000;
/** A request waits no longer than this for the log. */
const DEADLINE_MS = 5000;

/** What the log has gained since a call to Kanta began. */
export class Watch {
  readonly seen: Observation[] = [];
  hasGap = false;

  constructor(readonly startedAfter: number) {}

  get isEmpty(): boolean {
    return this.seen.length === 0 && !this.hasGap;
  }

  /** Of two calls that overlap, either may have met Kanta later. So if they disagree, neither stands. */
  overtakes(answer: readonly Observation[], rule = supersedes): boolean {
    return this.hasGap || this.seen.some((newer) => answer.some((own) => rule(newer, own)));
  }
}

/**
 * All processes write what they learn from Kanta to one log in the database, and each follows it to
 * keep its own cache true. The log's order, and no replica's clock, decides which answer is newer.
 */
@Injectable()
export class ObservationLog {
  /** The number of the last observation that this process has read. */
  position: number | undefined;
  private readAt = -Infinity;
  private readonly unwritten: Observation[] = [];
  private readonly watches = new Set<Watch>();
  private nextExchange: Promise<void> | undefined;
  private lastExchange: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly repository: ObservationsRepository,
    private readonly cache: AnswerCache,
    private readonly kanta: KantaService,
  ) {}

  /** A process that has not heard from the others lately asks, before it serves what it holds. */
  async keepLease(): Promise<void> {
    if (Math.abs(Date.now() - this.readAt) >= LEASE_MS) await this.catchUp();
  }

  /** Resolves once these are on disk, and this process has read all that was there before them. */
  publish(observations: readonly Observation[]): Promise<void> {
    this.unwritten.push(...observations);
    return this.catchUp();
  }

  /** Callers share the next exchange with the database. One that is under way may be too early. */
  catchUp(): Promise<void> {
    return (this.nextExchange ??= new Promise((resolve, reject) => {
      const fail = (code: string): void => {
        const message = `The database of the audit log and the cache cannot be used (${code}), so nothing is disclosed.`;
        reject(new Failure('unavailable', message, { retryAfterSeconds: 5 }));
      };
      const deadline = setTimeout(fail, DEADLINE_MS, 'timeout');
      this.lastExchange = this.lastExchange
        .then(() => this.exchange())
        .then(resolve, (error: unknown) => {
          // The database that comes back may be a standby that lacks the end of the log.
          this.startOver(undefined);
          fail(errorCode(error));
        })
        .finally(() => clearTimeout(deadline));
    }));
  }

  /** Runs a call to Kanta, which can then ask what has been observed meanwhile. */
  async watching<T>(call: (watch: Watch) => Promise<T>): Promise<T> {
    await this.catchUp();
    return this.watchingFromHere(call);
  }

  /** The same for work on an answer that stands as far as the log has been read. */
  watchingFromHere<T>(call: (watch: Watch) => Promise<T>): Promise<T> {
    const watch = new Watch(this.position ?? 0);
    this.watches.add(watch);
    return call(watch).finally(() => this.watches.delete(watch));
  }

  private async exchange(): Promise<void> {
    this.nextExchange = undefined;
    // They stay until they are written, so that the others hear of them after an outage.
    const written = [...this.unwritten];
    await this.repository.append(written);
    this.unwritten.splice(0, written.length);

    for (;;) {
      const startedAt = Date.now();
      const { head, retryAfter, observations } = await this.repository.after(
        this.position ?? Number.MAX_SAFE_INTEGER,
      );
      for (const observation of observations) {
        if (observation.seq - 1 !== this.position) this.startOver(observation.seq - 1);
        this.cache.dropSuperseded(observation);
        for (const watch of this.watches) watch.seen.push(observation);
        this.position = observation.seq;
      }
      // The rest has been trimmed away, or a backup has been restored.
      if (observations.length === 0 && this.position !== head) this.startOver(head);
      if (this.position !== head) continue;
      this.readAt = startedAt;
      const until = this.kanta.pauseUntil(retryAfter);
      if (until > Date.now() && until !== retryAfter)
        await this.repository.shareRetryAfter(until, retryAfter);
      return;
    }
  }

  /** Something may have been missed, so nothing from before now can be trusted. */
  private startOver(position: number | undefined): void {
    this.position = position;
    this.readAt = -Infinity;
    this.cache.clear();
    for (const watch of this.watches) watch.hasGap = true;
  }
}
