import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Health } from '../../health/health.service.js';
import { Metrics } from '../../telemetry/metrics.js';
import { Access } from '../http/access.js';
import { sendJson } from '../http/reply.interceptor.js';

@Controller()
export class OperationsRoutes {
  constructor(
    private readonly health: Health,
    private readonly metrics: Metrics,
  ) {}

  @Get('health/live')
  @Access({ allow: 'anyone' })
  live(@Res() reply: FastifyReply): void {
    sendJson(reply, 200, { status: 'live' });
  }

  /** Kanta's state is shown but does not count: without us, callers would not even learn of it. */
  @Get('health/ready')
  @Access({ allow: 'anyone' })
  async ready(@Res() reply: FastifyReply): Promise<void> {
    const isWritable = await this.health.isAuditLogWritable();
    const status = this.health.isDraining ? 'draining' : isWritable ? 'ready' : 'not-ready';
    const auditLog = isWritable ? 'writable' : 'unwritable';
    sendJson(reply, status === 'ready' ? 200 : 503, {
      status,
      auditLog,
      kanta: this.health.kanta().state,
    });
  }

  @Get('metrics')
  @Access({ allow: 'operator', setting: 'metricsOpenTo' })
  async prometheus(@Res() reply: FastifyReply): Promise<void> {
    const { registry } = this.metrics;
    void reply.type(registry.contentType).send(await registry.metrics());
  }
}
