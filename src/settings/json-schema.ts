import type { JsonObject } from '../fhir/json.js';
import { nestedShape, requiredFields, schemaOf, type Shape } from '../shapes/shape.js';
import { Settings } from './settings.js';

/** For editors. It judges a file alone, and knows neither the environment nor conflicts between settings. */
export function settingsSchema(): JsonObject {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Settings of kanta-adapter',
    description: 'docs/settings.md says what each is for.',
    ...objectSchema(Settings),
  };
}

function objectSchema(shape: Shape): JsonObject {
  const defaults: Record<string, unknown> = { ...new shape() };
  const required = requiredFields(shape);
  // A secret `x` may be given as `xFile`.
  const hasFile = (field: string): boolean => `${field}File` in defaults;
  const secrets = required.filter(hasFile).map((field) => ({
    oneOf: [{ required: [field] }, { required: [`${field}File`] }],
  }));
  const properties = Object.entries(defaults).map(([field, fallback]) => {
    const [own, inner] = [schemaOf(shape, field), nestedShape(shape, field)];
    if (!inner) return [field, { ...own, default: fallback }];
    const section =
      own.type === 'array' ? { ...own, items: objectSchema(inner) } : objectSchema(inner);
    // A section with nothing under it is null, and means its defaults.
    return [
      field,
      required.includes(field) ? section : { ...section, type: [section.type, 'null'] },
    ];
  });
  return {
    type: 'object',
    properties: Object.fromEntries(properties) as JsonObject,
    required: required.filter((field) => !hasFile(field)),
    allOf: secrets.length > 0 ? secrets : undefined,
    additionalProperties: false,
  };
}
