import type { AuditEvent, AuditEventAgent, AuditEventEntity, CodeableConcept } from 'fhir/r4.js';
import { FAILURES } from '../../failures/failure.js';
import type { Fhir } from '../../fhir/json.js';
import { IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import type { Action, AuditRecord, Outcome } from '../entry.js';

// IHE Basic Audit Log Patterns: https://profiles.ihe.net/ITI/BALP/
const BALP = 'https://profiles.ihe.net/ITI/BALP';
const HL7 = 'http://terminology.hl7.org/CodeSystem';
const DICOM = 'http://dicom.nema.org/resources/ontology/DCM';
const REASON_SYSTEM = 'urn:oid:1.2.246.537.5.40110.2006';
const ADAPTER = 'kanta-adapter';

/** Every other action is a query. */
const WRITES: Partial<Record<Action, { interaction: string; code: AuditEvent['action'] }>> = {
  'list-write': { interaction: 'update', code: 'U' },
  'list-delete': { interaction: 'delete', code: 'D' },
  'sync-run': { interaction: 'create', code: 'C' },
};

export type CodeNames = (system: string, code: string) => string | undefined;

export function reasonNameOf({ context }: AuditRecord, nameOf: CodeNames): string | undefined {
  return context && nameOf(REASON_SYSTEM, context.reason);
}

export function auditEvent(record: AuditRecord, nameOf: CodeNames): Fhir<AuditEvent> {
  const purposes = record.context && [
    concept(REASON_SYSTEM, record.context.reason, reasonNameOf(record, nameOf)),
  ];
  const write = WRITES[record.action];
  const outcome = outcomeCode(record.outcome);
  const pattern = record.patient === undefined ? 'Query' : 'PatientQuery';
  // BALP's query patterns describe successes only.
  const profile = [`${BALP}/StructureDefinition/IHE.BasicAudit.${pattern}`];
  return {
    resourceType: 'AuditEvent',
    id: String(record.seq),
    meta: outcome === '0' && !write ? { profile } : undefined,
    type: { system: `${HL7}/audit-event-type`, code: 'rest' },
    subtype: [
      { system: 'http://hl7.org/fhir/restful-interaction', code: write?.interaction ?? 'search' },
    ],
    action: write?.code ?? 'E',
    recorded: new Date(record.at).toISOString(),
    outcome,
    outcomeDesc: record.outcome,
    purposeOfEvent: purposes,
    agent: [...systems(record), ...people(record, purposes)],
    source: {
      observer: { display: ADAPTER },
      type: [{ system: `${HL7}/security-source-type`, code: '4' }],
    },
    entity: entities(record),
  };
}

function outcomeCode(outcome: Outcome): AuditEvent['outcome'] {
  if (
    outcome === 'success' ||
    outcome === 'stale' ||
    outcome === 'incomplete' ||
    outcome === 'headers-only'
  )
    return '0';
  return FAILURES[outcome][0] < 500 ? '4' : '8';
}

function systems({ client, address, context }: AuditRecord): AuditEventAgent[] {
  return [
    {
      type: concept(DICOM, '110153'),
      who:
        client === undefined
          ? { display: 'Unauthenticated client' }
          : { identifier: { value: client } },
      requestor: context === undefined,
      // Scheduled runs and commands have no address.
      network: address === undefined ? { address: ADAPTER, type: '1' } : { address, type: '2' },
    },
    {
      type: concept(DICOM, '110152'),
      who: { display: ADAPTER },
      requestor: false,
      network: { address: ADAPTER, type: '1' },
    },
  ];
}

function people({ context }: AuditRecord, purposes?: CodeableConcept[]): AuditEventAgent[] {
  if (!context) return [];
  const { userId, userName, organizationId, organizationName, unitId, unitName } = context;
  return [
    {
      type: concept(`${HL7}/v3-ParticipationType`, 'IRCP'),
      who: { identifier: { value: userId }, display: userName },
      name: userName,
      requestor: true,
      purposeOfUse: purposes,
    },
    ...organization(organizationId, organizationName),
    ...organization(unitId, unitName),
  ];
}

function organization(id: string | undefined, name: string | undefined): AuditEventAgent[] {
  if (id === undefined) return [];
  const who = { type: 'Organization', identifier: { value: id }, display: name };
  return [{ type: concept(`${HL7}/v3-RoleClass`, 'PROV'), who, requestor: false }];
}

function entities(record: AuditRecord): AuditEventEntity[] {
  const { action, patient, query, context, source, requestId } = record;
  const kind = (type: string, role: string): AuditEventEntity => ({
    type: { system: `${HL7}/audit-entity-type`, code: type },
    role: { system: `${HL7}/object-role`, code: role },
  });
  const patientIdentifier = { system: IDENTITY_CODE_SYSTEM, value: patient };
  return [
    ...(patient === undefined
      ? []
      : [{ what: { type: 'Patient', identifier: patientIdentifier }, ...kind('1', '1') }]),
    {
      ...kind('2', '24'),
      description: action,
      query: Buffer.from(JSON.stringify({ action, query, context })).toString('base64'),
      detail: [
        { type: 'source', valueString: source },
        ...(record.kantaRequestIds ?? []).map((id) => ({
          type: 'kantaRequestId',
          valueString: id,
        })),
      ],
    },
    {
      what: { identifier: { value: requestId } },
      type: { system: `${BALP}/CodeSystem/BasicAuditEntityType`, code: 'XrequestId' },
    },
    ...(record.references ?? []).map((reference) => ({
      what: { reference },
      ...kind('2', '4'),
    })),
  ];
}

function concept(system: string, code: string, display?: string): CodeableConcept {
  return { coding: [{ system, code, display }] };
}
