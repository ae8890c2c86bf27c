import type { ServerResponse } from 'node:http';
import {
  propagation,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type Tracer,
} from '@opentelemetry/api';
import { Failure } from '../failures/failure.js';
import type { LogFields } from './log.js';

// Every span is made here. Like a log line, it takes flat values of our own choosing, and of an
// error only its kind: OpenTelemetry's own instrumentations would record URLs and error messages.

const KINDS = {
  kanta: SpanKind.CLIENT,
  mapping: SpanKind.INTERNAL,
  'audit commit': SpanKind.INTERNAL,
  'sync batch': SpanKind.INTERNAL,
};

/** Undefined while nothing is exported, and a span then costs nothing. */
let tracer: Tracer | undefined;

export function traceWith(chosen: Tracer): void {
  tracer = chosen;
}

export function inSpan<T>(
  name: keyof typeof KINDS,
  attributes: LogFields,
  work: () => Promise<T>,
): Promise<T> {
  if (!tracer) return work();
  return tracer.startActiveSpan(name, { kind: KINDS[name], attributes }, async (span) => {
    try {
      return await work();
    } catch (error) {
      markFailed(span, error instanceof Failure ? error.kind : 'internal');
      throw error;
    } finally {
      span.end();
    }
  });
}

export interface TracedRequest {
  method: string;
  /** The route's pattern, and never the URL, which may hold an identity code. */
  route: string;
  requestId: string;
  traceparent: string | string[] | undefined;
}

/** Runs `handle` within the request's span, which lasts until the response closes. */
export function inRequestSpan(
  { method, route, requestId, traceparent }: TracedRequest,
  response: ServerResponse,
  handle: () => void,
): void {
  if (!tracer) {
    handle();
    return;
  }
  // Without `tracestate` and `baggage`, in which a caller can send any text.
  const parent = propagation.extract(ROOT_CONTEXT, { traceparent });
  const attributes = {
    'http.request.method': method,
    'http.route': route,
    'request.id': requestId,
  };
  const options = { kind: SpanKind.SERVER, attributes };
  tracer.startActiveSpan(`${method} ${route}`, options, parent, (span) => {
    response.once('close', () => {
      const { headersSent, writableFinished, statusCode } = response;
      if (headersSent) span.setAttribute('http.response.status_code', statusCode);
      if (!writableFinished) markFailed(span, 'connection-closed');
      else if (statusCode >= 500) markFailed(span, String(statusCode));
      span.end();
    });
    handle();
  });
}

function markFailed(span: Span, type: string): void {
  span.setAttribute('error.type', type).setStatus({ code: SpanStatusCode.ERROR });
}
