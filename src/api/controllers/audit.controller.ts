import { Body, Controller, Get, Post, Query, UseGuards } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Caller } from '../../access/caller.js';
import { AuditService } from '../../audit/audit.service.js';
import { AuditExportDto, AuditPageDto, AuditSearchDto } from '../../dto/audit.dto.js';
import type { Resource } from '../../fhir/json.js';
import { Access, Auth } from '../decorators/access.js';
import { ApiContent } from '../decorators/requests.js';
import { Produces, TEXT } from '../decorators/responses.js';
import { NoQueryGuard } from '../http/dto.pipe.js';
import {
  type Chunks,
  FHIR_JSON,
  FHIR_NDJSON,
  PLAIN_JSON,
  Reply,
  withCharset,
} from '../http/reply.interceptor.js';

const CSV = 'text/csv';

@ApiTags('Audit')
@Controller('v1/audit')
export class AuditController {
  constructor(private readonly audit: AuditService) {}

  @Post('search')
  @Access({ allow: 'audit', action: 'audit-read' })
  @UseGuards(NoQueryGuard)
  @ApiOperation({
    summary: 'Search the audit log',
    description:
      'A client sees its own records and those of its organisations. Reading is recorded too.',
  })
  @ApiContent({ [PLAIN_JSON]: { example: { patient: '010190-900P', from: '2026-01-01' } } })
  @Produces({ [FHIR_JSON]: 'AuditBundle' }, { description: 'AuditEvents, oldest first.' })
  searchAuditLog(
    @Auth('optional') caller: Caller,
    @Body() search: AuditSearchDto,
  ): Promise<Resource> {
    return this.audit.search(caller, search);
  }

  @Get('search')
  @Access({ allow: 'audit', action: 'audit-read' })
  @ApiOperation({ summary: 'A further page of a search' })
  @Produces({ [FHIR_JSON]: 'AuditBundle' }, { description: 'AuditEvents, oldest first.' })
  getAuditPage(@Auth('optional') caller: Caller, @Query() page: AuditPageDto): Promise<Resource> {
    return this.audit.page(caller, page);
  }

  @Post('export')
  @Access({ allow: 'audit', action: 'audit-read' })
  @UseGuards(NoQueryGuard)
  @ApiOperation({ summary: 'Export the audit log' })
  @ApiContent({
    [PLAIN_JSON]: {
      examples: {
        'One patient for Excel': { value: { patient: '010190-900P', format: 'csv' } },
        'One month': { value: { from: '2026-01', to: '2026-01' } },
      },
    },
  })
  @Produces(
    { [FHIR_NDJSON]: TEXT, [CSV]: TEXT },
    {
      description: 'An AuditEvent or a row on each line. A failure on the way cuts the connection.',
    },
  )
  exportAuditLog(@Auth('optional') caller: Caller, @Body() request: AuditExportDto): Reply<Chunks> {
    const type = withCharset(request.format === 'csv' ? CSV : FHIR_NDJSON);
    return new Reply(this.audit.export(caller, request), { 'content-type': type });
  }
}
