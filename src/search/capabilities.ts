import type { CapabilityStatement, CapabilityStatementRestResource } from 'fhir/r4.js';
import type { Fhir } from '../fhir/json.js';
import { VERSION } from '../files/version.js';
import { RESULT_PARAMETERS, SEARCH_PARAMETERS } from './parameters/parameters.js';

const PROFILE = 'http://resepti.kanta.fi/StructureDefinition/MetaDataMedicationRequest';
const VALIDATE = {
  name: 'validate',
  definition: 'http://hl7.org/fhir/OperationDefinition/Resource-validate',
};

export function capabilityStatement(baseUrl: string, date: Date): Fhir<CapabilityStatement> {
  return {
    resourceType: 'CapabilityStatement',
    status: 'active',
    date: date.toISOString(),
    kind: 'instance',
    software: { name: 'kanta-prescription-adapter', version: VERSION },
    implementation: {
      description: "An adapter for Kanta's prescription search",
      url: `${baseUrl}/fhir`,
    },
    fhirVersion: '4.0.1',
    format: ['application/fhir+json', 'json'],
    rest: [
      {
        mode: 'server',
        security: {
          description:
            'A bearer API key or JWT names the client, and the X-Kanta-* headers name the user.',
        },
        resource: [
          medicationRequest(),
          { type: 'StructureDefinition', interaction: [{ code: 'read' }] },
        ],
        operation: [VALIDATE],
      },
    ],
  };
}

function medicationRequest(): CapabilityStatementRestResource {
  const results = Object.entries(RESULT_PARAMETERS).map(([name, documentation]) => {
    return { name, type: name === '_count' ? 'number' : 'string', documentation } as const;
  });
  return {
    type: 'MedicationRequest',
    profile: PROFILE,
    interaction: [{ code: 'read' }, { code: 'search-type' }],
    conditionalRead: 'not-match',
    searchParam: [
      ...SEARCH_PARAMETERS.map(({ name, type, documentation }) => ({ name, type, documentation })),
      ...results,
    ],
    operation: [
      {
        name: 'get-prescriptions-metadata',
        definition: 'urn:kanta-adapter:operation:get-prescriptions-metadata',
        documentation: "Kanta's own operation, with its parameters.",
      },
      VALIDATE,
    ],
  };
}
