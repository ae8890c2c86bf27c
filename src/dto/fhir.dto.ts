import { OneOf, Text } from '../shapes/fields.js';
import { Optional } from '../shapes/shape.js';
import { Described, Dto } from './dto.js';

/** A `+` that was left unencoded arrives as a space. */
export const JSON_FORMAT = /^(application\/(fhir[+ ])?)?json([+ ]fhir)?\s*(;|$)/i;

@Dto()
export class FormatDto {
  @Described('Only JSON is served.') @Optional() @Text(JSON_FORMAT, 'json') _format?: string;
  @Described('`true` indents the JSON.') @Optional() @Text() _pretty?: string;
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
