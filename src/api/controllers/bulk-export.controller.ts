import { applyDecorators, Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiParam, ApiQuery, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { UserCaller } from '../../access/caller.js';
import type { ExportManifest } from '../../dto/bulk.dto.js';
import type { Json } from '../../fhir/json.js';
import type { Pair } from '../../search/parameters/query-string.js';
import type { ExportPath } from '../../sync/bulk/bulk-exports.js';
import { SyncService } from '../../sync/sync.service.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent, ApiGroupId, RequestUrl } from '../decorators/requests.js';
import { Fails, Produces, TEXT } from '../decorators/responses.js';
import { OptionalJsonPipe } from '../http/body.js';
import {
  type Chunks,
  FHIR_JSON,
  FHIR_NDJSON,
  PLAIN_JSON,
  Reply,
} from '../http/reply.interceptor.js';
import { headerRefs, schemaRef } from '../openapi/references.js';

/** Bulk Data clients ask for a scope to read, and an export changes nothing of the list. */
const RULE = { allow: 'sync', smart: 'MedicationRequest.rs' } as const;

const PARAMETERS = {
  _type: 'Only MedicationRequest is exported.',
  _since:
    "Only what runs have found changed after this, such as the last export's `transactionTime`.",
  _outputFormat: 'Only NDJSON is served.',
};

// A 202 has no body, since Medplum's client would take an OperationOutcome's text for a URL.
const KicksOff = (summary: string): MethodDecorator =>
  applyDecorators(
    Access({ ...RULE, action: 'bulk-export' }),
    ApiOperation({
      summary,
      description: "Only for the list's own user, and from what its runs have fetched.",
    }),
    ...Object.entries(PARAMETERS).map(([name, description]) =>
      ApiQuery({ name, description, schema: TEXT, required: false }),
    ),
    ApiHeader({
      name: 'Prefer',
      description:
        '`respond-async` is assumed. With `handling=lenient`, what is not supported gets a warning instead of 400.',
    }),
    Produces(
      {},
      { statuses: [202], description: 'Poll the location.', headers: ['Content-Location'] },
    ),
    Fails(409),
  );

const ApiExportId = (): MethodDecorator =>
  applyDecorators(
    ApiParam({ name: 'exportId', description: "From the kick-off's answer.", schema: TEXT }),
    Fails(409),
  );

@ApiTags('Bulk Data')
@ApiGroupId()
@Controller('fhir/Group/:id')
export class BulkExportController {
  constructor(private readonly sync: SyncService) {}

  @Get('$export')
  @KicksOff('Start an export')
  async kickOff(
    @Auth('required') caller: UserCaller,
    @Param('id') id: string,
    @RequestUrl() url: string,
    @Query() pairs: Pair[],
  ): Promise<Reply<undefined>> {
    const location = await this.sync.bulkExports.start(caller, id, { url, pairs });
    return new Reply(undefined, { 'content-location': location });
  }

  @Post('$export')
  @KicksOff('Start an export, with its parameters in the URL or the body')
  @ApiContent(
    {
      [FHIR_JSON]: {
        schema: schemaRef('Resource'),
        example: {
          resourceType: 'Parameters',
          parameter: [{ name: '_type', valueString: 'MedicationRequest' }],
        },
      },
    },
    { required: false },
  )
  async kickOffByPost(
    @Auth('required') caller: UserCaller,
    @Param('id') id: string,
    @RequestUrl() url: string,
    @Query() pairs: Pair[],
    @Body(OptionalJsonPipe) body: Json | undefined,
  ): Promise<Reply<undefined>> {
    const location = await this.sync.bulkExports.start(caller, id, { url, pairs, body });
    return new Reply(undefined, { 'content-location': location });
  }

  @Get('exports/:exportId')
  @Access(RULE)
  @ApiOperation({ summary: "An export's progress, and then its manifest" })
  @ApiExportId()
  @Produces(
    { [PLAIN_JSON]: 'ExportManifest' },
    { description: 'It is complete.', headers: ['Age', 'Expires'] },
  )
  @ApiResponse({
    status: 202,
    description: 'It is under way.',
    headers: headerRefs(['X-Progress', 'Retry-After']),
  })
  @Fails(410)
  async getExportStatus(
    @Auth('required') caller: UserCaller,
    @Param() path: ExportPath,
  ): Promise<Reply<ExportManifest | undefined>> {
    const status = await this.sync.bulkExports.status(caller, path);
    return 'progress' in status
      ? new Reply(undefined, { 'x-progress': status.progress, 'retry-after': 1 }, 202)
      : new Reply(status.manifest, {
          age: status.ageSeconds,
          expires: status.expiresAt.toUTCString(),
        });
  }

  @Get('exports/:exportId/:file')
  @Access({ ...RULE, action: 'bulk-download' })
  @ApiOperation({ summary: "One of an export's files" })
  @ApiExportId()
  @ApiParam({ name: 'file', description: 'From the manifest.', example: 'output.ndjson' })
  @Produces(
    { [FHIR_NDJSON]: TEXT },
    {
      description: 'A resource on each line. A failure on the way cuts the connection.',
      headers: ['Age'],
    },
  )
  @Fails(410)
  async downloadExportFile(
    @Auth('required') caller: UserCaller,
    @Param() path: ExportPath,
    @Param('file') file: string,
  ): Promise<Reply<Chunks>> {
    const { lines, ageSeconds } = await this.sync.bulkExports.download(caller, path, file);
    return new Reply(lines, { age: ageSeconds });
  }

  @Delete('exports/:exportId')
  @Access({ ...RULE, action: 'bulk-cancel' })
  @ApiOperation({ summary: 'Cancel an export, or be done with its files' })
  @ApiExportId()
  @Produces({}, { statuses: [202], description: 'Its status and files are 404 from now on.' })
  cancelExport(@Auth('required') caller: UserCaller, @Param() path: ExportPath): Promise<void> {
    return this.sync.bulkExports.cancel(caller, path);
  }
}
