import { once } from 'node:events';
import { deserialize, serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../files/mappings.js';
import type { Message, Order, Result, ThreadData } from './task.js';

/**
 * One worker thread, which takes orders in turn and lives only while it has some. An order is
 * copied only at its turn, so one that waits takes no further memory.
 */
export class Thread {
  /** The orders that wait or run. */
  load = 0;
  private worker: Worker | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly data: ThreadData,
    private readonly idleMs: number,
  ) {}

  run(order: Order, signal: AbortSignal): Promise<Result> {
    clearTimeout(this.idleTimer);
    this.load += 1;
    const turn = this.lastTurn.then(() => this.perform(order, signal));
    // It must not hold the result.
    this.lastTurn = turn.then(
      () => this.afterTurn(),
      () => this.afterTurn(),
    );
    return turn;
  }

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private async perform(order: Order, signal: AbortSignal): Promise<Result> {
    signal.throwIfAborted();
    const message = messageOf(order);
    const worker = (this.worker ??= this.start());
    worker.ref();
    worker.postMessage(message, [
      message.order.buffer as ArrayBuffer,
      ...(message.bytes ? [message.bytes] : []),
    ]);
    try {
      const [reply] = (await once(worker, 'message', { signal })) as [Uint8Array];
      worker.unref();
      // The Buffers in it are views of the reply, and no copies.
      return deserialize(reply) as Result;
    } catch (error) {
      // It has crashed, or is past its deadline. The next order gets a new one.
      await this.stop();
      throw error;
    }
  }

  private start(): Worker {
    const file = packageFile('dist/workers/thread-main.js');
    const worker = new Worker(file, { workerData: this.data, execArgv: [] });
    // An order that is under way hears of either as an error. Between orders, nobody has to.
    return worker
      .on('error', () => undefined)
      .on('exit', () => {
        if (this.worker === worker) this.worker = undefined;
        worker.emit(
          'error',
          Object.assign(new Error('The thread ended'), { code: 'THREAD_ENDED' }),
        );
      });
  }

  private afterTurn(): void {
    this.load -= 1;
    if (this.load === 0) this.idleTimer = setTimeout(() => void this.stop(), this.idleMs).unref();
  }
}

/** Bytes move only with all of their memory, so not a piece of Node's pool or of a larger Buffer. */
function messageOf(order: Order): Message {
  if (order.takesBytes) {
    const { bytes, ...input } = order.input as { bytes: Uint8Array<ArrayBuffer> };
    if (bytes.length > 0 && bytes.length === bytes.buffer.byteLength)
      return { order: serialize({ ...order, input }), bytes: bytes.buffer };
  }
  return { order: serialize(order) };
}
