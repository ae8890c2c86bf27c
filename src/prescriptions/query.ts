import { isDeepStrictEqual } from 'node:util';
import { badField, Failure } from '../failures/failure.js';
import { bareOid, readsAsOid } from '../fhir/elements.js';
import { checkedIdentityCode } from '../finland/identity-code.js';
import type { Query, QueryValue } from '../kanta/request.js';
import type { Parameter, RequestLayout } from '../settings/request-layout.js';
import { printable } from '../shapes/shape.js';

export type { Query };

/** A value for one of Kanta's parameters, and the field of the request that gave it. */
export interface Criterion extends QueryValue {
  parameter: string;
  field: string;
}

/** Checks the criteria and writes them in one form, so that equal queries have one cache key. */
export function buildQuery(layout: RequestLayout, criteria: readonly Criterion[]): Query {
  const unknown = criteria.find(
    (given) => !layout.parameters.some(({ name }) => name === given.parameter),
  );
  if (unknown) {
    const known = layout.parameters.map(({ name }) => name).join(', ');
    throw badField(
      unknown.field,
      `names the unknown parameter ${printable(unknown.parameter)} (known: ${known})`,
    );
  }
  const query: Query = {};
  for (const parameter of layout.parameters) {
    const given = criteria.filter((criterion) => criterion.parameter === parameter.name);
    const values = given.length > 0 ? checkedValues(parameter, given) : defaultsOf(parameter);
    if (values.length > 0) query[parameter.name] = values;
  }
  if (!layout.parameters.some(({ name, role }) => role !== undefined && query[name])) {
    const takesDocuments = layout.parameters.some(({ role }) => role === 'document');
    const message = `The query needs a patient's identity code${takesDocuments ? ' or a document id' : ''}.`;
    throw new Failure('bad-request', message, { field: layout.parameterFor('patient').name });
  }
  return query;
}

export function patientsQuery(layout: RequestLayout, patients: readonly string[]): Query {
  const { name } = layout.parameterFor('patient');
  return buildQuery(
    layout,
    patients.map((value) => ({ parameter: name, field: 'patients', value })),
  );
}

export function patientsOf(query: Query, layout: RequestLayout): string[] {
  return query[layout.parameterFor('patient').name]?.map(({ value }) => value) ?? [];
}

/** Undefined when the query names none, or its operation takes none. */
export function documentsOf(query: Query, { parameters }: RequestLayout): QueryValue[] | undefined {
  return query[parameters.find(({ role }) => role === 'document')?.name ?? ''];
}

/** The values of the parameters that narrow the query, besides its patients and documents. */
export function filtersOf(
  query: Query,
  layout: RequestLayout,
): Record<string, string[]> | undefined {
  const narrowing = layout.parameters
    .filter((each) => !each.role && !isDeepStrictEqual(query[each.name] ?? [], defaultsOf(each)))
    .map(({ name }) => [name, query[name]?.map(({ value }) => bareOid(value)) ?? []] as const);
  return narrowing.length > 0 ? Object.fromEntries(narrowing) : undefined;
}

/** The patient, when the query asks what a snapshot answers: all of one patient's prescriptions. */
export function solePatientOf(query: Query, layout: RequestLayout): string | undefined {
  const [patient, another] = patientsOf(query, layout);
  const narrowing = another ?? documentsOf(query, layout) ?? filtersOf(query, layout);
  return narrowing === undefined ? patient : undefined;
}

/** For a patient's audit record, which must name no other patient. */
export function withoutPatients(query: Query, layout: RequestLayout): Partial<Query> {
  return { ...query, [layout.parameterFor('patient').name]: undefined };
}

function defaultsOf({ systems, default: values = [] }: Parameter): QueryValue[] {
  return values.toSorted().map((value) => ({ system: systems?.[0], value }));
}

function checkedValues(parameter: Parameter, given: readonly Criterion[]): QueryValue[] {
  const distinct = new Map<string, QueryValue>();
  for (const criterion of given) {
    const value = {
      system: checkedSystem(parameter, criterion),
      value: checkedValue(parameter, criterion),
    };
    distinct.set(`${value.value} ${value.system ?? ''}`, value);
    if (distinct.size > parameter.max) {
      const message = `is one value too many: ${parameter.name} takes at most ${parameter.max}`;
      throw badField(criterion.field, message);
    }
  }
  return [...distinct].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, value]) => value);
}

function checkedSystem({ systems }: Parameter, { system, field }: Criterion): string | undefined {
  if (system === undefined) return systems?.[0];
  if (systems && !systems.includes(system))
    throw badField(field, `must have the system ${systems.join(' or ')}`);
  return system;
}

const MAX_VALUE_LENGTH = 256;

function checkedValue({ role, isOid, codes }: Parameter, { value, field }: Criterion): string {
  if (role === 'patient') return checkedIdentityCode(value, field);
  const text = value.trim();
  if (text === '' || text.length > MAX_VALUE_LENGTH) {
    throw badField(field, `must have 1 to ${MAX_VALUE_LENGTH} characters`);
  }
  if (codes && !codes.includes(text)) throw badField(field, `must be one of ${codes.join(', ')}`);
  if (!isOid) return text;
  if (!readsAsOid(text)) throw badField(field, 'must be an OID');
  return `urn:oid:${bareOid(text)}`;
}
