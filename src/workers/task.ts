import type { FailureDetails, FailureKind } from '../failures/failure.js';
import type { Mapper, Mappings } from '../mapping/mapper.js';

/** Work that may run on another thread. Its input and its output are therefore plain data and Buffers. */
export interface Task<Input, Output> {
  /** Each kind has a thread of its own, so that no upload holds up a clinician's answer. */
  kind: 'answer' | 'links' | 'list' | 'validation';
  /** The module under dist/ that exports `run` by its name. */
  file: string;
  run: (input: Input, mapper: Mapper) => Output | Promise<Output>;
  /** The input's `bytes` are an upload, which moves to the thread uncopied. The caller may find it empty afterwards. */
  takesBytes?: boolean;
}

/** The mappings as they were read at start. A thread that starts later must not read newer files. */
export interface ThreadData extends Omit<Mappings, 'validator'> {
  /** As JSON, since a Decimal does not survive the way to a thread. */
  definitions: string;
}

export interface Order {
  file: string;
  name: string;
  input: unknown;
  takesBytes: boolean;
}

/** A serialised Order. Its input lacks `bytes` when they come beside it. */
export interface Message {
  order: Uint8Array;
  bytes?: ArrayBuffer;
}

/** An error loses its class on the way, so those that callers are told of travel as data. */
export type Result =
  { output: unknown } | { failure: [FailureKind, string, FailureDetails] } | { inputError: string };
