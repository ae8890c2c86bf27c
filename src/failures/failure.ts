/** Every way in which a request can fail: its HTTP status, FHIR issue type and title. */
export const FAILURES = {
  'bad-request': [400, 'invalid', 'Bad request'],
  unauthenticated: [401, 'login', 'Not authenticated'],
  forbidden: [403, 'forbidden', 'Forbidden'],
  'not-found': [404, 'not-found', 'Not found'],
  'not-allowed': [405, 'not-supported', 'Method not allowed'],
  'not-acceptable': [406, 'not-supported', 'No acceptable format'],
  conflict: [409, 'conflict', 'Conflict'],
  gone: [410, 'expired', 'No longer available'],
  'too-large': [413, 'too-long', 'Request too large'],
  'unsupported-type': [415, 'not-supported', 'Unsupported content type'],
  'kanta-rejected': [422, 'processing', 'Kanta rejected the query'],
  'rate-limited': [429, 'throttled', 'Too many requests'],
  internal: [500, 'exception', 'Internal error'],
  'not-configured': [501, 'not-supported', 'Not configured'],
  'kanta-unreachable': [502, 'transient', 'Kanta could not be reached'],
  'kanta-failed': [502, 'transient', 'Kanta failed'],
  'kanta-bad-answer': [502, 'exception', "Kanta's answer could not be used"],
  'kanta-refused': [502, 'security', 'Kanta refused our credentials'],
  'circuit-open': [503, 'transient', 'Calls to Kanta are paused'],
  busy: [503, 'throttled', 'Too many calls to Kanta are waiting'],
  'too-costly': [503, 'too-costly', 'Large work did not finish'],
  unavailable: [503, 'transient', 'Service unavailable'],
  'kanta-timeout': [504, 'timeout', 'Kanta timed out'],
} as const;

export type FailureKind = keyof typeof FAILURES;

export function isFailureKind(name: string): name is FailureKind {
  return Object.hasOwn(FAILURES, name);
}

/** Kanta's own codes for an error or a warning. */
export type KantaCodes = { system?: string; code?: string }[];

export interface FailureDetails {
  /** The header, parameter or body field at fault. */
  field?: string;
  /** Each fault, where there are several. */
  faults?: { path: string; message: string }[];
  retryAfterSeconds?: number;
  /** The methods that the route takes. */
  allow?: string;
  /** Whether the same call may succeed a moment later. */
  isTransient?: boolean;
  /** Kanta, or our own queue, asks for fewer calls, so the query itself is not at fault. */
  isThrottled?: boolean;
  kantaCodes?: KantaCodes;
  kantaRequestIds?: string[];
}

/**
 * A failure that the caller is told about. Its message is written by us and holds no patient data.
 * It has no `cause` on purpose: a library's error may hold keys, headers and bodies.
 */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly details: FailureDetails = {},
  ) {
    super(message);
    // Until a stack is read as text, it holds its frames' closures, and so the request's patients.
    this.stack = String(this.stack);
  }

  get status(): number {
    return FAILURES[this.kind][0];
  }
}

/** `message` continues the field's name, as in "is required". */
export function badField(field: string, message: string): Failure {
  return new Failure('bad-request', `${field} ${message}.`, { field });
}

const MAX_FAULTS_TOLD = 50;

export function badFields(faults: readonly { path: string; message: string }[]): Failure {
  const told = faults.slice(0, MAX_FAULTS_TOLD);
  const sentences = told.map(({ path, message }) => `${path || 'The body'} ${message}.`);
  if (faults.length > told.length) sentences.push(`There are ${faults.length} faults in all.`);
  return new Failure('bad-request', sentences.join(' '), { field: told[0]?.path, faults: told });
}

export function isFailure(error: unknown, ...kinds: FailureKind[]): error is Failure {
  return error instanceof Failure && kinds.includes(error.kind);
}

/** A library error's code, such as `ECONNRESET`. Unlike its message, it is safe to show. */
export function errorCode(error: unknown): string {
  const { name } = (error ?? {}) as { name?: unknown };
  return codeIn(error, 4) ?? (isLabel(name) && name !== 'Error' ? name : 'no code given');
}

/** An error without a code may wrap one that has it. */
function codeIn(error: unknown, depth: number): string | undefined {
  const { code, cause, errors } = (error ?? {}) as Record<string, unknown>;
  if (isLabel(code)) return code;
  const inner: unknown = cause ?? (Array.isArray(errors) ? errors[0] : undefined);
  return inner && depth > 0 ? codeIn(inner, depth - 1) : undefined;
}

function isLabel(text: unknown): text is string {
  return typeof text === 'string' && /^[\w/]{1,80}$/.test(text);
}

/** An error of our own that `errorCode` can name. */
export function codedError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** Kanta gave no answer, as opposed to a "no". */
export function isUnanswered(error: unknown): boolean {
  return (
    mayBeOfQuery(error) ||
    isFailure(error, 'kanta-unreachable', 'kanta-failed', 'circuit-open', 'busy', 'too-costly')
  );
}

/** Whether one patient's data may be why Kanta gave no answer. */
export function mayBeOfQuery(error: unknown): boolean {
  return (
    isFailure(error, 'kanta-failed', 'kanta-bad-answer', 'kanta-timeout', 'too-costly') &&
    !error.details.isThrottled
  );
}
