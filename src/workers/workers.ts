import { pathToFileURL } from 'node:url';
import { deserialize } from 'node:v8';
import { Piscina } from 'piscina';
import { InputError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { stringifyJson } from '../fhir/json.js';
import { packageFile } from '../files/mappings.js';
import type { Mapper, Mappings } from '../mapping/mapper.js';
import type { Order, Result, Task, ThreadData } from './task.js';

/** Up to this, work takes about 10 ms, and a thread would cost more than it saves. */
export const SMALL_BYTES = 512 * 1024;
/** From this, answers take turns on a thread of their own, so that the usual ones do not wait for them. */
export const LARGE_BYTES = 4 * 2 ** 20;
const MAX_WAITING = 256;
const IDLE_MS = 30_000;
/** Only a thread's end gives its memory back. */
const LARGE_IDLE_MS = 1000;

type Lane = Task<never, unknown>['kind'] | 'large answer';

/** Keeps large work off the event loop. Each lane has one thread, which lives only while it has work. */
export class Workers {
  private readonly lanes = new Map<Lane, Piscina<Order, Uint8Array>>();

  constructor(
    private readonly mappings: Mappings,
    private readonly mapper: Mapper,
    private readonly deadlineSeconds: number,
  ) {}

  /** Runs the task here if its input of `bytes` is small, and otherwise in a thread. */
  async run<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    bytes: number,
  ): Promise<Output> {
    if (bytes <= SMALL_BYTES) return task.run(input, this.mapper);
    const isLarge = task.kind === 'answer' && bytes > LARGE_BYTES;
    return this.runInThread(task, input, isLarge ? 'large answer' : task.kind);
  }

  /** For a task that can take long on any input. */
  async runInThread<Input, Output>(
    { kind, file, run }: Task<Input, Output>,
    input: Input,
    lane: Lane = kind,
  ): Promise<Output> {
    const pool = this.poolOf(lane);
    if (pool.queueSize >= MAX_WAITING) throw tooCostly('Too much large work is waiting.');
    const order = { file: pathToFileURL(packageFile(`dist/${file}`)).href, name: run.name, input };
    const signal = AbortSignal.timeout(this.deadlineSeconds * 1000);
    // Work that is past its deadline is stopped with its thread. What waits gets a new one.
    const bytes = await pool.run(order, { signal }).catch((error: unknown) => {
      throw signal.aborted
        ? tooCostly('The work did not finish within limits.workSeconds.')
        : error;
    });
    const result = deserialize(bytes) as Result;
    if ('failure' in result) throw new Failure(...result.failure);
    if ('inputError' in result) throw new InputError(result.inputError);
    return result.output as Output;
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([...this.lanes.values()].map((pool) => pool.destroy()));
  }

  private poolOf(lane: Lane): Piscina<Order, Uint8Array> {
    const known = this.lanes.get(lane);
    if (known) return known;
    const { validator, ...rules } = this.mappings;
    const workerData: ThreadData = { ...rules, definitions: stringifyJson(validator.definitions) };
    const pool = new Piscina<Order, Uint8Array>({
      filename: pathToFileURL(packageFile('dist/workers/thread.js')).href,
      workerData,
      execArgv: [],
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: lane === 'large answer' ? LARGE_IDLE_MS : IDLE_MS,
      // A thread that waits on an atomic collects no garbage.
      atomics: 'disabled',
    });
    // A thread that crashes between tasks has failed nobody.
    this.lanes.set(
      lane,
      pool.on('error', () => undefined),
    );
    return pool;
  }
}

function tooCostly(message: string): Failure {
  return new Failure('too-costly', message, { retryAfterSeconds: 5 });
}
