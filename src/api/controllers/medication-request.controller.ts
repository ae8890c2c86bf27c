import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type AccessContext, contextKey } from '../../access/context.js';
import { badField, Failure } from '../../failures/failure.js';
import { bareOid } from '../../fhir/elements.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';
import type { View } from '../../prescriptions/answer.js';
import { buildQuery } from '../../prescriptions/query.js';
import { operationView, type Page, readView, searchView } from '../../search/views/fhir-views.js';
import { parseOperation } from '../../search/requests/operation-request.js';
import { openPage, sealPage } from '../../storage/page-token.js';
import { type Pair, parseQueryString } from '../../search/parameters/query-string.js';
import { checkFormat, parseSearch } from '../../search/requests/search-request.js';
import { parseSubset } from '../../search/parameters/subset.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import { Storage } from '../../storage/storage.js';
import { Access } from '../http/access.js';
import { FHIR_JSON } from '../http/reply.interceptor.js';
import {
  bytesOf,
  contextOf,
  jsonOf,
  mediaTypeOf,
  optionsOf,
  queryPairsOf,
  unsupportedType,
} from '../http/request.js';
import { Site } from '../http/site.js';
import { Discloser, type RequestReader } from '../routes/discloser.js';

const FORM = 'application/x-www-form-urlencoded';

@Controller('fhir/MedicationRequest')
export class MedicationRequestRoutes {
  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
    private readonly site: Site,
    private readonly discloser: Discloser,
  ) {}

  @Post('$get-prescriptions-metadata')
  @Access({ allow: 'prescriptions', action: 'operation' })
  operation(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.discloser.answer(request, reply, FHIR_JSON, () => {
      checkFormat(optionsOf(request, ['_format'])._format);
      const query = parseOperation(jsonOf(request), this.layout);
      return { query, viewFor: () => operationView(this.site.baseUrl) };
    });
  }

  @Get()
  @Access({ allow: 'prescriptions', action: 'search' })
  searchByUrl(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.discloser.answer(request, reply, FHIR_JSON, () =>
      this.search(request, this.urlPairs(request)),
    );
  }

  @Post('_search')
  @Access({ allow: 'prescriptions', action: 'search' })
  searchByForm(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.discloser.answer(request, reply, FHIR_JSON, () => {
      const form = bytesOf(request).toString().trim();
      if (form !== '' && mediaTypeOf(request) !== FORM) throw unsupportedType([FORM]);
      return this.search(request, [...this.urlPairs(request), ...parseQueryString(form)]);
    });
  }

  @Get(':id')
  @Access({ allow: 'prescriptions', action: 'read' })
  read(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.discloser.answer(request, reply, FHIR_JSON, () => {
      const options = optionsOf(request, ['_summary', '_elements', '_format']);
      checkFormat(options._format);
      if (options._summary === 'count')
        throw badField('_summary', 'cannot be count for one resource');
      if (!/^[0-2](\.\d+)+$/.test(bareOid(id))) {
        throw new Failure('not-found', "A prescription's id is its document's OID.", {
          field: 'id',
        });
      }
      const parameter = this.layout.parameterFor('document').name;
      const subset = parseSubset(options._summary, options._elements);
      return {
        query: buildQuery(this.layout, [{ parameter, field: 'id', value: id }]),
        viewFor: () => readView(bareOid(id), subset, JSON.stringify(options)),
      };
    });
  }

  private search(request: FastifyRequest, pairs: Pair[]): ReturnType<RequestReader> {
    const { keys } = this.storage;
    const { baseUrl } = this.site;
    const token = pairs.find(([name]) => name === '_page')?.[1];
    if (token !== undefined && pairs.length > 1)
      throw badField('_page', 'must stand alone. Follow the link as it is');
    const page =
      token === undefined
        ? { pairs, offset: 0 }
        : (openPage(token, holderOf(contextOf(request, this.layout)), keys) as Page);
    // A link is only ever made for a search that was accepted.
    const isLenient =
      token !== undefined || /\bhandling\s*=\s*"?lenient/i.test(String(request.headers.prefer));
    const search = parseSearch(page.pairs, this.layout, isLenient);
    const viewFor = (context: AccessContext): View =>
      searchView(
        search,
        page,
        baseUrl,
        (to) => `${baseUrl}/fhir/MedicationRequest?_page=${sealPage(to, holderOf(context), keys)}`,
      );
    return { query: search.query, viewFor };
  }

  private urlPairs(request: FastifyRequest): Pair[] {
    const pairs = queryPairsOf(request);
    const holdsCode = ([name, value]: Pair): boolean =>
      name !== '_page' && holdsIdentityCode(value);
    if (!this.settings.fhir.allowIdentityCodesInUrls && pairs.some(holdsCode)) {
      throw badField(
        'patient.identifier',
        'may not be in a URL here. Send it in the body of POST _search',
      );
    }
    return pairs;
  }
}

function holderOf(context: AccessContext): string {
  return `search ${contextKey(context)}`;
}
