import { Injectable } from '@nestjs/common';
import { Failure } from '../../failures/failure.js';
import { Settings } from '../../settings/settings.js';
import type { HttpResponse } from '../transport.js';

/** How far another replica's clock may be ahead of ours. */
const CLOCK_TOLERANCE_MS = 60_000;

/** The time before which Kanta has asked not to be called. https://www.rfc-editor.org/rfc/rfc9110#field.retry-after */
@Injectable()
export class RetryAfter {
  /** Epoch milliseconds. */
  until = 0;
  private readonly maxSeconds: number;

  constructor({ kanta }: Settings) {
    this.maxSeconds = kanta.maxRetryAfterSeconds;
  }

  /** Takes in an answer's header. Gives the seconds to wait, if it asks for any. */
  obey(answer: HttpResponse): number | undefined {
    const seconds = Math.min(secondsAskedBy(answer), this.maxSeconds);
    if (!(seconds > 0)) return undefined;
    this.extend(Date.now() + seconds * 1000);
    return seconds;
  }

  /** A time past the cap comes of a wrong clock, and must not stop all calls for that long. */
  extend(until: number): void {
    const latest = Date.now() + this.maxSeconds * 1000 + CLOCK_TOLERANCE_MS;
    if (until > this.until && until <= latest) this.until = until;
  }

  throwIfEarly(): void {
    const retryAfterSeconds = Math.ceil((this.until - Date.now()) / 1000);
    if (retryAfterSeconds <= 0) return;
    const message = 'Calls to Kanta are paused, because it asked for that with Retry-After.';
    throw new Failure('circuit-open', message, { retryAfterSeconds });
  }
}

/** NaN when the header is missing or unreadable. */
function secondsAskedBy({ status, retryAfter = '', date = '' }: HttpResponse): number {
  if (status !== 429 && status < 500) return NaN;
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter);
  // Counted from Kanta's own time where it gives one, since the two clocks may differ.
  return Math.ceil((httpDate(retryAfter) - (httpDate(date) || Date.now())) / 1000);
}

/** All three forms start with the day's name and are in GMT, though the oldest does not say so. */
function httpDate(text: string): number {
  return /^[A-Z][a-z]{2}/.test(text) ? Date.parse(text.replace(/( GMT)?$/, ' GMT')) : NaN;
}
