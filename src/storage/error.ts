import { errorCode, Failure } from '../failures/failure.js';

/** A database fault by its code alone. A driver's own message may quote a row or a password. */
export class StorageFailure extends Failure {
  readonly code: string;

  constructor(cause: unknown) {
    const code = errorCode(cause);
    super('unavailable', `The database cannot be used (${code}).`, { retryAfterSeconds: 5 });
    this.code = code;
  }
}
