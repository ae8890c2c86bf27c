import { OneOf, Text } from '../shapes/fields.js';
import { Optional } from '../shapes/shape.js';
import { Described, Dto } from './dto.js';

export const JSON_FORMAT = /^(application\/(fhir[+ ])?)?json(;|$)/;

@Dto()
export class FormatDto {
  @Described('Only JSON is served.') @Optional() @Text(JSON_FORMAT, 'json') _format?: string;
}

@Dto()
export class ReadOptionsDto extends FormatDto {
  @Optional() @OneOf(['true', 'text', 'data', 'false']) _summary?: string;
  @Described('As in a search.') @Optional() @Text() _elements?: string;
}

@Dto()
export class ValidateOptionsDto extends FormatDto {
  @Described("A profile's name or URL.") @Optional() @Text() profile?: string;
}
