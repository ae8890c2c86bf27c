import { Inject, Injectable } from '@nestjs/common';
import type { Bundle, BundleLink } from 'fhir/r4.js';
import type { Caller, Origin } from '../access/caller.js';
import type { AuditExportDto, AuditPageDto, AuditSearchDto } from '../dto/audit.dto.js';
import { uuidUrl } from '../fhir/bundle.js';
import type { Fhir } from '../fhir/json.js';
import { type Mapper, MAPPER } from '../mapping/mapper.js';
import { Site } from '../settings/site.js';
import { Keyring } from '../storage/keyring.js';
import { openPage, sealPage } from '../storage/page-token.js';
import { AuditLog } from './audit-log.js';
import type { AuditEntry, Outcome, Source } from './entry.js';
import { auditEvent } from './reading/audit-event.js';
import { exportText } from './reading/export.js';
import {
  type AuditFilter,
  checkedFilter,
  rangeAfter,
  readingOf,
  type SequenceRange,
} from './reading/filter.js';
import { RecordsRepository } from './reading/records.repository.js';

/** What a paging link carries. Links that were given out must keep working, so the names stay. */
interface AuditPage {
  filter: AuditFilter;
  stretch: SequenceRange;
  count: number;
  isFirst?: boolean;
}

/** Writes the audit log, and shows each client its own part of it. */
@Injectable()
export class AuditService {
  constructor(
    private readonly records: RecordsRepository,
    private readonly auditLog: AuditLog,
    private readonly keys: Keyring,
    private readonly site: Site,
    @Inject(MAPPER) private readonly mapper: Mapper,
  ) {}

  /** Resolves once the records are on disk. Nothing may be sent to the caller before that. */
  record(
    entries: readonly AuditEntry[],
    origin: Origin,
    source: Source,
    outcome: Outcome,
  ): Promise<void> {
    return this.auditLog.record(entries, origin, source, outcome);
  }

  checkWritable(): Promise<void> {
    return this.auditLog.checkWritable();
  }

  sealOthers(): Promise<void> {
    return this.auditLog.sealOthers();
  }

  async search(caller: Caller, search: AuditSearchDto): Promise<Fhir<Bundle>> {
    const filter = checkedFilter(search);
    const stretch = await this.records.rangeOf(filter);
    return this.bundleOf(caller, { filter, stretch, count: search.count, isFirst: true });
  }

  page(caller: Caller, { _page, _count }: AuditPageDto): Promise<Fhir<Bundle>> {
    const page = openPage(_page, holderOf(caller), this.keys) as AuditPage;
    return this.bundleOf(caller, { ...page, count: Math.min(page.count, _count) });
  }

  async *export(caller: Caller, request: AuditExportDto): AsyncGenerator<string> {
    const filter = checkedFilter(request);
    const range = await this.records.rangeOf(filter);
    const records = this.records.all(await this.admit(caller, filter), range);
    yield* exportText(records, request.format, this.mapper.nameOf);
  }

  private async bundleOf(caller: Caller, page: AuditPage): Promise<Fhir<Bundle>> {
    const { filter, stretch: range, count } = page;
    const found = await this.records.find(await this.admit(caller, filter), range, count + 1);
    const records = found.slice(0, count);
    const linkTo = (relation: string, linked: AuditPage): Fhir<BundleLink> => {
      const token = sealPage(linked, holderOf(caller), this.keys);
      return { relation, url: `${this.site.baseUrl}/v1/audit/search?_page=${token}` };
    };
    const link = [linkTo('self', page)];
    const last = records.at(-1);
    if (last && found.length > count)
      link.push(linkTo('next', { filter, count, stretch: rangeAfter(range, last) }));
    return {
      resourceType: 'Bundle',
      type: 'searchset',
      total: page.isFirst && found.length <= count ? records.length : undefined,
      link,
      entry:
        last &&
        records.map((record) => ({
          // The number alone would be the same in every installation's log.
          fullUrl: uuidUrl(`${record.seq} ${record.at} ${record.requestId}`),
          resource: auditEvent(record, this.mapper.nameOf),
          search: { mode: 'match' },
        })),
    };
  }

  /** Records the reading, and narrows it to the client's own tenancy. */
  private async admit(
    { client, context, origin }: Caller,
    filter: AuditFilter,
  ): Promise<AuditFilter> {
    const entry = { ...readingOf(filter), client: client.id, context: context?.values };
    await this.record([entry], origin, 'database', 'success');
    const organizations = client.organizations.map(({ id }) => id);
    return { ...filter, tenant: { client: client.id, organizations } };
  }
}

function holderOf({ client }: Caller): string {
  return `audit ${client.id}`;
}
