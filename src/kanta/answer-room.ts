import { Failure } from '../failures/failure.js';
import { LARGE_BYTES } from '../workers/workers.js';

/** Told of each piece of an answer as it arrives. It throws to stop the reading. */
export type OnBytes = (count: number) => void;

/**
 * Bounds the bytes of Kanta's answers that are being read or wait for their mapping. Only a large
 * answer is ever refused. It cannot be left to wait, since Kanta's deadline would pass.
 */
export class AnswerRoom {
  private used = 0;

  constructor(private readonly maxBytes: number) {}

  holding<T>(work: (onBytes: OnBytes) => Promise<T>): Promise<T> {
    let [own, isHeld] = [0, true];
    const release = (): void => {
      if (isHeld) this.used -= own;
      isHeld = false;
    };
    return work((count) => {
      if (!isHeld) return;
      own += count;
      this.used += count;
      if (own <= LARGE_BYTES || this.used <= this.maxBytes) return;
      // At once, or the next piece of every other answer would be refused too.
      release();
      throw new Failure('busy', 'Too many large answers are being read.', { retryAfterSeconds: 5 });
    }).finally(release);
  }
}
