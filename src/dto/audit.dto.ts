import { OneOf, Text, Whole } from '../shapes/fields.js';
import { Optional } from '../shapes/shape.js';
import { Described, Dto } from './dto.js';

const EXPORT_FORMATS = ['ndjson', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const EDGE = 'A date or a time, included. Without a zone, Finnish.';

class AuditFilterDto {
  @Described('An identity code.') @Optional() @Text() patient?: string;
  @Described('The id that was sent as X-Kanta-User-Id.') @Optional() @Text() user?: string;
  @Described(EDGE) @Optional() @Text() from?: string;
  @Described(EDGE) @Optional() @Text() to?: string;
}

@Dto('AuditSearch')
export class AuditSearchDto extends AuditFilterDto {
  @Whole(1, 1000) count: number = 100;
}

@Dto('AuditExport')
export class AuditExportDto extends AuditFilterDto {
  @OneOf(EXPORT_FORMATS) format: ExportFormat = 'ndjson';
}

@Dto()
export class AuditPageDto {
  @Described('From a link. A search starts with POST.') @Text() _page!: string;
  @Described('It can only shorten the pages.') @Whole(1, 1_000_000) _count: number = 1000;
}
