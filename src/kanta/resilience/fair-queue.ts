import { Failure } from '../../failures/failure.js';
import { timedOut } from '../transport.js';

/** A client starts a call only while it has fewer under way than this many for each free slot. */
const CALLS_FOR_A_FREE_SLOT = 4;

interface Waiter {
  start: () => void;
  refuse: (failure: Failure) => void;
}

/** One client's calls. */
interface Lane {
  running: number;
  waiting: Waiter[];
  lastTurn: number;
}

/**
 * Bounds the calls under way and the calls waiting, and shares both among the clients. A bulkhead's
 * single line would put every other client behind one client's burst.
 */
export class FairQueue {
  private readonly lanes = new Map<string, Lane>();
  private free: number;
  private turns = 0;

  /** A client that has Kanta to itself (`isShared` is false) need leave no slots free. */
  constructor(
    private readonly limits: { maxConcurrent: number; maxQueued: number },
    private readonly isShared: boolean,
  ) {
    this.free = limits.maxConcurrent;
  }

  async run<T>(client: string, signal: AbortSignal, call: () => Promise<T>): Promise<T> {
    const lane = this.lanes.get(client) ?? { running: 0, waiting: [], lastTurn: 0 };
    this.lanes.set(client, lane);
    await this.waitInLane(lane, signal);
    try {
      return await call();
    } finally {
      lane.running -= 1;
      this.free += 1;
      this.startCalls();
    }
  }

  private waitInLane(lane: Lane, signal: AbortSignal): Promise<void> {
    return new Promise((start, refuse) => {
      const waiter = { start, refuse };
      lane.waiting.push(waiter);
      signal.addEventListener('abort', () => {
        lane.waiting = lane.waiting.filter((other) => other !== waiter);
        refuse(timedOut());
      });
      this.startCalls();
      this.refuseOverflow(lane);
    });
  }

  /** The client with the fewest calls under way goes first, and of equals the one that has waited longest. */
  private startCalls(): void {
    while (this.free > 0) {
      const most = this.isShared ? this.free * CALLS_FOR_A_FREE_SLOT : Infinity;
      const [next] = [...this.lanes.values()]
        .filter(({ running, waiting }) => waiting.length > 0 && running < most)
        .sort((one, other) => one.running - other.running || one.lastTurn - other.lastTurn);
      if (!next) return;
      next.running += 1;
      next.lastTurn = this.turns += 1;
      this.free -= 1;
      next.waiting.shift()?.start();
    }
  }

  /** The client with the most waiting calls loses one. In a tie, it is the client whose call just came. */
  private refuseOverflow(newcomers: Lane): void {
    const lanes = [...this.lanes.values()];
    const queued = lanes.reduce((sum, { waiting }) => sum + waiting.length, 0);
    if (queued <= this.limits.maxQueued) return;
    const longest = lanes.reduce(
      (most, lane) => (lane.waiting.length > most.waiting.length ? lane : most),
      newcomers,
    );
    const message = 'More than kanta.maxQueued calls to Kanta are waiting.';
    longest.waiting.pop()?.refuse(new Failure('busy', message, { retryAfterSeconds: 1 }));
  }
}
