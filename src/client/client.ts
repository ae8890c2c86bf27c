import {
  isObject,
  type Json,
  type JsonObject,
  parseJson,
  type Resource,
  stringifyJson,
} from '../fhir/json.js';
import type {
  FeedPage,
  ListDescription,
  ListInput,
  MedicationListBody,
  MedicationListQuery,
  MedicationsBody,
  PrescriptionQuery,
  RunDescription,
  SearchOptions,
  SummaryBody,
  User,
} from './types.js';

export interface ClientOptions {
  baseUrl: string;
  /** An API key, or a function that gives a fresh JWT. */
  token: string | (() => string | Promise<string>);
  /** 30 seconds unless given. */
  timeoutMs?: number;
}

/** Any answer that is not a success. `problem` is the service's problem details, if it sent any. */
export class AdapterError extends Error {
  override readonly name = 'AdapterError';

  constructor(
    readonly status: number,
    readonly requestId: string | null,
    readonly problem: JsonObject | undefined,
  ) {
    super(
      typeof problem?.detail === 'string'
        ? problem.detail
        : `The adapter gave no usable answer (HTTP ${status}).`,
    );
  }
}

export function contextHeaders(user: User): Record<string, string> {
  const headers = {
    'X-Kanta-User-Id': user.userId,
    'X-Kanta-User-Name': user.userName,
    'X-Kanta-Auth-Method': user.authMethod,
    'X-Kanta-Reason': user.reason,
    'X-Kanta-Organization': user.organization,
    'X-Kanta-Unit-Id': user.unitId,
    'X-Kanta-Unit-Name': user.unitName,
    ...user.headers,
  };
  return Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, encodeURIComponent(value)]],
    ),
  );
}

/** A client for the /v1 routes. Decimals keep their digits. For /fhir, use any FHIR client. */
export class AdapterClient {
  constructor(private readonly options: ClientOptions) {}

  searchPrescriptions(
    user: User,
    query: PrescriptionQuery,
    options?: SearchOptions,
  ): Promise<SummaryBody> {
    return this.call('POST', 'prescriptions/search', searchHeaders(user, options), query);
  }

  searchMedications(
    user: User,
    query: PrescriptionQuery,
    options?: SearchOptions,
  ): Promise<MedicationsBody> {
    return this.call('POST', 'medications/search', searchHeaders(user, options), query);
  }

  searchMedicationList(
    user: User,
    query: MedicationListQuery,
    options?: SearchOptions,
  ): Promise<MedicationListBody> {
    return this.call('POST', 'medication-list/search', searchHeaders(user, options), query);
  }

  putList(
    user: User,
    name: string,
    list: ListInput,
  ): Promise<ListDescription & { isRestarted: boolean }> {
    return this.call('PUT', listPath(name), contextHeaders(user), list);
  }

  getList(name: string): Promise<ListDescription> {
    return this.call('GET', listPath(name));
  }

  deleteList(name: string): Promise<void> {
    return this.call('DELETE', listPath(name));
  }

  startRun(name: string): Promise<RunDescription> {
    return this.call('POST', `${listPath(name)}/runs`);
  }

  getRun(name: string, id: string): Promise<RunDescription> {
    return this.call('GET', `${listPath(name)}/runs/${encodeURIComponent(id)}`);
  }

  getChanges(user: User, name: string, after = ''): Promise<FeedPage> {
    return this.call(
      'GET',
      `${listPath(name)}/changes?after=${encodeURIComponent(after)}`,
      contextHeaders(user),
    );
  }

  build(profile: string, input: object): Promise<Resource> {
    return this.call('POST', `build/${encodeURIComponent(profile)}`, {}, input);
  }

  private async call<T>(
    method: string,
    path: string,
    headers: Record<string, string> = {},
    body?: object,
  ): Promise<T> {
    const { baseUrl, token, timeoutMs = 30_000 } = this.options;
    const response = await fetch(`${baseUrl.replace(/\/+$/, '')}/v1/${path}`, {
      method,
      headers: {
        ...headers,
        Authorization: `Bearer ${typeof token === 'string' ? token : await token()}`,
        ...(body ? { 'Content-Type': 'application/json' } : {}),
      },
      body: body && stringifyJson(body),
      redirect: 'error',
      signal: AbortSignal.timeout(timeoutMs),
    });
    const answer = objectIn(await response.text());
    const isSuccess = response.ok && (answer !== undefined || method === 'DELETE');
    if (!isSuccess)
      throw new AdapterError(response.status, response.headers.get('x-request-id'), answer);
    return answer as T;
  }
}

function searchHeaders(
  user: User,
  { language, cacheControl }: SearchOptions = {},
): Record<string, string> {
  return {
    ...contextHeaders(user),
    ...(language ? { 'Accept-Language': language } : {}),
    ...(cacheControl ? { 'Cache-Control': cacheControl } : {}),
  };
}

function listPath(name: string): string {
  return `sync/lists/${encodeURIComponent(name)}`;
}

function objectIn(text: string): JsonObject | undefined {
  let json: Json;
  try {
    json = parseJson(text);
  } catch {
    return undefined;
  }
  return isObject(json) ? json : undefined;
}
