import { type DestinationStream, type Logger, pino } from 'pino';
import { errorCode, Failure } from '../failures/failure.js';

const GATHER_MS = 200;
const GATHER_CHARACTERS = 8192;

/** Flat values only, so that no request, resource or library error can be logged by accident. */
export type LogFields = Record<string, string | number | boolean | undefined>;

/** The ordinary log: JSON lines that never hold patient data. */
export class Log {
  private readonly logger: Logger;

  constructor(level: string, destination: DestinationStream = standardError()) {
    this.logger = pino(
      {
        level,
        base: undefined,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
      },
      destination,
    );
  }

  info(message: string, fields: LogFields = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: LogFields = {}): void {
    this.logger.warn(fields, message);
  }

  error(message: string, error: unknown, fields: LogFields = {}): void {
    this.logger.error({ ...fields, ...describeError(error) }, message);
  }
}

/** A foreign error's code and place. Its message is left out, because it may quote the data. */
export function describeError(error: unknown): { cause: string; stack?: string } {
  if (error instanceof Failure) return { cause: error.message };
  const { stack = '', message = '' } = (error ?? {}) as Partial<Error>;
  const frames = stack.replace(message, '').match(/^ {4}at .*:\d+:\d+\)?$/gm) ?? [];
  return { cause: errorCode(error), stack: frames.map((frame) => frame.trim()).join('\n') };
}

/**
 * Gathers lines, since a write for each request would cost more than the request. pino's own
 * destination would too, but it retries a closed terminal or a full disk for ever, and hangs the process.
 */
function standardError(): DestinationStream {
  let lines = '';
  const flush = (): void => {
    if (lines !== '') process.stderr.write(lines);
    lines = '';
  };
  process.stderr.on('error', () => undefined);
  process.on('exit', flush);
  setInterval(flush, GATHER_MS).unref();
  return {
    write: (line) => {
      lines += line;
      if (lines.length >= GATHER_CHARACTERS) flush();
    },
  };
}
