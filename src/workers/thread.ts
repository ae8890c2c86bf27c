// What runs in each thread of `Workers`.
import { serialize } from 'node:v8';
import { move, workerData } from 'piscina';
import { InputError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { parseJson, type Resource } from '../fhir/json.js';
import { createValidator } from '../fhir/validation/index.js';
import { mapperOf } from '../mapping/mapper.js';
import type { Order, Result, Task, ThreadData } from './task.js';

const { definitions, ...rules } = workerData as ThreadData;
const validator = createValidator(parseJson(definitions) as Resource[]);
const mapper = mapperOf({ ...rules, validator });

/** The result moves as one buffer, and the Buffers in it are then read without a copy. */
export default async function work(order: Order): Promise<unknown> {
  return move(serialize(await resultOf(order)));
}

async function resultOf({ file, name, input }: Order): Promise<Result> {
  const module = (await import(file)) as Record<string, unknown>;
  const run = module[name] as Task<unknown, unknown>['run'];
  try {
    return { output: await run(input, mapper) };
  } catch (error) {
    if (error instanceof Failure) return { failure: [error.kind, error.message, error.details] };
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
