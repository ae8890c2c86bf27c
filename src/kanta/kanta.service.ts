import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Client as FhirClient } from 'fhir-kit-client';
import { Failure } from '../failures/failure.js';
import type { Resource } from '../fhir/json.js';
import { Settings } from '../settings/settings.js';
import { Metrics } from '../telemetry/metrics.js';
import { Workers } from '../workers/workers.js';
import type { OnBytes } from './answer-room.js';
import { KantaConnection } from './connection.js';
import { daysLeft, RENEW_WITHIN_DAYS } from './credentials.js';
import { Pages } from './pages.js';
import { authorizationHeader, type KantaRequest, parametersBody, requestKey } from './request.js';
import { type CallOptions, Resilience } from './resilience/resilience.js';
import { RetryAfter } from './resilience/retry-after.js';
import { nextPageUrl } from './response.js';
import { IdleConnectionLost, send, type HttpResponse, type HttpRequest } from './transport.js';

const MAX_PAGES = 1000;

export interface KantaPages {
  pages: Pages;
  /** The ids of our requests and of Kanta's answers, by which Kela can find the call. */
  requestIds: string[];
}

export interface KantaHealth {
  /** From the latest real call. Kanta is never probed, since every query is a use of patient data. */
  state: 'not-called' | 'up' | 'failing' | 'circuit-open';
  lastCallAt: number | undefined;
  lastFailure: string | undefined;
  certificateExpiresAt: number | undefined;
  certificateDaysLeft: number | undefined;
  isRenewalDue: boolean;
}

/** Calls any of Kanta's operations. */
@Injectable()
export class KantaService {
  /** How the latest call ended. */
  private lastCall: { startedAt: number; at: number; failure?: Failure } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly connection: KantaConnection,
    private readonly resilience: Resilience,
    private readonly retryAfter: RetryAfter,
    private readonly metrics: Metrics,
    private readonly workers: Workers,
  ) {}

  get isBusyWithPeople(): boolean {
    return this.resilience.isBusyWithPeople;
  }

  /** Whether this process's latest call began after that time, and was answered. */
  hasAnsweredSince(time: number): boolean {
    const { lastCall } = this;
    return lastCall !== undefined && !lastCall.failure && lastCall.startedAt > time;
  }

  /** Obeys the Retry-After that another process was given, and returns the one that now holds. */
  pauseUntil(time: number): number {
    this.retryAfter.extend(time);
    return this.retryAfter.until;
  }

  health(): KantaHealth {
    const { lastCall } = this;
    // A rejected query shows that the connection works.
    const failure = lastCall?.failure?.kind === 'kanta-rejected' ? undefined : lastCall?.failure;
    const expiresAt = this.connection.credentials?.expiresAt;
    const byLastCall = failure ? 'failing' : lastCall ? 'up' : 'not-called';
    return {
      state: this.resilience.isOpen ? 'circuit-open' : byLastCall,
      lastCallAt: lastCall?.at,
      lastFailure: failure?.message,
      certificateExpiresAt: expiresAt,
      certificateDaysLeft: expiresAt === undefined ? undefined : daysLeft(expiresAt),
      isRenewalDue: daysLeft(expiresAt ?? Infinity) < RENEW_WITHIN_DAYS,
    };
  }

  async call(request: KantaRequest, options: CallOptions, onBytes: OnBytes): Promise<KantaPages> {
    const requestIds: string[] = [];
    const startedAt = Date.now();
    const stopTimer = this.metrics.kantaCalls.startTimer();
    try {
      const pages = await this.resilience.run(
        request.context.client,
        // A failing query is remembered, and its identity codes must not outlive a purge.
        hash('sha256', requestKey(request)),
        async (signal) => {
          const received = { pages: new Pages(this.workers, signal), requestIds };
          await this.readPages(this.fhirClient(request, { signal, onBytes }, received), request);
          return received.pages;
        },
        options,
      );
      stopTimer({ outcome: 'success' });
      this.lastCall = { startedAt, at: Date.now() };
      return { pages, requestIds };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      stopTimer({ outcome: error.kind });
      const { certificateFault } = this.connection;
      if (certificateFault && error.status >= 500) error.message += ` ${certificateFault}`;
      // Our own want of room says nothing of Kanta.
      if (requestIds.length > 0 && error.kind !== 'busy')
        this.lastCall = { startedAt, at: Date.now(), failure: error };
      error.details.kantaRequestIds = requestIds;
      throw error;
    }
  }

  private async readPages(client: FhirClient, { operation, query }: KantaRequest): Promise<void> {
    const { resourceType, operation: name } = operation.layout;
    const input = parametersBody(query, operation.layout);
    let page = (await client.operation({ resourceType, name, input })) as Resource;
    const visited = [`${client.baseUrl}/${resourceType}/$${name}`];
    for (;;) {
      const url = nextPageUrl(page, visited.at(-1) as string, client.baseUrl);
      if (url === undefined) return;
      if (visited.includes(url) || visited.push(url) > MAX_PAGES) {
        throw new Failure('kanta-bad-answer', "Kanta's pages do not come to an end.");
      }
      // The library is given only the link that we have checked: it would follow any.
      const bundle = { resourceType: 'Bundle', link: [{ relation: 'next', url }] };
      page = (await client.nextPage({ bundle })) as Resource;
    }
  }

  /**
   * fhir-kit-client on our transport. Its own ignores client certificates and timeouts, rounds
   * decimals, and reads an empty answer as `{}`.
   */
  private fhirClient(
    { operation: { baseUrl, layout }, context }: KantaRequest,
    reading: Pick<HttpRequest, 'signal' | 'onBytes'>,
    { pages, requestIds }: KantaPages,
  ): FhirClient {
    const { kanta } = this.settings;
    const authorization = authorizationHeader(context, kanta, layout);
    const client = new FhirClient({ baseUrl });
    client.httpClient.request = async (method, path, _options, body) => {
      const request = {
        method,
        url: path.startsWith('/') ? baseUrl + path : path,
        headers: {
          Authorization: authorization,
          Accept: 'application/fhir+json',
          ...(body ? { 'Content-Type': 'application/fhir+json;charset=UTF-8' } : {}),
        },
        body: body ? JSON.stringify(body) : undefined,
        agent: this.connection.agent,
        maxBytes: kanta.maxAnswerMegabytes * 2 ** 20 - pages.bytes,
        ...reading,
      };
      const exchange = (): Promise<HttpResponse> =>
        this.exchange(request, layout.requestIdHeader, requestIds);
      const answer = await exchange().catch((error: unknown) => {
        if (!(error instanceof IdleConnectionLost)) throw error;
        // A query changes nothing in Kanta, so it is safe to send again.
        this.connection.dropIdle();
        return exchange();
      });
      return pages.add(answer, this.retryAfter.obey(answer));
    };
    return client;
  }

  /** Every request passes here: a first one, a retry or a next page. */
  private async exchange(
    request: HttpRequest,
    idHeader: string,
    requestIds: string[],
  ): Promise<HttpResponse> {
    this.retryAfter.throwIfEarly();
    const requestId = randomUUID();
    requestIds.push(requestId);
    const headers = { ...request.headers, [idHeader]: requestId };
    const answer = await send({ ...request, headers });
    if (answer.requestId) requestIds.push(answer.requestId);
    return answer;
  }
}
