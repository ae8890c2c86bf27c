import { IsObject } from 'class-validator';
import { isObject } from '../fhir/json.js';
import { mappingFile } from '../files/mappings.js';
import { Flag, ListOf, OneOf, Text, Whole } from '../shapes/fields.js';
import { checkShape, Nested, Optional, type ShapeFault } from '../shapes/shape.js';
import { readSetupFile, refuseFaults } from './load.js';

const Word = (): PropertyDecorator => Text(/^[A-Za-z][\w-]*$/, 'one word');

export class ContextField {
  @Word() name!: string;
  @Word() header!: string;
  @Flag() required: boolean = false;
}

/** The access context's headers that the public interface fixes. */
export const CONTEXT_FIELDS: readonly ContextField[] = [
  { name: 'userId', header: 'X-Kanta-User-Id', required: true },
  { name: 'userName', header: 'X-Kanta-User-Name', required: true },
  { name: 'authMethod', header: 'X-Kanta-Auth-Method', required: true },
  { name: 'reason', header: 'X-Kanta-Reason', required: true },
  { name: 'statedOrganization', header: 'X-Kanta-Organization', required: false },
  { name: 'unitId', header: 'X-Kanta-Unit-Id', required: false },
  { name: 'unitName', header: 'X-Kanta-Unit-Name', required: false },
];

const SET_BY_US = [
  'organizationId',
  'organizationName',
  'system.id',
  'system.name',
  ...['id', 'name', 'unitId', 'unitName'].map((field) => `subscriber.${field}`),
];

export class Parameter {
  @Word() name!: string;
  @Optional() @OneOf(['patient', 'document']) role?: 'patient' | 'document';
  @OneOf(['Identifier', 'Coding', 'String', 'Code', 'Date', 'DateTime']) type!: string;
  @Optional() @ListOf() systems?: string[];
  @Whole(1, 1000) max: number = 1;
  @Flag() isOid: boolean = false;
  @Optional() @ListOf() codes?: string[];
  @Optional() @ListOf() default?: string[];
}

/** mappings/request.yaml: everything that we know or assume about how Kanta is asked. */
export class RequestLayout {
  @Word() resourceType!: string;
  @Word() operation!: string;
  @Word() requestIdHeader!: string;
  @Optional() @Word() authorizationScheme?: string;
  @IsObject() authorization!: Record<string, unknown>;
  @Nested(() => ContextField, { each: true }) contextFields: ContextField[] = [];
  @Nested(() => Parameter, { each: true }) parameters!: Parameter[];

  parameterFor(role: 'patient' | 'document'): Parameter {
    // Loading has checked that each role has its parameter.
    return this.parameters.find((parameter) => parameter.role === role) as Parameter;
  }
}

export function loadRequestLayout(overrideDir?: string): RequestLayout {
  const file = mappingFile('request.yaml', overrideDir);
  const { value: layout, faults } = checkShape(RequestLayout, readSetupFile(file, RequestLayout));
  refuseFaults(file, faults);
  refuseFaults(file, [...parameterFaults(layout), ...contextFaults(layout)]);
  return layout;
}

function parameterFaults({ parameters }: RequestLayout): ShapeFault[] {
  const messages = ['patient', 'document']
    .filter((role) => parameters.filter((parameter) => parameter.role === role).length !== 1)
    .map((role) => `needs exactly one parameter with the role ${role}`);
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length) {
    messages.push('has one name twice');
  }
  return messages.map((message) => ({ path: 'parameters', message }));
}

function contextFaults({ authorization, contextFields }: RequestLayout): ShapeFault[] {
  const fixed = [...SET_BY_US, ...CONTEXT_FIELDS.map(({ name }) => name)];
  const declared = contextFields.map(({ name }) => name);
  const used = placeholdersIn(authorization);
  const inContext = (message: string): ShapeFault => ({ path: 'contextFields', message });
  return [
    ...used
      .filter((name) => !fixed.includes(name) && !declared.includes(name))
      .map((name) => ({ path: 'authorization', message: `uses $${name}, which is not declared` })),
    ...declared
      .filter((name) => fixed.includes(name))
      .map((name) => inContext(`declares ${name}, which is built in`)),
    ...declared
      .filter((name) => !used.includes(name))
      .map((name) => inContext(`declares ${name}, but authorization never uses $${name}`)),
  ];
}

function placeholdersIn(template: unknown): string[] {
  if (typeof template === 'string') return template.startsWith('$') ? [template.slice(1)] : [];
  const isNested = isObject(template) || Array.isArray(template);
  return isNested ? Object.values(template).flatMap(placeholdersIn) : [];
}
