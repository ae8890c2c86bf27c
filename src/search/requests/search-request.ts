import { badField, Failure } from '../../failures/failure.js';
import type { Issue } from '../../fhir/outcome.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';
import { buildQuery, type Criterion, type Query } from '../../prescriptions/query.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { printable } from '../../shapes/shape.js';
import { checkFormat, isFormatParameter } from '../parameters/format.js';
import {
  DEFAULT_COUNT,
  type Filter,
  MAX_COUNT,
  RESULT_PARAMETERS,
  SEARCH_PARAMETERS,
  type SearchParameter,
} from '../parameters/parameters.js';
import {
  MAX_VALUES,
  type Pair,
  splitUnescaped,
  tooManyValues,
} from '../parameters/query-string.js';
import { parseSort, type Sorter } from '../parameters/sort.js';
import { parseSubset, type Subset } from '../parameters/subset.js';

/** A FHIR search, parsed once. */
export interface SearchRequest {
  /** What Kanta is asked. */
  query: Query;
  /** What is tested here. All must hold. */
  filters: { name: string; holds: Filter }[];
  sort: Sorter;
  count: number;
  subset: Subset | undefined;
  issues: Issue[];
  /** The parameters that had an effect, fit for a URL: identity codes are masked. */
  used: Pair[];
}

/** One occurrence of a parameter. Its values combine with OR, and occurrences with AND. */
interface Clause {
  parameter: SearchParameter;
  field: string;
  values: string[];
  isNegated: boolean;
}

export function parseSearch(
  pairs: readonly Pair[],
  layout: RequestLayout,
  isLenient: boolean,
): SearchRequest {
  const clauses: Clause[] = [];
  const results = new Map<string, string>();
  const issues: Issue[] = [];
  const used: Pair[] = [];
  for (const [name, value] of pairs.filter((pair) => !isFormatParameter(pair))) {
    const clause = clauseOf(name, value);
    const isInclude = /^_include(:iterate)?$/.test(name);
    const fault = value === '' ? undefined : faultOfHint(name, value);
    if (fault && !isLenient) throw badField(name, fault);
    if (fault || (!clause && !isInclude && !Object.hasOwn(RESULT_PARAMETERS, name))) {
      issues.push(unknownParameter(printable(name), isLenient));
      continue;
    }
    if (results.has(name)) throw badField(name, 'may be given only once');
    // FHIR asks servers to ignore a parameter that has no value.
    if (value === '') continue;
    if (clause) clauses.push(clause);
    else if (!isInclude) results.set(name, value);
    const isPersonal = clause?.parameter.name === 'patient.identifier' || holdsIdentityCode(value);
    if (name !== '_count') used.push([name, isPersonal ? 'masked' : value]);
  }
  if (clauses.reduce((sum, { values }) => sum + values.length, 0) > MAX_VALUES)
    throw tooManyValues();
  checkFormat(results.get('_format') ?? 'json');
  return {
    query: queryOf(clauses, layout),
    filters: clauses.flatMap(filtersOf),
    sort: parseSort(results.get('_sort')),
    count: results.get('_summary') === 'count' ? 0 : parseCount(results.get('_count')),
    subset: parseSubset(results.get('_summary'), results.get('_elements')),
    issues,
    used,
  };
}

const REFERENCE =
  /^(\*|MedicationRequest:(\*|(encounter|intended-dispenser|intended-performer|medication|patient|requester|subject)(:[A-Z][A-Za-z]+)?))$/;

/** These change nothing: the total is always given, and a prescription contains all that it refers to. */
const HINTS = new Map([
  ['_total', { form: /^(none|estimate|accurate)$/, what: 'none, estimate or accurate' }],
  ['_include', { form: REFERENCE, what: 'a reference, such as MedicationRequest:medication' }],
  ['_include:iterate', { form: /^(\*|[A-Z][A-Za-z]+:[\w*:-]+)$/, what: 'a type and a reference' }],
]);

function faultOfHint(name: string, value: string): string | undefined {
  const hint = HINTS.get(name);
  const isWrong = hint && !value.split(',').every((each) => hint.form.test(each));
  return isWrong ? `must be ${hint.what}` : undefined;
}

function clauseOf(field: string, value: string): Clause | undefined {
  const named = (name = ''): SearchParameter | undefined =>
    SEARCH_PARAMETERS.find(
      (parameter) => parameter.name === name || parameter.aliases?.includes(name),
    );
  const isNegated = field.endsWith(':not');
  const parameter = named(field.replace(/:not$/, ''));
  if (parameter && (!isNegated || (parameter.type === 'token' && parameter.filter)))
    return { parameter, field, values: splitUnescaped(value, ','), isNegated };
  // Even a lenient server must refuse a modifier that it cannot apply.
  if (parameter ?? named(field.split(':')[0]))
    throw badField(printable(field), 'has a modifier that is not supported');
  return undefined;
}

function unknownParameter(name: string, isLenient: boolean): Issue {
  if (isLenient) {
    return {
      severity: 'warning',
      code: 'not-supported',
      message: `The unknown parameter ${name} was ignored.`,
    };
  }
  const known = [
    ...SEARCH_PARAMETERS.map((parameter) => parameter.name),
    ...Object.keys(RESULT_PARAMETERS),
  ];
  throw badField(name, `is not a search parameter here (known: ${known.join(', ')})`);
}

/** Kanta reads a repeated parameter as OR, so it is sent one clause for each. The rest filter here. */
function queryOf(clauses: readonly Clause[], layout: RequestLayout): Query {
  const sent = new Map<string, Criterion[]>();
  for (const { parameter, field, values, isNegated } of clauses) {
    const alternatives = values.map((value) => parameter.criteria?.(value, field, layout) ?? []);
    const criteria = alternatives.flat();
    const name = criteria[0]?.parameter;
    // If Kanta cannot look for one of the alternatives, it must not narrow by the others.
    if (name === undefined || isNegated || alternatives.some(({ length }) => length === 0))
      continue;
    const earlier = sent.get(name);
    if (!earlier) sent.set(name, criteria);
    else if (!parameter.filter && !isSameQuery(earlier, criteria, layout)) {
      // By R4 this asks for prescriptions that belong to both patients, and there are none.
      throw badField(field, 'is repeated with other values. Put commas between several patients');
    }
  }
  if (sent.size === 0) {
    const message = 'A search needs patient.identifier, or a document id in identifier or _id.';
    throw new Failure('bad-request', message, { field: 'patient.identifier' });
  }
  return buildQuery(layout, [...sent.values()].flat());
}

function isSameQuery(one: Criterion[], other: Criterion[], layout: RequestLayout): boolean {
  return JSON.stringify(buildQuery(layout, one)) === JSON.stringify(buildQuery(layout, other));
}

function filtersOf({
  parameter: { name, filter },
  field,
  values,
  isNegated,
}: Clause): SearchRequest['filters'] {
  if (!filter) return [];
  const tests = values.map((value) => filter(value, field));
  const holds: Filter = (prescription) => {
    const verdicts = tests.map((test) => test(prescription));
    if (isNegated) return !verdicts.includes(true);
    return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
  };
  return [{ name, holds }];
}

export function parseCount(text: string | undefined): number {
  if (text === undefined) return DEFAULT_COUNT;
  if (!/^\d+$/.test(text)) throw badField('_count', 'must be a whole number');
  return Math.min(Number(text), MAX_COUNT);
}
