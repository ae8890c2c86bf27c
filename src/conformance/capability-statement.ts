import type { CapabilityStatement, CapabilityStatementRestResource } from 'fhir/r4.js';
import type { Fhir } from '../fhir/json.js';
import { VERSION } from '../files/version.js';
import { RESULT_PARAMETERS, SEARCH_PARAMETERS } from '../search/parameters/parameters.js';
import type { Jwt } from '../settings/settings.js';
import { operationUrl, type ServedOperation } from './operation-definition.js';

const PROFILE = 'http://resepti.kanta.fi/StructureDefinition/MetaDataMedicationRequest';
const BULK_DATA = 'http://hl7.org/fhir/uv/bulkdata';
const SMART = {
  system: 'http://terminology.hl7.org/CodeSystem/restful-security-service',
  code: 'SMART-on-FHIR',
};

export function capabilityStatement(
  baseUrl: string,
  date: Date,
  operations: readonly ServedOperation[],
  jwt?: Jwt,
): Fhir<CapabilityStatement> {
  return {
    resourceType: 'CapabilityStatement',
    status: 'active',
    date: date.toISOString(),
    kind: 'instance',
    instantiates: [`${BULK_DATA}/CapabilityStatement/bulk-data`],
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
          service: jwt?.tokenUrl ? [{ coding: [SMART] }] : undefined,
          description:
            "A bearer API key or JWT names the client. The X-Kanta-* headers name the user, unless the operator takes the user from the token's claims.",
        },
        resource: [
          medicationRequest(baseUrl, operations),
          GROUP,
          { type: 'OperationDefinition', interaction: [{ code: 'read' }] },
          { type: 'StructureDefinition', interaction: [{ code: 'read' }] },
        ],
      },
    ],
  };
}

const GROUP: CapabilityStatementRestResource = {
  type: 'Group',
  documentation: "The client's synchronised patient lists.",
  interaction: [{ code: 'read' }, { code: 'search-type' }],
  searchParam: [
    { name: '_id', type: 'token' },
    { name: 'identifier', type: 'token', documentation: "The list's name." },
  ],
  operation: [{ name: 'export', definition: `${BULK_DATA}/OperationDefinition/group-export` }],
};

function medicationRequest(
  baseUrl: string,
  operations: readonly ServedOperation[],
): CapabilityStatementRestResource {
  const results = Object.entries(RESULT_PARAMETERS).map(([name, documentation]) => {
    return { name, type: name === '_count' ? 'number' : 'string', documentation } as const;
  });
  return {
    type: 'MedicationRequest',
    profile: PROFILE,
    interaction: [{ code: 'read' }, { code: 'search-type' }],
    conditionalRead: 'not-match',
    searchInclude: ['medication', 'subject', 'requester'].map(
      (name) => `MedicationRequest:${name}`,
    ),
    searchParam: [
      ...SEARCH_PARAMETERS.map(({ name, type, documentation }) => ({ name, type, documentation })),
      ...results,
    ],
    operation: [
      ...operations.map(({ code, description }) => ({
        name: code,
        definition: operationUrl(baseUrl, code),
        documentation: description,
      })),
      {
        name: 'validate',
        definition: 'http://hl7.org/fhir/OperationDefinition/Resource-validate',
        documentation: 'Also on every other resource type.',
      },
    ],
  };
}
