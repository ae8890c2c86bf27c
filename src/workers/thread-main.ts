// What runs in each `Thread`.
import { deserialize, serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { parseJson, type Resource } from '../fhir/json.js';
import { createValidator } from '../fhir/validation/index.js';
import { mapperOf } from '../mapping/mapper.js';
import type { Message, Order, Result, Task, ThreadData } from './task.js';

const { definitions, ...rules } = workerData as ThreadData;
const validator = createValidator(parseJson(definitions) as Resource[]);
const mapper = mapperOf({ ...rules, validator });

// An unexpected error ends the thread, and so fails the one order that met it.
parentPort?.on('message', (message: Message) => {
  const order = deserialize(message.order) as Order;
  if (message.bytes)
    order.input = { ...(order.input as object), bytes: Buffer.from(message.bytes) };
  void resultOf(order).then((result) => {
    const reply = serialize(result);
    parentPort?.postMessage(reply, [reply.buffer]);
  });
});

async function resultOf({ file, name, input }: Order): Promise<Result> {
  const module = (await import(`../${file}`)) as Record<string, unknown>;
  const run = module[name] as Task<unknown, unknown>['run'];
  try {
    return { output: await run(input, mapper) };
  } catch (error) {
    if (error instanceof Failure) return { failure: [error.kind, error.message, error.details] };
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
