import { JSON_FORMAT } from '../../dto/fhir.dto.js';
import { badField, Failure } from '../../failures/failure.js';
import type { Issue } from '../../fhir/outcome.js';
import { buildQuery, type Criterion, type Query } from '../../prescriptions/query.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { printable } from '../../shapes/shape.js';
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
  for (const [name, value] of pairs) {
    const clause = clauseOf(name, value);
    if (clause) {
      // FHIR asks servers to ignore a parameter that has no value.
      if (value !== '') clauses.push(clause);
    } else if (Object.hasOwn(RESULT_PARAMETERS, name)) {
      if (results.has(name)) throw badField(name, 'may be given only once');
      if (value !== '') results.set(name, value);
    } else issues.push(unknownParameter(printable(name), isLenient));
  }
  if (clauses.reduce((sum, { values }) => sum + values.length, 0) > MAX_VALUES)
    throw tooManyValues();
  checkFormat(results.get('_format'));
  return {
    query: queryOf(clauses, layout),
    filters: clauses.flatMap(filtersOf),
    sort: parseSort(results.get('_sort')),
    count: results.get('_summary') === 'count' ? 0 : parseCount(results.get('_count')),
    subset: parseSubset(results.get('_summary'), results.get('_elements')),
    issues,
  };
}

function checkFormat(format: string | undefined): void {
  if (format !== undefined && !JSON_FORMAT.test(format)) {
    throw badField('_format', 'must be json');
  }
}

function clauseOf(field: string, value: string): Clause | undefined {
  const [base = '', ...modifiers] = field.split(':');
  const named = (name: string): SearchParameter | undefined =>
    SEARCH_PARAMETERS.find(
      (parameter) => parameter.name === name || parameter.aliases?.includes(name),
    );
  const plain = named(field);
  const parameter = plain ?? named(base);
  if (!parameter) return undefined;
  const isNegated =
    !plain &&
    modifiers.join() === 'not' &&
    parameter.type === 'token' &&
    parameter.filter !== undefined;
  // Even a lenient server must refuse a modifier that it cannot apply.
  if (!plain && !isNegated)
    throw badField(printable(field), 'has a modifier that is not supported');
  return { parameter, field, values: splitUnescaped(value, ','), isNegated };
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

function parseCount(text: string | undefined): number {
  if (text === undefined) return DEFAULT_COUNT;
  if (!/^\d+$/.test(text)) throw badField('_count', 'must be a whole number');
  return Math.min(Number(text), MAX_COUNT);
}
