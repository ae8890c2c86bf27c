import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { TokenBucket } from '../../access/token-bucket.js';
import { AuditService } from '../../audit/audit.service.js';
import { refusalEntries } from '../../audit/entry.js';
import { InputError } from '../../failures/command.js';
import { Failure } from '../../failures/failure.js';
import { stringifyJson } from '../../fhir/json.js';
import { Log } from '../../telemetry/log.js';
import { Metrics } from '../../telemetry/metrics.js';
import { originOf } from './caller.js';
import { failureOutcome, problemDetails } from './error-body.js';
import { FHIR_JSON, withCharset } from './reply.interceptor.js';

/** Anyone can cause a 401 or a 429, and a log that is kept for years must not be theirs to fill. */
const FLOOD_RECORDS_PER_SECOND = 100;

/** The one place where a request's failure is audited, logged and rendered. */
@Catch()
export class FailureFilter implements ExceptionFilter {
  private readonly floodRecords = new TokenBucket(FLOOD_RECORDS_PER_SECOND);

  constructor(
    private readonly audit: AuditService,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

  async catch(error: unknown, host: ArgumentsHost): Promise<void> {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const cause = failureOf(error, request);
    const recorded = this.record(cause, request).then(
      () => cause,
      (auditError: unknown) => failureOf(auditError, request),
    );
    // The database has just failed this caller, who should not wait for it a second time.
    const failure = cause.kind === 'unavailable' ? cause : await recorded;
    this.metrics.failures.inc({ kind: failure.kind });
    if (cause.kind === 'internal')
      this.log.error('A request met an unexpected error', error, { requestId: request.id });
    else if (failure.status >= 500) this.log.warn(failure.message, { requestId: request.id });
    sendFailure(reply, failure);
  }

  private async record(failure: Failure, request: FastifyRequest): Promise<void> {
    const rule = request.routeOptions.config.access;
    if (!rule || !('action' in rule) || !rule.action) return;
    const { caller } = request;
    const { kind } = failure;
    if ((!caller || kind === 'rate-limited') && !this.floodRecords.take()) {
      this.metrics.unrecordedRefusals.inc();
      return;
    }
    const who = { action: rule.action, client: caller?.client.id, context: caller?.statedUser };
    const entries = refusalEntries(who, caller?.asked, failure);
    await this.audit.record(entries, originOf(request), 'none', kind);
  }
}

export function sendFailure(reply: FastifyReply, failure: Failure): void {
  const { id, url, routeOptions } = reply.request;
  const { status, details } = failure;
  if (details.retryAfterSeconds !== undefined)
    reply.header('retry-after', details.retryAfterSeconds);
  if (details.allow) reply.header('allow', details.allow);
  if (status === 401) {
    const isPage = routeOptions.config.access?.allow === 'operator';
    reply.header('www-authenticate', `${isPage ? 'Basic' : 'Bearer'} realm="kanta-adapter"`);
  }
  reply.header('x-request-id', id).header('cache-control', 'no-store');
  const [type, body] = /^\/fhir(\/|\?|$)/.test(url)
    ? [FHIR_JSON, failureOutcome(failure, id)]
    : ['application/problem+json', problemDetails(failure, id)];
  void reply
    .code(status)
    .type(withCharset(type))
    .send(Buffer.from(stringifyJson(body)));
}

/** The framework's own messages are replaced, because they quote the URL. */
function failureOf(error: unknown, request: FastifyRequest): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof InputError) return new Failure('bad-request', error.message);
  const status = error instanceof HttpException ? error.getStatus() : 500;
  if (status === 404)
    return new Failure('not-found', `There is no such ${request.method} route. See /docs.`);
  if (status < 500) return new Failure('bad-request', 'The request is malformed.');
  return new Failure(
    'internal',
    'An unexpected error occurred. The log has its place under the request id.',
  );
}
