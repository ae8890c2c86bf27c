import { Injectable } from '@nestjs/common';
import {
  BrokenCircuitError,
  bulkhead,
  type BulkheadPolicy,
  BulkheadRejectedError,
  ExponentialBackoff,
  handleWhen,
  retry,
  type RetryPolicy,
  TaskCancelledError,
  timeout,
  TimeoutStrategy,
} from 'cockatiel';
import { Failure, isFailure } from '../failures/failure.js';
import { Settings } from '../settings/settings.js';
import { Log } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { type Blame, Circuits } from './circuits.js';
import { timedOut } from './transport.js';

export interface CallOptions {
  /** Epoch milliseconds. Waiting, retries and pages all end by then. */
  deadline: number;
  isBackground: boolean;
}

/** Kanta's bad days, from the outside in: one deadline, a bounded queue, a circuit, retries. */
@Injectable()
export class Resilience {
  private readonly limits: Settings['kanta'];
  private readonly slots: BulkheadPolicy;
  private readonly circuits: Circuits;
  private readonly retries: RetryPolicy;
  private interactiveCalls = 0;

  constructor(settings: Settings, log: Log, metrics: Metrics) {
    this.limits = settings.kanta;
    const { maxConcurrent, maxQueued, circuit, retries } = settings.kanta;
    this.slots = bulkhead(maxConcurrent, maxQueued);
    this.circuits = new Circuits(circuit, log);
    this.retries = retry(
      handleWhen((error) => error instanceof Failure && error.details.isTransient === true),
      // Its default generator adds decorrelated jitter.
      {
        maxAttempts: retries,
        backoff: new ExponentialBackoff({ initialDelay: 100, maxDelay: 1000 }),
      },
    );
    metrics.watch('circuit_open', '1 while calls to Kanta are paused.', () => Number(this.isOpen));
  }

  get isOpen(): boolean {
    return this.circuits.isOpen;
  }

  /** Background work waits while people need half the calls that Kanta may be given. */
  get isBusyWithPeople(): boolean {
    return this.interactiveCalls >= this.limits.maxConcurrent / 2;
  }

  /** `query` is equal for calls that ask the same in the same access context. */
  async run<T>(
    query: string,
    call: (signal: AbortSignal) => Promise<T>,
    options: CallOptions,
  ): Promise<T> {
    const deadline = timeout(Math.max(0, options.deadline - Date.now()), {
      strategy: TimeoutStrategy.Aggressive,
      abortOnReturn: false,
    });
    if (!options.isBackground) this.interactiveCalls += 1;
    try {
      return await deadline.execute(({ signal }) =>
        this.slots.execute(() => this.attempt(query, call, signal, options), signal),
      );
    } catch (error) {
      throw this.explain(error);
    } finally {
      if (!options.isBackground) this.interactiveCalls -= 1;
    }
  }

  private attempt<T>(
    query: string,
    call: (signal: AbortSignal) => Promise<T>,
    signal: AbortSignal,
    { deadline, isBackground }: CallOptions,
  ): Promise<T> {
    const hadFairTime = deadline - Date.now() > this.limits.timeoutMs / 2;
    // Never counted: a rejected query, a refused user, an oversized answer, time lost in our own
    // queue, and the calls by which a sync run isolates a failing patient.
    const blameFor = (error: unknown): Blame => {
      if (isFailure(error, 'kanta-unreachable')) return 'kanta';
      const isUnanswered =
        isFailure(error, 'kanta-failed') || (hadFairTime && isFailure(error, 'kanta-timeout'));
      return isUnanswered && !isBackground ? 'kanta-or-query' : 'none';
    };
    return this.circuits.run(
      query,
      () => this.retries.execute(() => call(signal), signal),
      blameFor,
    );
  }

  private explain(error: unknown): unknown {
    // Not the library's isTaskCancelledError, which tests for the wrong error.
    if (error instanceof TaskCancelledError) return timedOut();
    if (error instanceof BulkheadRejectedError) {
      return new Failure('busy', 'More than kanta.maxQueued calls to Kanta are waiting.', {
        retryAfterSeconds: 1,
      });
    }
    if (error instanceof BrokenCircuitError) {
      return new Failure('circuit-open', 'Calls to Kanta are paused after repeated failures.', {
        retryAfterSeconds: this.limits.circuit.openSeconds,
      });
    }
    return error;
  }
}
