import type { OperationDefinition, OperationDefinitionParameter } from 'fhir/r4.js';
import type { Fhir } from '../fhir/json.js';
import type { Parameter, RequestLayout } from '../settings/request-layout.js';

export const OPERATION = 'get-prescriptions-metadata';

export function operationUrl(baseUrl: string): string {
  return `${baseUrl}/fhir/OperationDefinition/${OPERATION}`;
}

/** Kanta's operation as we take it, with the parameters of mappings/request.yaml. */
export function operationDefinition(
  baseUrl: string,
  layout: RequestLayout,
): Fhir<OperationDefinition> {
  return {
    resourceType: 'OperationDefinition',
    id: OPERATION,
    url: operationUrl(baseUrl),
    name: 'GetPrescriptionsMetadata',
    status: 'active',
    kind: 'operation',
    description:
      "Kanta's prescription search. It needs a patient or a document id, and is not paged.",
    code: OPERATION,
    resource: ['MedicationRequest'],
    system: false,
    type: true,
    instance: false,
    parameter: [
      ...layout.parameters.map(inParameter),
      { name: 'return', use: 'out', min: 1, max: '1', type: 'Bundle' },
    ],
  };
}

function inParameter({ name, type, max, systems }: Parameter): OperationDefinitionParameter {
  const isComplex = type === 'Identifier' || type === 'Coding';
  const fhirType = isComplex ? type : type.charAt(0).toLowerCase() + type.slice(1);
  return {
    name,
    use: 'in',
    min: 0,
    max: String(max),
    documentation: systems && `In the system ${systems.join(' or ')}.`,
    type: fhirType as OperationDefinitionParameter['type'],
  };
}
