// Writes definitions/api-schemas.json: the types of src/api/openapi/schemas.ts as JSON Schema.
import { renameSync, writeFileSync } from 'node:fs';
import { createGenerator } from 'ts-json-schema-generator';

const TARGET = 'definitions/api-schemas.json';
const refTo = (name) => ({ $ref: `#/components/schemas/${name}` });
const nameIn = ({ $ref = '' }) => decodeURIComponent($ref.replace('#/definitions/', ''));

const { properties, definitions } = createGenerator({
  path: 'src/api/openapi/schemas.ts',
  tsconfig: 'tsconfig.json',
  skipTypeCheck: true,
  topRef: false,
}).createSchema('Schemas');

/** What stands for a type wherever it is used. */
const known = new Map([
  ...Object.entries(properties).map(([name, schema]) => [nameIn(schema), refTo(name)]),
  ['Decimal', { type: 'number' }],
  ['ExactNumber', { type: 'number' }],
  ['Json', {}],
]);

function resolved(value) {
  if (Array.isArray(value)) return value.map(resolved);
  if (typeof value !== 'object' || value === null) return value;
  const { $ref, ...rest } = value;
  const own = Object.entries(rest).map(([key, inner]) => [key, resolved(inner)]);
  const target = $ref && (known.get(nameIn(value)) ?? resolved(definitions[nameIn(value)]));
  return { ...target, ...Object.fromEntries(own) };
}

const schemas = Object.entries(properties).map(([name, schema]) => [
  name,
  resolved(definitions[nameIn(schema)] ?? schema),
]);
// By rename, so that a running process never reads half a file.
writeFileSync(`${TARGET}.${process.pid}`, JSON.stringify(Object.fromEntries(schemas)));
renameSync(`${TARGET}.${process.pid}`, TARGET);
