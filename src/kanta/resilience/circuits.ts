import {
  circuitBreaker,
  type CircuitBreakerPolicy,
  CircuitState,
  ConsecutiveBreaker,
  DelegateBackoff,
  handleWhen,
  type IHalfOpenAfterBackoffContext,
} from 'cockatiel';
import type { Settings } from '../../settings/settings.js';
import type { Log } from '../../telemetry/log.js';

/**
 * Whose fault a failure may be. A connection that fails is Kanta's. A 500 or a timeout may come of
 * one patient's data, and one caller who repeats that query must not pause everyone's calls.
 */
export type Blame = 'kanta' | 'kanta-or-query' | 'none';

const MAX_FAILING_QUERIES = 1000;

/** One circuit for all calls, and one for each query that keeps failing. */
export class Circuits {
  private readonly general: CircuitBreakerPolicy;
  private readonly ofQueries = new Map<string, CircuitBreakerPolicy>();
  private readonly outages = new WeakSet<object>();
  private readonly repeats = new WeakSet<object>();

  constructor(
    private readonly limits: Settings['kanta']['circuit'],
    log: Log,
  ) {
    this.general = this.circuit(this.outages, limits.failures);
    this.general.onBreak(() => log.warn('The circuit to Kanta opened'));
    this.general.onReset(() => log.info('The circuit to Kanta closed'));
  }

  get isOpen(): boolean {
    return this.general.state !== CircuitState.Closed;
  }

  async run<T>(
    query: string,
    call: () => Promise<T>,
    blameFor: (error: unknown) => Blame,
  ): Promise<T> {
    const judged = (): Promise<T> =>
      call().catch((error: unknown) => {
        this.count(error as object, query, blameFor(error));
        throw error;
      });
    const own = this.ofQueries.get(query);
    const guarded = (): Promise<T> => this.general.execute(judged);
    const result = await (own ? own.execute(guarded) : guarded());
    this.ofQueries.delete(query);
    return result;
  }

  private count(error: object, query: string, blame: Blame): void {
    if (blame === 'none') return;
    const isRepeat = blame === 'kanta-or-query' && this.ofQueries.has(query);
    if (isRepeat) this.repeats.add(error);
    // A failed trial call starts a new pause, whichever query it was.
    if (!isRepeat || this.isOpen) this.outages.add(error);
    if (isRepeat || blame === 'kanta') return;
    if (this.ofQueries.size >= MAX_FAILING_QUERIES) this.ofQueries.clear();
    this.ofQueries.set(query, this.circuit(this.repeats, this.limits.failures - 1));
  }

  private circuit(counted: WeakSet<object>, failures: number): CircuitBreakerPolicy {
    // A trial that Kanta rejects shows nothing either way, so the next caller gets one at once.
    const halfOpenAfter = new DelegateBackoff<IHalfOpenAfterBackoffContext>(({ result }) =>
      'error' in result && counted.has(result.error) ? this.limits.openSeconds * 1000 : 0,
    );
    const circuit: CircuitBreakerPolicy = circuitBreaker(
      // The library closes a circuit whose trial call fails in a way that is not handled.
      handleWhen((error) => counted.has(error) || circuit.state !== CircuitState.Closed),
      { breaker: new ConsecutiveBreaker(failures), halfOpenAfter },
    );
    return circuit;
  }
}
