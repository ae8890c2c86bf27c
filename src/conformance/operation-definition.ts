import type { OperationDefinition, OperationDefinitionParameter } from 'fhir/r4.js';
import type { Selection } from '../dto/summary.dto.js';
import type { Fhir } from '../fhir/json.js';
import type { Parameter, RequestLayout } from '../settings/request-layout.js';

/** Our routes have Kanta's names for them, as they are known. */
export const LIST_OPERATIONS: Record<Selection, string> = {
  current: 'get-medicationlist',
  discontinued: 'get-discontinued-medications',
  history: 'get-history-medications',
};

/** One of Kanta's operations as we serve it. */
export interface ServedOperation {
  code: string;
  description: string;
  layout: RequestLayout;
  /** The parameters that a request must have. */
  required: (Parameter | undefined)[];
}

export function operationUrl(baseUrl: string, code: string): string {
  return `${baseUrl}/fhir/OperationDefinition/${code}`;
}

export function operationDefinition(
  baseUrl: string,
  { code, description, layout, required }: ServedOperation,
): Fhir<OperationDefinition> {
  return {
    resourceType: 'OperationDefinition',
    id: code,
    url: operationUrl(baseUrl, code),
    name: code.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase()),
    status: 'active',
    kind: 'operation',
    description,
    code,
    resource: ['MedicationRequest'],
    system: false,
    type: true,
    instance: false,
    parameter: [
      ...layout.parameters.map((each) => inParameter(each, required.includes(each))),
      { name: 'return', use: 'out', min: 1, max: '1', type: 'Bundle' },
    ],
  };
}

function inParameter(
  { name, type, max, systems }: Parameter,
  isRequired: boolean,
): OperationDefinitionParameter {
  const isComplex = type === 'Identifier' || type === 'Coding';
  const fhirType = isComplex ? type : type.charAt(0).toLowerCase() + type.slice(1);
  return {
    name,
    use: 'in',
    min: isRequired ? 1 : 0,
    max: String(max),
    documentation: systems && `In the system ${systems.join(' or ')}.`,
    type: fhirType as OperationDefinitionParameter['type'],
  };
}
