import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Caller, UserCaller } from '../../access/caller.js';
import {
  ChangesQueryDto,
  ExportQueryDto,
  type FeedPage,
  type RunDescription,
} from '../../dto/sync.dto.js';
import { Site } from '../../settings/site.js';
import { SyncService } from '../../sync/sync.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiListName } from '../decorators/requests.js';
import { Answers, Fails, Produces, TEXT } from '../decorators/responses.js';
import { BytesPipe } from '../http/body.js';
import { type Chunks, FHIR_NDJSON, Reply } from '../http/reply.interceptor.js';

@ApiTags('Sync')
@ApiListName()
@Controller('v1/sync/lists/:name')
export class SyncResultsController {
  constructor(
    private readonly site: Site,
    private readonly sync: SyncService,
  ) {}

  @Post('runs')
  @Access({ allow: 'sync', action: 'sync-run' })
  @ApiOperation({ summary: 'Start a run' })
  @Answers('Run', {
    statuses: [202],
    description: "The new run, or the list's unfinished one.",
    headers: ['Location'],
  })
  async startRun(
    // Read only so that a request which is cut short or too large starts nothing.
    @Body(BytesPipe) _body: Buffer,
    @Auth('optional') caller: Caller,
    @Param('name') name: string,
  ): Promise<Reply<RunDescription>> {
    const run = await this.sync.startRun(caller, name);
    const location = `${this.site.baseUrl}/v1/sync/lists/${encodeURIComponent(name)}/runs/${run.id}`;
    return new Reply(run, { location });
  }

  @Get('runs')
  @Access({ allow: 'sync' })
  @ApiOperation({ summary: "A list's latest runs" })
  @Answers('Runs', { description: 'Newest first.' })
  getRuns(
    @Auth() caller: Caller,
    @Param('name') name: string,
  ): Promise<{ runs: RunDescription[] }> {
    return this.sync.getRuns(caller, name);
  }

  @Get('runs/:id')
  @Access({ allow: 'sync' })
  @ApiOperation({ summary: "A run's progress" })
  @Answers('Run', { description: 'The run.' })
  getRun(
    @Auth() caller: Caller,
    @Param('name') name: string,
    @Param('id') id: string,
  ): Promise<RunDescription> {
    return this.sync.getRun(caller, name, id);
  }

  @Get('changes')
  @Access({ allow: 'sync', action: 'sync-changes' })
  @ApiOperation({
    summary: 'What has changed',
    description: "Only for the list's own user. A cursor that has expired gets 410.",
  })
  @Answers('Changes', { description: 'In the order in which they were found.' })
  @Fails(410)
  getChanges(
    @Auth('required') caller: UserCaller,
    @Param('name') name: string,
    @Query() query: ChangesQueryDto,
  ): Promise<FeedPage> {
    return this.sync.getChanges(caller, name, query);
  }

  @Get('export')
  @Access({ allow: 'sync', action: 'sync-export' })
  @ApiOperation({
    summary: "The list's prescriptions as FHIR NDJSON",
    description: "Only for the list's own user, and from what its runs have fetched.",
  })
  @Produces(
    { [FHIR_NDJSON]: TEXT },
    {
      description:
        'A MedicationRequest or an OperationOutcome on each line. A last OperationOutcome tells of missing patients. A failure on the way cuts the connection.',
      headers: ['Age'],
    },
  )
  @Fails(409)
  async exportList(
    @Auth('required') caller: UserCaller,
    @Param('name') name: string,
    @Query() { warnings }: ExportQueryDto,
  ): Promise<Reply<Chunks>> {
    const { lines, ageSeconds } = await this.sync.exportList(caller, name, warnings);
    return new Reply(lines, { age: ageSeconds });
  }
}
