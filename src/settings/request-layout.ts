import { IsObject } from 'class-validator';
import { isObject } from '../fhir/json.js';
import { mappingFile } from '../files/mappings.js';
import { Flag, ListOf, OneOf, Text, Whole } from '../shapes/fields.js';
import { checkShape, Nested, Optional, type Shape, type ShapeFault } from '../shapes/shape.js';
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

const BUILT_IN = [
  ...CONTEXT_FIELDS.map(({ name }) => name),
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

/** What the search's file and the medication list's have in common. */
class RequestFile {
  @Word() resourceType!: string;
  @Word() requestIdHeader!: string;
  @Optional() @Word() authorizationScheme?: string;
  @IsObject() authorization!: Record<string, unknown>;
  @Nested(() => Parameter, { each: true }) parameters!: Parameter[];
}

/** mappings/request.yaml: everything that we know or assume about how Kanta is asked. */
export class RequestLayout extends RequestFile {
  @Word() operation!: string;
  @Nested(() => ContextField, { each: true }) contextFields: ContextField[] = [];

  parameterFor(role: 'patient' | 'document'): Parameter {
    // Loading has checked that each role has its parameter.
    return this.parameters.find((parameter) => parameter.role === role) as Parameter;
  }
}

class ListOperations {
  @Word() current!: string;
  @Word() discontinued!: string;
  @Word() history!: string;
}

/** mappings/medication-list.yaml. */
class ListFile extends RequestFile {
  @Nested(() => ListOperations) operations!: ListOperations;
  @Nested(() => Parameter) medicineParameter!: Parameter;
}

/** How each of the medication list's operations is asked. The history's last parameter is the medicine. */
export type ListLayouts = Record<keyof ListOperations, RequestLayout>;

/** Their injection token. */
export const LIST_LAYOUTS = Symbol('ListLayouts');

export function loadRequestLayout(overrideDir?: string): RequestLayout {
  return loadRequestLayouts(overrideDir).search;
}

/** Together, since both files' headers draw on one access context. */
export function loadRequestLayouts(overrideDir?: string): {
  search: RequestLayout;
  list: ListLayouts;
} {
  const [searchFile, listFile] = [
    mappingFile('request.yaml', overrideDir),
    mappingFile('medication-list.yaml', overrideDir),
  ];
  const search = readLayout(searchFile, RequestLayout);
  const { operations, medicineParameter, ...common } = readLayout(listFile, ListFile);
  const layoutOf = (operation: string, ...more: Parameter[]): RequestLayout =>
    Object.assign(new RequestLayout(), common, {
      operation,
      parameters: [...common.parameters, ...more],
    });
  const list = {
    current: layoutOf(operations.current),
    discontinued: layoutOf(operations.discontinued),
    history: layoutOf(operations.history, medicineParameter),
  };
  const declared = search.contextFields.map(({ name }) => name);
  refuseFaults(searchFile, [
    ...parameterFaults(search, ['patient', 'document']),
    ...undeclaredIn(search, declared),
    ...declarationFaults(declared, placeholdersIn([search.authorization, common.authorization])),
  ]);
  refuseFaults(listFile, [
    ...parameterFaults(list.history, ['patient']),
    ...undeclaredIn(list.history, declared),
  ]);
  return { search, list };
}

function readLayout<Layout extends object>(file: string, shape: Shape<Layout>): Layout {
  const { value, faults } = checkShape(shape, readSetupFile(file, shape));
  refuseFaults(file, faults);
  return value;
}

function parameterFaults({ parameters }: RequestLayout, roles: Parameter['role'][]): ShapeFault[] {
  const messages = (['patient', 'document'] as const).flatMap((role) => {
    const count = parameters.filter((parameter) => parameter.role === role).length;
    if (!roles.includes(role))
      return count > 0 ? `may have no parameter with the role ${role}` : [];
    return count === 1 ? [] : `needs exactly one parameter with the role ${role}`;
  });
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length) {
    messages.push('has one name twice');
  }
  return messages.map((message) => ({ path: 'parameters', message }));
}

function undeclaredIn({ authorization }: RequestLayout, declared: string[]): ShapeFault[] {
  return placeholdersIn(authorization)
    .filter((name) => !BUILT_IN.includes(name) && !declared.includes(name))
    .map((name) => ({ path: 'authorization', message: `uses $${name}, which is not declared` }));
}

function declarationFaults(declared: string[], used: string[]): ShapeFault[] {
  const inContext = (message: string): ShapeFault => ({ path: 'contextFields', message });
  return [
    ...declared
      .filter((name) => BUILT_IN.includes(name))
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
