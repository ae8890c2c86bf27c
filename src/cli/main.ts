#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, SetupError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { tell } from './output.js';
import { createProgram } from './program.js';

// A reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = await report(error);
}

/** Gives the exit status. */
async function report(error: unknown): Promise<number> {
  // Commander has already printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof SetupError || error instanceof InputError || error instanceof Failure) {
    tell(error.message);
    return error instanceof SetupError ? 2 : 1;
  }
  const { describeError } = await import('../telemetry/log.js');
  const { cause, stack = '' } = describeError(error);
  tell(`An unexpected error occurred (${cause}).\n${stack}`);
  return 1;
}
