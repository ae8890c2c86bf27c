import type { Client } from '../settings/settings.js';
import type { AccessContext } from './context.js';

/** The request or run that an audit record belongs to. */
export interface Origin {
  requestId: string;
  address?: string;
  /** The request is HEAD, so no body is sent. */
  isHead?: boolean;
}

/** Who calls a service, over HTTP or from the command line. */
export interface Caller {
  readonly client: Client;
  readonly origin: Origin;
  /** Left out when the call names no user. */
  readonly context?: AccessContext;
}

/** A caller who must name a user. Reading `context` throws if the request names none, or a wrong one. */
export interface UserCaller extends Caller {
  readonly context: AccessContext;
  /** What the request's headers of these names, and its `_pretty`, ask of the answer. */
  readonly preferences: {
    cacheControl?: string;
    acceptLanguage?: string;
    prefer?: string;
    isPretty?: boolean;
  };
  /** Set before `context` is read, so that the record of any refusal names the patients. */
  asked?: Asked;
}

export interface Asked {
  patients: readonly string[];
  /** Without the patients. */
  query: object;
}

/** Whether an unknown parameter is ignored with a warning: https://hl7.org/fhir/R4/search.html#errors */
export function isLenient({ preferences }: UserCaller): boolean {
  return /\bhandling\s*=\s*"?lenient/i.test(preferences.prefer ?? '');
}
