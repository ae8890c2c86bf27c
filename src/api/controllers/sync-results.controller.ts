import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { badField } from '../../failures/failure.js';
import { ageOf } from '../../prescriptions/freshness.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Feed } from '../../sync/feed/changes.repository.js';
import { ListExport } from '../../sync/lists/list-export.js';
import { Lists } from '../../sync/lists/lists.repository.js';
import { Runs } from '../../sync/runs/runs.repository.js';
import { Log } from '../../telemetry/log.js';
import { Access } from '../http/access.js';
import { FHIR_NDJSON, sendJson, sendStream } from '../http/reply.interceptor.js';
import {
  clientOf,
  contextOf,
  isOn,
  optionalContextOf,
  optionsOf,
  originOf,
} from '../http/request.js';
import { Site } from '../http/site.js';

const MAX_CHANGES = 1000;
const RUNS_LISTED = 100;

@Controller('v1/sync/lists/:name')
export class SyncResultRoutes {
  constructor(
    private readonly layout: RequestLayout,
    private readonly site: Site,
    private readonly lists: Lists,
    private readonly runs: Runs,
    private readonly feed: Feed,
    private readonly listExport: ListExport,
    private readonly log: Log,
  ) {}

  @Post('runs')
  @Access({ allow: 'sync', action: 'sync-run' })
  async start(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const context = optionalContextOf(request, this.layout);
    const list = await this.lists.get(clientOf(request).id, name);
    await this.lists.record('sync-run', list, originOf(request), context);
    const run = await this.runs.start(list);
    reply.header(
      'location',
      `${this.site.baseUrl}/v1/sync/lists/${encodeURIComponent(name)}/runs/${run.id}`,
    );
    sendJson(reply, 202, await this.runs.describe(run));
  }

  @Get('runs')
  @Access({ allow: 'sync' })
  async recent(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const list = await this.lists.get(clientOf(request).id, name);
    const runs = await this.runs.recent(RUNS_LISTED, list.id);
    sendJson(reply, 200, { runs: await Promise.all(runs.map((run) => this.runs.describe(run))) });
  }

  @Get('runs/:id')
  @Access({ allow: 'sync' })
  async run(
    @Param('name') name: string,
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const list = await this.lists.get(clientOf(request).id, name);
    sendJson(reply, 200, await this.runs.describe(await this.runs.get(list.id, id)));
  }

  @Get('changes')
  @Access({ allow: 'sync', action: 'sync-changes' })
  async changes(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { after, limit: text = String(MAX_CHANGES) } = optionsOf(request, ['after', 'limit']);
    const limit = /^\d+$/.test(text) ? Number(text) : 0;
    if (limit < 1 || limit > MAX_CHANGES)
      throw badField('limit', `must be from 1 to ${MAX_CHANGES}`);
    const context = contextOf(request, this.layout);
    sendJson(reply, 200, await this.feed.read(name, { after, limit }, context, originOf(request)));
  }

  @Get('export')
  @Access({ allow: 'sync', action: 'sync-export' })
  async export(
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const hasWarnings = isOn(request, 'warnings');
    const context = contextOf(request, this.layout);
    const opened = await this.listExport.open(name, hasWarnings, context, originOf(request));
    await sendStream(
      reply.header('age', Math.floor(ageOf(opened))),
      opened.lines,
      FHIR_NDJSON,
      this.log,
    );
  }
}
