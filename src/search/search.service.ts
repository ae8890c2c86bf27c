import { Injectable } from '@nestjs/common';
import { isLenient, type UserCaller } from '../access/caller.js';
import { contextKey } from '../access/context.js';
import type { ReadOptionsDto } from '../dto/fhir.dto.js';
import type { MedicationListRequestDto, Selection, SummaryRequestDto } from '../dto/summary.dto.js';
import { badField, Failure } from '../failures/failure.js';
import { bareOid, readsAsOid } from '../fhir/elements.js';
import type { Json } from '../fhir/json.js';
import { languageOf } from '../mapping/language.js';
import type { KeptResource, View } from '../prescriptions/answer.js';
import type { ListOperation } from '../prescriptions/medication-list.js';
import type { KantaOperation } from '../prescriptions/operation.js';
import { type Disclosure, PrescriptionsService } from '../prescriptions/prescriptions.service.js';
import { buildQuery, type Query } from '../prescriptions/query.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Site } from '../settings/site.js';
import { Keyring } from '../storage/keyring.js';
import { openPage, sealPage } from '../storage/page-token.js';
import { Workers } from '../workers/workers.js';
import type { Pair } from './parameters/query-string.js';
import { parseSubset } from './parameters/subset.js';
import { parseListOperation, parseListRequest } from './requests/list-request.js';
import { parseOperation } from './requests/operation-request.js';
import { countBeside, type Page } from './requests/paging.js';
import { parseSearch } from './requests/search-request.js';
import { parseSummaryRequest } from './requests/summary-request.js';
import { operationView, readView, searchView } from './views/fhir-views.js';
import { indentedView } from './views/indented-view.js';
import { listBundleView, listRowsView } from './views/list-views.js';
import { summaryView } from './views/summary-views.js';

/** Turns each kind of request into a query for Kanta and a view of its answer. */
@Injectable()
export class SearchService {
  constructor(
    private readonly prescriptions: PrescriptionsService,
    private readonly layout: RequestLayout,
    private readonly site: Site,
    private readonly keys: Keyring,
    private readonly workers: Workers,
  ) {}

  summary(
    caller: UserCaller,
    body: SummaryRequestDto,
    rows: 'prescriptions' | 'medicines',
  ): Promise<Disclosure> {
    const request = parseSummaryRequest(body, this.layout);
    const view = summaryView(
      request,
      rows,
      languageOf(caller.preferences.acceptLanguage),
      this.workers,
    );
    return this.showSearch(caller, request.query, view);
  }

  operation(caller: UserCaller, parameters: Json): Promise<Disclosure> {
    const query = parseOperation(parameters, this.layout);
    return this.showSearch(caller, query, operationView(this.site.baseUrl));
  }

  search(caller: UserCaller, pairs: Pair[]): Promise<Disclosure> {
    const { baseUrl } = this.site;
    const holder = (): string => `search ${contextKey(caller.context)}`;
    const [token, another] = pairs.filter(([name]) => name === '_page').map(([, value]) => value);
    if (another !== undefined) throw badField('_page', 'may be given only once');
    const page =
      token === undefined ? { pairs, offset: 0 } : (openPage(token, holder(), this.keys) as Page);
    // A link is only ever made for a search that was accepted.
    const search = parseSearch(page.pairs, this.layout, token !== undefined || isLenient(caller));
    if (token !== undefined) search.count = countBeside(pairs, search);
    const view = searchView(search, page, baseUrl, (to) => sealPage(to, holder(), this.keys));
    return this.showSearch(caller, search.query, view);
  }

  read(
    caller: UserCaller,
    id: string,
    { _summary, _elements }: ReadOptionsDto,
  ): Promise<Disclosure> {
    if (!readsAsOid(id))
      throw new Failure('not-found', "A prescription's id is its document's OID.", { field: 'id' });
    const subset = parseSubset(_summary, _elements);
    const parameter = this.layout.parameterFor('document').name;
    const query = buildQuery(this.layout, [{ parameter, field: 'id', value: id }]);
    const view = readView(bareOid(id), subset, JSON.stringify([_summary, _elements]));
    return this.showSearch(caller, query, view);
  }

  medicationList(caller: UserCaller, body: MedicationListRequestDto): Promise<Disclosure> {
    const { operation, query } = this.listOf(body);
    const view = listRowsView(
      operation,
      languageOf(caller.preferences.acceptLanguage),
      this.workers,
    );
    return this.show(caller, { operation, query }, view);
  }

  listOperation(caller: UserCaller, selection: Selection, parameters: Json): Promise<Disclosure> {
    const operation = this.prescriptions.medicationList.operation(selection);
    const query = parseListOperation(parameters, operation);
    return this.show(caller, { operation, query }, listBundleView(operation));
  }

  /** The FHIR answer to a request in the summary's words, as the `fetch` command makes them. */
  bundle(
    caller: UserCaller,
    body: SummaryRequestDto | MedicationListRequestDto,
  ): Promise<Disclosure> {
    if ('patients' in body)
      return this.showSearch(caller, this.searchOf(body).query, operationView(this.site.baseUrl));
    const request = this.listOf(body);
    return this.show(caller, request, listBundleView(request.operation));
  }

  raw(caller: UserCaller, body: SummaryRequestDto | MedicationListRequestDto): Promise<Disclosure> {
    const request = 'patients' in body ? this.searchOf(body) : this.listOf(body);
    return this.prescriptions.discloseRaw(caller, request);
  }

  private searchOf(body: SummaryRequestDto): { operation: KantaOperation; query: Query } {
    const { query } = parseSummaryRequest(body, this.layout);
    return { operation: this.prescriptions.search, query };
  }

  private listOf(body: MedicationListRequestDto): { operation: ListOperation; query: Query } {
    const operation = this.prescriptions.medicationList.operation(body.select ?? 'current');
    return { operation, query: parseListRequest(body, operation) };
  }

  private showSearch(caller: UserCaller, query: Query, view: View): Promise<Disclosure> {
    const operation = this.prescriptions.search;
    return this.show(caller, { operation, query }, view);
  }

  private show<Kept extends KeptResource>(
    caller: UserCaller,
    request: { operation: KantaOperation<Kept>; query: Query },
    view: View<Kept>,
  ): Promise<Disclosure> {
    const asAsked = caller.preferences.isPretty ? indentedView(view, this.workers) : view;
    return this.prescriptions.disclose(caller, request, asAsked);
  }
}
