import { Controller, Get, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { auditEvent } from '../../audit/reading/audit-event.js';
import { AuditLog } from '../../audit/audit-log.js';
import { EXPORT_FORMATS, type ExportFormat, exportText } from '../../audit/reading/export.js';
import {
  allRecords,
  type AuditFilter,
  checkedUserId,
  findRecords,
  readingOf,
  type SequenceRange,
  rangeAfter,
  rangeOf,
} from '../../audit/reading/search.js';
import { badField, badFields } from '../../failures/failure.js';
import { checkShape, Optional, type Shape } from '../../files/shape.js';
import type { Mapper } from '../../mapping/mapper.js';
import { MAPPER } from '../../prescriptions/answer.js';
import { checkedIdentityCode } from '../../prescriptions/query.js';
import { openPage, sealPage } from '../../storage/page-token.js';
import { OneOf, Text, Whole } from '../../settings/fields.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Storage } from '../../storage/storage.js';
import { Log } from '../../telemetry/log.js';
import { Access } from '../http/access.js';
import { FHIR_JSON, FHIR_NDJSON, sendJson, sendStream } from '../http/reply.interceptor.js';
import { clientOf, jsonOf, optionalContextOf, optionsOf, originOf } from '../http/request.js';
import { Site } from '../http/site.js';

class FilterBody {
  @Optional() @Text() patient?: string;
  @Optional() @Text() user?: string;
  @Optional() @Text() from?: string;
  @Optional() @Text() to?: string;
}

class SearchBody extends FilterBody {
  @Whole(1, 1000) count: number = 100;
}

class ExportBody extends FilterBody {
  @OneOf(EXPORT_FORMATS) format: ExportFormat = 'ndjson';
}

interface AuditPage {
  filter: AuditFilter;
  stretch: SequenceRange;
  count: number;
  isFirst?: boolean;
}

@Controller('v1/audit')
export class AuditRoutes {
  constructor(
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
    private readonly audit: AuditLog,
    @Inject(MAPPER) private readonly mapper: Mapper,
    private readonly site: Site,
    private readonly log: Log,
  ) {}

  @Post('search')
  @Access({ allow: 'audit', action: 'audit-read' })
  async search(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { count, ...filter } = bodyOf(SearchBody, request);
    await this.sendPage(request, reply, {
      filter,
      count,
      isFirst: true,
      stretch: await rangeOf(this.storage, filter),
    });
  }

  @Get('search')
  @Access({ allow: 'audit', action: 'audit-read' })
  nextPage(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { _page: token } = optionsOf(request, ['_page']);
    if (token === undefined) throw badField('_page', 'is required. Start a search with POST');
    return this.sendPage(
      request,
      reply,
      openPage(token, holderOf(request), this.storage.keys) as AuditPage,
    );
  }

  @Post('export')
  @Access({ allow: 'audit', action: 'audit-read' })
  async export(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { format, ...filter } = bodyOf(ExportBody, request);
    const stretch = await rangeOf(this.storage, filter);
    const text = exportText(
      allRecords(this.storage, await this.admit(request, filter), stretch),
      format,
      this.mapper.nameOf,
    );
    await sendStream(
      reply,
      text,
      format === 'csv' ? 'text/csv; charset=utf-8' : FHIR_NDJSON,
      this.log,
    );
  }

  private async sendPage(
    request: FastifyRequest,
    reply: FastifyReply,
    page: AuditPage,
  ): Promise<void> {
    const { filter, stretch, count } = page;
    const found = await findRecords(
      this.storage,
      await this.admit(request, filter),
      stretch,
      count + 1,
    );
    const records = found.slice(0, count);
    const linkTo = (relation: string, linked: AuditPage): object => {
      const token = sealPage(linked, holderOf(request), this.storage.keys);
      return { relation, url: `${this.site.baseUrl}/v1/audit/search?_page=${token}` };
    };
    const link = [linkTo('self', page)];
    const last = records.at(-1);
    if (last && found.length > count)
      link.push(linkTo('next', { filter, count, stretch: rangeAfter(stretch, last) }));
    const entry = records.map((record) => ({
      resource: auditEvent(record, this.mapper.nameOf),
      search: { mode: 'match' },
    }));
    const total = page.isFirst && found.length <= count ? records.length : undefined;
    const bundle = {
      resourceType: 'Bundle',
      type: 'searchset',
      total,
      link,
      entry: entry.length > 0 ? entry : undefined,
    };
    sendJson(reply, 200, bundle, FHIR_JSON);
  }

  /** Records the reading, and narrows it to the client's own tenancy. */
  private async admit(request: FastifyRequest, filter: AuditFilter): Promise<AuditFilter> {
    const { id: client, organizations } = clientOf(request);
    const context = optionalContextOf(request, this.layout)?.values;
    await this.audit.record(
      [{ ...readingOf(filter), client, context }],
      originOf(request),
      'database',
      'success',
    );
    return { ...filter, tenant: { client, organizations: organizations.map(({ id }) => id) } };
  }
}

function bodyOf<Body extends FilterBody>(shape: Shape<Body>, request: FastifyRequest): Body {
  optionsOf(request, []);
  const { value: body, faults } = checkShape(shape, jsonOf(request));
  if (faults.length > 0) throw badFields(faults);
  if (body.patient !== undefined) body.patient = checkedIdentityCode(body.patient, 'patient');
  if (body.user !== undefined) body.user = checkedUserId(body.user, 'user');
  return body;
}

function holderOf(request: FastifyRequest): string {
  return `audit ${clientOf(request).id}`;
}
