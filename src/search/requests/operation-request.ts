import { badField } from '../../failures/failure.js';
import { isObject, isResource, type Json } from '../../fhir/json.js';
import { buildQuery, type Criterion, type Query } from '../../prescriptions/query.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { MAX_VALUES, tooManyValues } from '../parameters/query-string.js';

/** The query in a Parameters body, as Kanta itself takes it. */
export function parseOperation(body: Json, layout: RequestLayout): Query {
  if (!isResource(body) || body.resourceType !== 'Parameters')
    throw badField('resourceType', 'must be Parameters');
  const parameters = body.parameter ?? [];
  if (!Array.isArray(parameters)) throw badField('Parameters.parameter', 'must be a list');
  if (parameters.length > MAX_VALUES) throw tooManyValues();
  return buildQuery(
    layout,
    parameters.map((parameter, index) =>
      criterionOf(parameter, `Parameters.parameter[${index}]`, layout),
    ),
  );
}

function criterionOf(given: Json, field: string, layout: RequestLayout): Criterion {
  if (!isObject(given) || typeof given.name !== 'string') throw badField(field, 'must have a name');
  const parameter = given.name;
  const type = layout.parameters.find(({ name }) => name === parameter)?.type;
  // buildQuery refuses an unknown name, and says which are known.
  if (type === undefined) return { parameter, field, value: '' };

  const key = `value${type}`;
  const part = { Identifier: 'value', Coding: 'code' }[type];
  const holder = part !== undefined && isObject(given[key]) ? given[key] : {};
  const value = part === undefined ? given[key] : holder[part];
  const { system } = holder;
  if (typeof value !== 'string' || (system !== undefined && typeof system !== 'string')) {
    throw badField(
      field,
      `must give ${parameter} as text in ${part === undefined ? key : `${key}.${part}`}`,
    );
  }
  return { parameter, field, system, value };
}
