import { isUtf8 } from 'node:buffer';
import { Failure } from '../failures/failure.js';
import { type Json, JsonError, parseJson } from './json.js';

/** A request's body. What is no JSON in UTF-8 is the caller's fault. */
export function parseJsonBody(bytes: Buffer): Json {
  if (!isUtf8(bytes)) throw new Failure('bad-request', 'The body is not UTF-8.');
  try {
    return parseJson(bytes.toString());
  } catch (error) {
    throw error instanceof JsonError
      ? new Failure('bad-request', `The body is ${error.message}.`)
      : error;
  }
}
