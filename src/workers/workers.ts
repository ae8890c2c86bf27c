import { InputError } from '../failures/command.js';
import { Failure, type FailureDetails } from '../failures/failure.js';
import { stringifyJson } from '../fhir/json.js';
import type { Mapper, Mappings } from '../mapping/mapper.js';
import type { Task } from './task.js';
import { Thread } from './thread.js';

/** Up to this, work takes some tens of milliseconds at most, and a thread would cost more than it saves. */
export const SMALL_BYTES = 512 * 1024;
/** From this, answers take turns on a thread of their own, so that the usual ones do not wait for them. */
export const LARGE_BYTES = 4 * 2 ** 20;
const MAX_WAITING = 256;
const IDLE_MS = 30_000;
/** Only a thread's end gives its memory back. */
const LARGE_IDLE_MS = 1000;

type Lane = Task<never, unknown>['kind'] | 'large answer';

/** Keeps large work off the event loop. Each lane has one thread. */
export class Workers {
  private readonly lanes = new Map<Lane, Thread>();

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
    return this.runInThread(task, input, { lane: isLarge ? 'large answer' : task.kind });
  }

  /** For a task that can take long on any input. */
  async runInThread<Input, Output>(
    { kind, file, run, takesBytes = false }: Task<Input, Output>,
    input: Input,
    { lane = kind, signal: ofCaller }: { lane?: Lane; signal?: AbortSignal } = {},
  ): Promise<Output> {
    const thread = this.threadOf(lane);
    if (thread.load > MAX_WAITING)
      throw tooCostly('Too much large work is waiting.', { isThrottled: true });
    const deadline = AbortSignal.timeout(this.deadlineSeconds * 1000);
    const signal = ofCaller ? AbortSignal.any([deadline, ofCaller]) : deadline;
    const result = await thread
      .run({ file, name: run.name, input, takesBytes }, signal)
      .catch((error: unknown) => {
        throw deadline.aborted
          ? tooCostly('The work did not finish within limits.workSeconds.')
          : error;
      });
    if ('failure' in result) throw new Failure(...result.failure);
    if ('inputError' in result) throw new InputError(result.inputError);
    return result.output as Output;
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([...this.lanes.values()].map((thread) => thread.stop()));
  }

  private threadOf(lane: Lane): Thread {
    let thread = this.lanes.get(lane);
    if (thread) return thread;
    const { validator, ...rules } = this.mappings;
    const data = { ...rules, definitions: stringifyJson(validator.definitions) };
    thread = new Thread(
      data,
      lane === 'large answer' || lane === 'links' ? LARGE_IDLE_MS : IDLE_MS,
    );
    this.lanes.set(lane, thread);
    return thread;
  }
}

function tooCostly(message: string, details: FailureDetails = {}): Failure {
  return new Failure('too-costly', message, { ...details, retryAfterSeconds: 5 });
}
