import { setTimeout } from 'node:timers/promises';
import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Mapper } from '../../mapping/mapper.js';
import { MAPPER } from '../../prescriptions/answer.js';
import { Health } from '../../health/health.service.js';
import { Runs } from '../../sync/runs/runs.repository.js';
import { Metrics } from '../../telemetry/metrics.js';
import { Access } from '../http/access.js';
import { isOn } from '../http/request.js';
import { type Status, statusPage } from '../status/page.js';
import { inlineSource, sendPage } from '../http/page.js';

const RUNS_SHOWN = 10;
const DATABASE_DEADLINE_MS = 2000;

@Controller()
export class StatusRoutes {
  private reading: Promise<Status['runs']> | undefined;

  constructor(
    private readonly health: Health,
    private readonly metrics: Metrics,
    private readonly runs: Runs,
    @Inject(MAPPER) private readonly mapper: Mapper,
  ) {}

  @Get('status')
  @Access({ allow: 'operator', setting: 'statusOpenTo' })
  async page(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const page = statusPage(await this.status(), isOn(request, 'refresh'));
    sendPage(reply, page, [`style-src ${inlineSource(page, 'style')}`, 'img-src data:']);
  }

  private async status(): Promise<Status> {
    const [isAuditLogWritable, runs, unknowns] = await Promise.all([
      this.health.isAuditLogWritable(),
      this.recentRuns(),
      this.metrics.unknowns.get(),
    ]);
    return {
      now: Date.now(),
      kanta: this.health.kanta(),
      isAuditLogWritable,
      minutes: this.metrics.activity.lastHour(),
      runs,
      unconfirmed: this.mapper.unconfirmed,
      unknowns: unknowns.values.map(({ labels, value }) => ({
        kind: String(labels.kind),
        name: String(labels.name),
        count: value,
      })),
    };
  }

  /** The page is needed most when the database fails or hangs. Reads must not pile up on it. */
  private recentRuns(): Promise<Status['runs']> {
    this.reading ??= this.runs
      .recent(RUNS_SHOWN)
      .catch(() => undefined)
      .finally(() => (this.reading = undefined));
    const deadline = setTimeout(DATABASE_DEADLINE_MS, undefined, { ref: false });
    return Promise.race([this.reading, deadline]);
  }
}
