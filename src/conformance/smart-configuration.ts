import type { Jwt } from '../settings/settings.js';

/** https://hl7.org/fhir/smart-app-launch/conformance.html#using-well-known */
export interface SmartConfiguration {
  issuer: string;
  token_endpoint: string;
  grant_types_supported: string[];
  token_endpoint_auth_methods_supported: string[];
  token_endpoint_auth_signing_alg_values_supported: string[];
  code_challenge_methods_supported: string[];
  scopes_supported: string[];
  capabilities: string[];
}

/** We issue no tokens. This is what SMART Backend Services demands of the operator's issuer. */
export function smartConfiguration({ issuer }: Jwt, tokenUrl: string): SmartConfiguration {
  return {
    issuer,
    token_endpoint: tokenUrl,
    grant_types_supported: ['client_credentials'],
    token_endpoint_auth_methods_supported: ['private_key_jwt'],
    token_endpoint_auth_signing_alg_values_supported: ['RS384', 'ES384'],
    code_challenge_methods_supported: ['S256'],
    scopes_supported: [
      'system/MedicationRequest.rs',
      'system/MedicationRequest.cruds',
      'system/Group.rs',
      'system/AuditEvent.rs',
      'system/*.rs',
      'system/*.read',
    ],
    capabilities: ['client-confidential-asymmetric', 'permission-v1', 'permission-v2'],
  };
}
