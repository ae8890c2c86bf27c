import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Log } from '../telemetry/log.js';

const PAUSE_AFTER_FAULT_MS = 2000;

/** Work that is repeated until the service stops. Every replica may run it at the same time. */
export interface Job {
  name: string;
  pauseMs: number;
  /** If it resolves to `true`, it has more to do and is run again without the pause. */
  run: (stopping: AbortSignal) => Promise<unknown>;
}

/** Runs the jobs that the modules add. */
@Injectable()
export class BackgroundService implements BeforeApplicationShutdown {
  private readonly stopper = new AbortController();
  private readonly jobs: Job[] = [];
  private readonly loops: Promise<void>[] = [];

  constructor(private readonly log: Log) {
    setMaxListeners(0, this.stopper.signal);
  }

  get isStopping(): boolean {
    return this.stopper.signal.aborted;
  }

  add(...jobs: Job[]): void {
    this.jobs.push(...jobs);
  }

  /** The server starts all that were added. A command starts only those that it needs. */
  start(jobs: readonly Job[] = this.jobs): void {
    this.loops.push(...jobs.map((job) => this.repeat(job)));
  }

  /** Takes up no more work. What is under way goes on to its end. */
  stop(): void {
    this.stopper.abort();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stop();
    await Promise.all(this.loops);
  }

  private async repeat({ name, pauseMs, run }: Job): Promise<void> {
    const { signal } = this.stopper;
    while (!this.isStopping) {
      const pause = await run(signal).then(
        (hasMore) => (hasMore === true ? 0 : pauseMs),
        (error: unknown) => {
          if (!this.isStopping) this.log.error(`${name} failed, and will be tried again`, error);
          return Math.max(pauseMs, PAUSE_AFTER_FAULT_MS);
        },
      );
      if (pause > 0) await setTimeout(pause, null, { signal }).catch(() => null);
    }
  }
}
