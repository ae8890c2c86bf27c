import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Client as FhirClient } from 'fhir-kit-client';
import type { AccessContext } from '../access/context.js';
import { Failure } from '../failures/failure.js';
import type { Resource } from '../fhir/json.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Metrics } from '../telemetry/metrics.js';
import { KantaConnection } from './connection.js';
import { authorizationHeader, parametersBody, type Query, queryKey } from './request.js';
import { type CallOptions, Resilience } from './resilience/resilience.js';
import { bundleOf, nextPageUrl } from './response.js';
import { RetryAfter } from './resilience/retry-after.js';
import { IdleConnectionLost, send, type HttpResponse, type HttpRequest } from './transport.js';

const MAX_PAGES = 1000;

export interface KantaPages {
  pages: Resource[];
  /** The ids of our requests and of Kanta's answers, by which Kela can find the call. */
  requestIds: string[];
}

/** Calls Kanta's prescription search. */
@Injectable()
export class KantaService {
  /** How the latest call ended. */
  lastCall: { startedAt: number; at: number; failure?: Failure } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly connection: KantaConnection,
    private readonly resilience: Resilience,
    private readonly retryAfter: RetryAfter,
    private readonly metrics: Metrics,
  ) {}

  async search(context: AccessContext, query: Query, options: CallOptions): Promise<KantaPages> {
    const requestIds: string[] = [];
    const startedAt = Date.now();
    const stopTimer = this.metrics.kantaCalls.startTimer();
    try {
      const pages = await this.resilience.run(
        context.client,
        // A failing query is remembered, and its identity codes must not outlive a purge.
        hash('sha256', queryKey(context, query)),
        (signal) => this.readPages(this.fhirClient(context, signal, requestIds), query),
        options,
      );
      stopTimer({ outcome: 'success' });
      this.lastCall = { startedAt, at: Date.now() };
      return { pages, requestIds };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      stopTimer({ outcome: error.kind });
      if (requestIds.length > 0) this.lastCall = { startedAt, at: Date.now(), failure: error };
      error.details.kantaRequestIds = requestIds;
      throw error;
    }
  }

  private async readPages(client: FhirClient, query: Query): Promise<Resource[]> {
    const { resourceType, operation: name } = this.layout;
    const input = parametersBody(query, this.layout);
    const pages = [(await client.operation({ resourceType, name, input })) as Resource];
    const visited = [`${client.baseUrl}/${resourceType}/$${name}`];
    for (;;) {
      const url = nextPageUrl(pages.at(-1) as Resource, visited.at(-1) as string, client.baseUrl);
      if (url === undefined) return pages;
      if (visited.includes(url) || visited.push(url) > MAX_PAGES) {
        throw new Failure('kanta-bad-answer', "Kanta's pages do not come to an end.");
      }
      // The library is given only the link that we have checked: it would follow any.
      const bundle = { resourceType: 'Bundle', link: [{ relation: 'next', url }] };
      pages.push((await client.nextPage({ bundle })) as Resource);
    }
  }

  /**
   * fhir-kit-client on our transport. Its own ignores client certificates and timeouts, rounds
   * decimals, and reads an empty answer as `{}`.
   */
  private fhirClient(
    context: AccessContext,
    signal: AbortSignal,
    requestIds: string[],
  ): FhirClient {
    const { kanta } = this.settings;
    const authorization = authorizationHeader(context, kanta, this.layout);
    const client = new FhirClient({ baseUrl: kanta.baseUrl });
    let bytesLeft = kanta.maxAnswerMegabytes * 2 ** 20;
    client.httpClient.request = async (method, path, _options, body) => {
      const request = {
        method,
        url: path.startsWith('/') ? kanta.baseUrl + path : path,
        headers: {
          Authorization: authorization,
          Accept: 'application/fhir+json',
          ...(body ? { 'Content-Type': 'application/fhir+json;charset=UTF-8' } : {}),
        },
        body: body ? JSON.stringify(body) : undefined,
        agent: this.connection.agent,
        maxBytes: bytesLeft,
        signal,
      };
      const answer = await this.exchange(request, requestIds).catch((error: unknown) => {
        if (!(error instanceof IdleConnectionLost)) throw error;
        // The search changes nothing in Kanta, so it is safe to send again.
        this.connection.dropIdle();
        return this.exchange(request, requestIds);
      });
      bytesLeft -= answer.body.length;
      return bundleOf(answer, this.retryAfter.obey(answer));
    };
    return client;
  }

  /** Every request passes here: a first one, a retry or a next page. */
  private async exchange(request: HttpRequest, requestIds: string[]): Promise<HttpResponse> {
    this.retryAfter.throwIfEarly();
    const requestId = randomUUID();
    requestIds.push(requestId);
    const headers = { ...request.headers, [this.layout.requestIdHeader]: requestId };
    const answer = await send({ ...request, headers });
    if (answer.requestId) requestIds.push(answer.requestId);
    return answer;
  }
}
