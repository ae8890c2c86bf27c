import type { Parameters, ParametersParameter } from 'fhir/r4.js';
import { type AccessContext, contextKey } from '../access/context.js';
import { type Fhir, isObject } from '../fhir/json.js';
import type { RequestLayout } from '../settings/request-layout.js';
import type { Settings } from '../settings/settings.js';

export interface QueryValue {
  system?: string;
  value: string;
}

/** Kanta's search parameters by name. Different ones combine with AND, one's values with OR. */
export type Query = Record<string, QueryValue[]>;

/** Where and how one of Kanta's operations is called. */
export interface KantaEndpoint {
  /** Our own name for it. Observations store it, so it never changes. */
  name: string;
  baseUrl: string;
  /** Kanta's name for it, its parameters and its Authorization header. */
  layout: RequestLayout;
}

export interface KantaRequest<Operation extends KantaEndpoint = KantaEndpoint> {
  operation: Operation;
  context: AccessContext;
  query: Query;
}

/** The operation, the client, the whole access context and the query. Only equal ones share anything. */
export function requestKey({ operation, context, query }: KantaRequest): string {
  return operation.name + contextKey(context) + JSON.stringify(query);
}

export function parametersBody(query: Query, layout: RequestLayout): Fhir<Parameters> {
  const parameter = layout.parameters.flatMap(({ name, type }) =>
    (query[name] ?? []).map(({ system, value }): ParametersParameter => {
      if (type === 'Identifier') return { name, valueIdentifier: { system, value } };
      if (type === 'Coding') return { name, valueCoding: { system, code: value } };
      return { name, [`value${type}`]: value };
    }),
  );
  return { resourceType: 'Parameters', parameter };
}

export function authorizationHeader(
  context: AccessContext,
  { system, subscriber }: Settings['kanta'],
  layout: RequestLayout,
): string {
  const values = { ...context.values, system, subscriber };
  const text = JSON.stringify(layout.authorization, (_, template: unknown) =>
    typeof template === 'string' && template.startsWith('$')
      ? template.slice(1).split('.').reduce(fieldOf, values)
      : template,
  );
  const encoded = Buffer.from(text).toString('base64');
  return layout.authorizationScheme ? `${layout.authorizationScheme} ${encoded}` : encoded;
}

function fieldOf(holder: unknown, name: string): unknown {
  return isObject(holder) ? holder[name] : undefined;
}
