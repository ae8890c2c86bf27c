import http, {
  type Agent,
  type ClientRequest,
  type IncomingMessage,
  type RequestOptions,
} from 'node:http';
import https from 'node:https';
import type { Readable } from 'node:stream';
import axios from 'axios';
import { errorCode, Failure } from '../failures/failure.js';
import { causeOf } from '../network/causes.js';
import type { OnBytes } from './answer-room.js';

export interface HttpRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string;
  agent: Agent;
  maxBytes: number;
  onBytes: OnBytes;
  signal: AbortSignal;
}

export interface HttpResponse {
  status: number;
  requestId: string | undefined;
  retryAfter: string | undefined;
  date: string | undefined;
  body: Buffer;
}

/** A kept connection was reset as it was taken into use again. That says nothing of Kanta. */
export class IdleConnectionLost extends Failure {}

/**
 * A kept connection holds the options of the request that opened it, and axios's hooks for redirects
 * hold that request's identity codes and answer.
 */
const WITHOUT_REDIRECT_HOOKS = {
  request: (options: RequestOptions, onResponse: (response: IncomingMessage) => void) =>
    (options.protocol === 'https:' ? https : http).request(
      { ...options, beforeRedirects: undefined } as RequestOptions,
      onResponse,
    ),
};

/** One HTTP exchange. An AxiosError holds our private key and the request, so none leaves here. */
export async function send(request: HttpRequest): Promise<HttpResponse> {
  const { method, url, headers, body, agent, signal } = request;
  try {
    const response = await axios.request<Readable>({
      method,
      url,
      headers,
      data: body,
      // axios's own `timeout` does not stop an answer that drips.
      signal,
      httpAgent: agent,
      httpsAgent: agent,
      proxy: false,
      maxRedirects: 0,
      transport: WITHOUT_REDIRECT_HOOKS,
      responseType: 'stream',
      transformRequest: [],
      transformResponse: [],
      validateStatus: null,
    });
    const header = (name: string): string | undefined => {
      const value: unknown = response.headers[name];
      return typeof value === 'string' ? value.slice(0, 128) : undefined;
    };
    return {
      status: response.status,
      requestId: header('x-request-id'),
      retryAfter: header('retry-after'),
      date: header('date'),
      body: await read(response.data, request),
    };
  } catch (error) {
    throw error instanceof Failure ? error : transportFailure(error, signal);
  }
}

/** Leaving the loop early closes the connection. */
async function read(stream: Readable, { maxBytes, onBytes }: HttpRequest): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > maxBytes) {
      const message = "Kanta's answer is larger than kanta.maxAnswerMegabytes.";
      throw new Failure('kanta-bad-answer', message);
    }
    onBytes(chunk.length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}

export function timedOut(): Failure {
  return new Failure('kanta-timeout', 'Kanta did not answer within kanta.timeoutMs.');
}

const TLS_FAULT = /CERT|SSL|TLS|EPROTO|SELF_SIGNED|UNABLE_TO_(VERIFY|GET)/;

function transportFailure(error: unknown, signal: AbortSignal): Failure {
  if (signal.aborted) return timedOut();
  const code = errorCode(error);
  if (code.startsWith('PROXY_')) {
    const message = `Kanta was not reached through kanta.proxy (${causeOf(error)}).`;
    return new Failure('kanta-unreachable', message, {
      // After a silent proxy, a second try would only end in the deadline.
      isTransient: !/^PROXY_(HTTP_4|ETIMEDOUT)/.test(code),
    });
  }
  if (TLS_FAULT.test(code)) {
    const message = `TLS with Kanta failed (${causeOf(error)}). Check the certificates in kanta.tls.`;
    return new Failure('kanta-unreachable', message);
  }
  const message = `The connection to Kanta failed or was cut (${causeOf(error)}).`;
  const Kind = wasIdleAndLost(error) ? IdleConnectionLost : Failure;
  return new Kind('kanta-unreachable', message, { isTransient: true });
}

/** https://nodejs.org/api/http.html#requestreusedsocket */
function wasIdleAndLost(error: unknown): boolean {
  if (!axios.isAxiosError(error) || error.response) return false;
  const request = error.request as ClientRequest | undefined;
  return request?.reusedSocket === true && ['ECONNRESET', 'EPIPE'].includes(errorCode(error));
}
