import { fileURLToPath } from 'node:url';
import type { INestApplication } from '@nestjs/common';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { readJsonFile } from '../../fhir/json-file.js';
import type { JsonObject } from '../../fhir/json.js';
import { packageFile } from '../../files/mappings.js';
import { VERSION } from '../../files/version.js';
import { readYaml } from '../../files/yaml.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import type { UserNeed } from '../decorators/access.js';
import { errorReference, errorResponses } from './errors.js';
import { contextHeaders, contextReferences, searchForm } from './parameters.js';
import { headerRefs } from './references.js';

/** An operation as the decorators leave it. */
interface Operation {
  security?: object[];
  parameters: { name: string; in: string; schema: { example?: string } }[];
  requestBody?: { content: Partial<Record<string, object>> };
  responses: Record<string, { content?: object; headers?: object }>;
  'x-context'?: UserNeed;
  'x-content'?: { content: Record<string, object>; required: boolean };
}

/** Routes come from the controllers, requests from the DTOs' rules, and answers from their types. */
export function openApiDocument(
  app: INestApplication,
  baseUrl: string,
  layout: RequestLayout,
): object {
  const common = readYaml(
    fileURLToPath(new URL('./common.yaml', import.meta.url)),
  ) as OpenAPIObject;
  const head = {
    ...common,
    info: { ...common.info, version: VERSION },
    servers: [{ url: baseUrl }],
  };
  const found = SwaggerModule.createDocument(app, head, {
    operationIdFactory: (_controller, method) => method,
  });
  const paths = found.paths as Record<string, Record<string, Operation>>;
  return {
    ...head,
    paths: mapValues(paths, (methods, path) =>
      mapValues(methods, (operation) => complete(operation, path, layout)),
    ),
    components: {
      ...common.components,
      parameters: contextHeaders(layout),
      responses: errorResponses(),
      schemas: {
        ...mapValues(found.components?.schemas ?? {}, (dto) => ({
          ...dto,
          additionalProperties: false,
        })),
        ...(readJsonFile(packageFile('definitions/api-schemas.json')) as JsonObject),
        SearchForm: searchForm(),
      },
    },
  };
}

function complete(operation: Operation, path: string, layout: RequestLayout): object {
  const { 'x-context': user, 'x-content': body, requestBody, parameters, ...rest } = operation;
  const ofDto = requestBody?.content['application/json'];
  const placeOf = (each: Operation['parameters'][number]): number =>
    each.in === 'path' ? path.indexOf(`{${each.name}}`) : path.length;
  return {
    security: [],
    ...rest,
    parameters: [
      ...parameters
        .toSorted((one, other) => placeOf(one) - placeOf(other))
        .map(({ schema: { example, ...schema }, ...each }) => ({ example, ...each, schema })),
      ...(user ? contextReferences(layout, user) : []),
    ],
    requestBody: body && {
      required: body.required,
      content: mapValues(body.content, (media) => ({ ...ofDto, ...media })),
    },
    responses: mapValues<Operation['responses'][string], object>(
      { ...rest.responses, ...(path.startsWith('/fhir/') && { 406: {} }), 500: {} },
      (response, status) =>
        Number(status) >= 400 && !response.content
          ? errorReference(path, status)
          : { ...response, headers: { ...response.headers, ...headerRefs(['X-Request-Id']) } },
    ),
  };
}

function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, change(value, key)]),
  );
}
