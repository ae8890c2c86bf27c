import { Controller, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { languageOf } from '../../mapping/language.js';
import type { Mapper } from '../../mapping/mapper.js';
import { MAPPER } from '../../prescriptions/answer.js';
import { parseSummaryRequest } from '../../search/requests/summary-request.js';
import { medicinesView, summaryView } from '../../search/views/summary-views.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Access } from '../http/access.js';
import { PLAIN_JSON } from '../http/reply.interceptor.js';
import { jsonOf, optionsOf } from '../http/request.js';
import { Discloser } from '../routes/discloser.js';

@Controller('v1')
export class SummaryRoutes {
  constructor(
    private readonly layout: RequestLayout,
    @Inject(MAPPER) private readonly mapper: Mapper,
    private readonly discloser: Discloser,
  ) {}

  @Post('prescriptions/search')
  @Access({ allow: 'prescriptions', action: 'summary' })
  prescriptions(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.answer(request, reply, summaryView);
  }

  @Post('medications/search')
  @Access({ allow: 'prescriptions', action: 'medicines' })
  medications(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.answer(request, reply, medicinesView);
  }

  private answer(
    request: FastifyRequest,
    reply: FastifyReply,
    viewOf: typeof summaryView,
  ): Promise<void> {
    return this.discloser.answer(request, reply, PLAIN_JSON, () => {
      optionsOf(request, []);
      const asked = parseSummaryRequest(jsonOf(request), this.layout);
      const language = languageOf(request.headers['accept-language']);
      return { query: asked.query, viewFor: () => viewOf(asked, language, this.mapper) };
    });
  }
}
