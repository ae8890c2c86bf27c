import { badField } from '../../failures/failure.js';
import { valueOf } from '../../fhir/elements.js';
import { isObject, isResource, type Json } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import { timeSpan } from '../../finland/time.js';
import { printable } from '../../shapes/shape.js';

type Pair = readonly [name: string, value: string];

/** A kick-off request as it came: https://hl7.org/fhir/uv/bulkdata/STU2/export.html#query-parameters */
export interface KickOff {
  /** The path and the query. */
  url: string;
  pairs: readonly Pair[];
  /** A POST may have its parameters here. */
  body?: Json;
}

export interface ExportRequest {
  since?: number;
  /** For the error file. */
  issues: Issue[];
}

const TYPE = 'MedicationRequest';
const NDJSON = /^(application\/(fhir[+ ])?)?ndjson$/;
const MAX_PARAMETERS = 200;

export function parseKickOff({ pairs, body }: KickOff, isLenient: boolean): ExportRequest {
  const given = [...pairs, ...pairsIn(body)].filter(([, value]) => value !== '');
  const valuesOf = (asked: string): string[] =>
    given.filter(([name]) => name === asked).map(([, value]) => value);
  const issues: Issue[] = [];
  const unsupported = (field: string, fault: string): void => {
    if (!isLenient) throw badField(field, fault);
    issues.push({
      severity: 'warning',
      code: 'not-supported',
      message: `${field} ${fault}. That was ignored.`,
    });
  };

  for (const name of new Set(given.map(([each]) => each))) {
    if (!['_outputFormat', '_since', '_type'].includes(name))
      unsupported(printable(name), 'is not supported (known: _outputFormat, _since, _type)');
  }
  if (!valuesOf('_outputFormat').every((format) => NDJSON.test(format)))
    throw badField('_outputFormat', 'must be application/fhir+ndjson');
  const types = valuesOf('_type').flatMap((list) => list.split(',').map((type) => type.trim()));
  // An export of nothing would look like "no prescriptions".
  if (types.length > 0 && !types.includes(TYPE))
    throw badField('_type', `must name ${TYPE}, the only type that is exported`);
  if (types.some((type) => type !== TYPE)) unsupported('_type', `names other types than ${TYPE}`);
  return { since: sinceOf(valuesOf('_since')), issues };
}

function sinceOf([text, another]: string[]): number | undefined {
  if (text === undefined) return undefined;
  if (another !== undefined) throw badField('_since', 'may be given only once');
  // A zone's `+` that was left unencoded arrives as a space.
  const span = timeSpan(text.replace(/ (?=\d\d:\d\d$)/, '+'));
  if (!span) throw badField('_since', "must be a time, such as the last export's transactionTime");
  return span.start;
}

function pairsIn(body: Json | undefined): Pair[] {
  if (body === undefined) return [];
  if (!isResource(body) || body.resourceType !== 'Parameters')
    throw badField('resourceType', 'must be Parameters');
  const parameters = body.parameter ?? [];
  if (!Array.isArray(parameters) || parameters.length > MAX_PARAMETERS)
    throw badField('Parameters.parameter', `must be a list of at most ${MAX_PARAMETERS}`);
  return parameters.map((parameter, index) => {
    const value = isObject(parameter) ? valueOf(parameter) : undefined;
    if (!isObject(parameter) || typeof parameter.name !== 'string' || value === undefined)
      throw badField(`Parameters.parameter[${index}]`, 'must have a name and a value');
    return [parameter.name, typeof value === 'string' ? value : JSON.stringify(value)];
  });
}
