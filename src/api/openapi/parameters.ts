import { applyDecorators } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import { RESULT_PARAMETERS, SEARCH_PARAMETERS } from '../../search/parameters/parameters.js';
import { CONTEXT_FIELDS, type RequestLayout } from '../../settings/request-layout.js';
import { TEXT } from '../decorators/responses.js';

const EXAMPLES: Partial<Record<string, string>> = { 'patient.identifier': '010190-900P' };
const DECLARED = { description: 'Declared by the operator in `mappings/request.yaml`.' };

const CONTEXT_NOTES: Partial<Record<string, { description: string; example?: string }>> = {
  userId: { description: 'The person on whose behalf the call is made.', example: '999900' },
  userName: {
    description: "That person's name, as percent-encoded UTF-8, raw UTF-8 or Latin-1.",
    example: 'Testi Hoitaja',
  },
  authMethod: { description: 'The code of how they logged in. Kanta gets it.', example: '1' },
  reason: { description: 'The code of why they ask. Kanta gets it.', example: '1' },
  statedOrganization: {
    description: "The OID of one of the client's organisations. Required if it has several.",
  },
  unitId: { description: "The id of the person's unit." },
  unitName: { description: "That unit's name." },
};

/** Each header of the access context, and a twin for routes where the whole context is optional. */
export function contextHeaders({ contextFields }: RequestLayout): Record<string, object> {
  const headers: Record<string, object> = {};
  for (const { name, header, required } of [...CONTEXT_FIELDS, ...contextFields]) {
    const notes = CONTEXT_NOTES[name] ?? DECLARED;
    const parameter = { name: header, in: 'header', schema: TEXT, ...notes };
    headers[header] = { ...parameter, required };
    if (required) {
      const description = `${notes.description} Required when a user is named.`;
      headers[`${header}.optional`] = { ...parameter, description };
    }
  }
  return headers;
}

export function contextReferences(layout: RequestLayout, need: 'required' | 'optional'): object[] {
  return [...CONTEXT_FIELDS, ...layout.contextFields].map(({ header, required }) => ({
    $ref: `#/components/parameters/${header}${required && need === 'optional' ? '.optional' : ''}`,
  }));
}

const SEARCH_FIELDS = [
  ...SEARCH_PARAMETERS.map(({ name, aliases, type, documentation }) => ({
    name,
    description: aliases ? `${documentation} Also \`${aliases.join('`, `')}\`.` : documentation,
    // A period takes two: authoredon=ge2026&authoredon=lt2027.
    schema: type === 'date' ? { type: 'array', items: TEXT } : { ...TEXT, example: EXAMPLES[name] },
  })),
  ...Object.entries(RESULT_PARAMETERS).map(([name, description]) => ({
    name,
    description,
    schema: name === '_count' ? { type: 'integer' } : TEXT,
  })),
];

export function ApiSearchParameters(): MethodDecorator {
  const page = {
    name: '_page',
    description: 'From a link. Only `_count` may be added to it.',
    schema: TEXT,
  };
  return applyDecorators(
    ...[...SEARCH_FIELDS, page].map((field) => ApiQuery({ ...field, required: false })),
  );
}

/** The body of POST _search. Swagger UI would fill a field that has no example with "string". */
export function searchForm(): object {
  const fields = SEARCH_FIELDS.map(({ name, description, schema }): [string, object] => {
    const type = schema.type === 'integer' ? ['integer', 'string'] : 'string';
    return [name, { type, description, examples: [EXAMPLES[name] ?? ''] }];
  });
  return { type: 'object', properties: Object.fromEntries(fields) };
}
