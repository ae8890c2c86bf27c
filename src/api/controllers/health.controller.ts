import { Controller, Get, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { StatusQueryDto } from '../../dto/status.dto.js';
import { HealthService, type Readiness } from '../../health/health.service.js';
import { statusPage } from '../../health/status/page.js';
import { Access } from '../decorators/access.js';
import { Answers, Fails, Produces, TEXT } from '../decorators/responses.js';
import { closedPage, inlineSource } from '../http/page.js';
import { Reply } from '../http/reply.interceptor.js';

@ApiTags('Operations')
@Controller()
export class HealthController {
  constructor(private readonly health: HealthService) {}

  @Get('health/live')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'Whether the process answers' })
  @Answers('Liveness', { description: 'It does.' })
  live(): { status: 'live' } {
    return { status: 'live' };
  }

  @Get('health/ready')
  @Access({ allow: 'anyone' })
  @ApiOperation({
    summary: 'Whether this replica should get requests',
    description: "Kanta's state is shown, but does not count.",
  })
  @Answers('Readiness', {
    statuses: [200, 503],
    description: 'With 503 if it is stopping, or cannot write the audit log.',
  })
  async ready(): Promise<Reply<Readiness>> {
    const readiness = await this.health.readiness();
    return new Reply(readiness, {}, readiness.status === 'ready' ? 200 : 503);
  }

  @Get('metrics')
  @Access({ allow: 'operator', setting: 'metricsOpenTo' })
  @ApiOperation({
    summary: 'Prometheus metrics',
    description: 'Those whom `operations.metricsOpenTo` names need no key.',
  })
  @Produces({ 'text/plain': TEXT }, { description: 'The metrics.' })
  async metrics(): Promise<Reply<string>> {
    const text = await this.health.prometheusText();
    return new Reply(text, { 'content-type': Registry.PROMETHEUS_CONTENT_TYPE });
  }

  @Get('status')
  @Access({ allow: 'operator', setting: 'statusOpenTo' })
  @ApiOperation({
    summary: 'The status page',
    description: 'Those whom `operations.statusOpenTo` names need no key.',
  })
  @Produces({ 'text/html': TEXT }, { description: 'The page, also while the database is down.' })
  @Fails(400)
  async statusPage(@Query() { refresh }: StatusQueryDto): Promise<Reply<string>> {
    const page = statusPage(await this.health.status(), refresh);
    return closedPage(page, [`style-src ${inlineSource(page, 'style')}`, 'img-src data:']);
  }
}
