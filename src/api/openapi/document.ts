import { fileURLToPath } from 'node:url';
import type { JsonObject } from '../../fhir/json.js';
import { VERSION } from '../../files/version.js';
import { readYaml } from '../../files/yaml.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { errorReferences, errorResponses } from './errors.js';
import { exact } from './exact.js';
import { contextHeaders, contextReferences, searchForm, searchParameters } from './parameters.js';

/** An operation as the YAML files have it. The `x-` keys are shorthands, expanded here. */
interface Operation {
  parameters?: JsonObject[];
  responses: Record<string, JsonObject & { headers?: JsonObject }>;
  /** Takes the access context's headers. */
  'x-context'?: 'required' | 'optional';
  /** Takes the FHIR search parameters in its URL. */
  'x-search'?: true;
  /** Its error statuses, besides the 500 that any route can give. */
  'x-errors'?: number[];
}

interface Topic {
  paths?: Record<string, Record<string, Operation>>;
  components?: Record<string, JsonObject>;
}

const TOPICS = [
  'summary',
  'prescription',
  'fhir',
  'sync',
  'sync-schemas',
  'audit',
  'profiles',
  'operations',
  'common',
];
const REQUEST_ID = { 'X-Request-Id': { $ref: '#/components/headers/X-Request-Id' } };

export function openApiDocument(baseUrl: string, layout: RequestLayout): object {
  const topics = TOPICS.map((name) => read(name) as Topic);
  const components = (kind: string): JsonObject =>
    Object.fromEntries(topics.flatMap((topic) => Object.entries(topic.components?.[kind] ?? {})));
  const paths = topics.flatMap((topic) => Object.entries(topic.paths ?? {}));
  const { info, tags } = read('overview') as Record<'info' | 'tags', JsonObject>;
  return {
    openapi: '3.1.0',
    info: { ...info, version: VERSION },
    servers: [{ url: baseUrl }],
    tags,
    paths: Object.fromEntries(
      paths.map(([path, methods]) => [
        path,
        mapValues(methods, (operation) => expand(operation, path, layout)),
      ]),
    ),
    components: {
      securitySchemes: components('securitySchemes'),
      parameters: { ...components('parameters'), ...contextHeaders(layout) },
      headers: components('headers'),
      responses: errorResponses(),
      schemas: { ...mapValues(components('schemas'), exact), SearchForm: searchForm() },
    },
  };
}

function read(name: string): unknown {
  return readYaml(fileURLToPath(new URL(`./${name}.yaml`, import.meta.url)));
}

function expand(operation: Operation, path: string, layout: RequestLayout): object {
  const {
    'x-context': context,
    'x-search': isSearch,
    'x-errors': errors = [],
    ...rest
  } = operation;
  const responses = mapValues(rest.responses, (response) => ({
    ...response,
    headers: { ...response.headers, ...REQUEST_ID },
  }));
  return {
    ...rest,
    parameters: [
      ...(isSearch ? searchParameters() : []),
      ...(rest.parameters ?? []),
      ...(context ? contextReferences(layout, context) : []),
    ],
    responses: { ...responses, ...errorReferences(path, [...errors, 500]) },
  };
}

function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
