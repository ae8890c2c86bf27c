import { Injectable } from '@nestjs/common';
import {
  BrokenCircuitError,
  ExponentialBackoff,
  handleWhen,
  retry,
  type RetryPolicy,
  TaskCancelledError,
  timeout,
  TimeoutStrategy,
} from 'cockatiel';
import { Failure } from '../../failures/failure.js';
import { Settings } from '../../settings/settings.js';
import { Log } from '../../telemetry/log.js';
import { Metrics } from '../../telemetry/metrics.js';
import { timedOut } from '../transport.js';
import { type Blame, Circuits } from './circuits.js';
import { FairQueue } from './fair-queue.js';
import { RetryAfter } from './retry-after.js';

export interface CallOptions {
  /** Epoch milliseconds. Waiting, retries and pages all end by then. */
  deadline: number;
  /** A run paces and repeats its own calls, so they get no retries and stay out of the circuit. */
  isBackground: boolean;
}

/** What wraps each call to Kanta, from the outside in: one deadline, a fair queue, a circuit, retries. */
@Injectable()
export class Resilience {
  private readonly limits: Settings['kanta'];
  private readonly slots: FairQueue;
  private readonly circuits: Circuits;
  private readonly retries: RetryPolicy;
  private interactiveCalls = 0;

  constructor(
    settings: Settings,
    private readonly retryAfter: RetryAfter,
    log: Log,
    metrics: Metrics,
  ) {
    this.limits = settings.kanta;
    const { circuit, retries } = settings.kanta;
    const askers = settings.clients.filter(
      ({ scopes }) => scopes.includes('prescriptions') || scopes.includes('sync'),
    );
    this.slots = new FairQueue(settings.kanta, askers.length > 1);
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
    return this.circuits.isOpen || this.retryAfter.until > Date.now();
  }

  /** Background work waits while users' requests take half of `kanta.maxConcurrent`. */
  get isBusyWithPeople(): boolean {
    return this.interactiveCalls >= this.limits.maxConcurrent / 2;
  }

  /** `query` is equal for calls that ask the same in the same access context. */
  async run<T>(
    client: string,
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
        this.slots.run(client, signal, () =>
          options.isBackground ? call(signal) : this.attempt(query, call, signal, options),
        ),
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
    { deadline }: CallOptions,
  ): Promise<T> {
    // Before the circuit, whose trial this would otherwise use up.
    this.retryAfter.throwIfEarly();
    const hadFairTime = deadline - Date.now() > this.limits.timeoutMs / 2;
    // Never counted: a rejected query, a refused user, an oversized answer, time lost in our own
    // queue, and a pause whose end Kanta has named itself.
    const blameFor = (error: unknown): Blame => {
      if (!(error instanceof Failure) || error.details.retryAfterSeconds) return 'none';
      if (error.kind === 'kanta-unreachable' || error.details.isThrottled) return 'kanta';
      const isCounted =
        error.kind === 'kanta-failed' || (hadFairTime && error.kind === 'kanta-timeout');
      return isCounted ? 'kanta-or-query' : 'none';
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
    if (error instanceof BrokenCircuitError) {
      return new Failure('circuit-open', 'Calls to Kanta are paused after repeated failures.', {
        retryAfterSeconds: this.limits.circuit.openSeconds,
      });
    }
    return error;
  }
}
