import { isObject, type Json, type JsonObject } from '../../fhir/json.js';

/**
 * Closes a schema and those inside it: where there are `properties`, all of them are required and no
 * other is allowed, unless the schema has its own `required` or `additionalProperties`.
 */
export function exact(schema: Json | undefined): Json | undefined {
  if (!isObject(schema)) return schema;
  const { properties, items, oneOf } = schema;
  const closed: JsonObject = { ...schema };
  if (items) closed.items = exact(items);
  if (Array.isArray(oneOf)) closed.oneOf = oneOf.map((each) => exact(each) ?? each);
  if (!isObject(properties)) return closed;
  const named = Object.entries(properties).map(([name, each]) => [name, exact(each)] as const);
  return {
    type: 'object',
    ...closed,
    properties: Object.fromEntries(named),
    required: schema.required ?? Object.keys(properties),
    additionalProperties: schema.additionalProperties ?? false,
  };
}
