import type { AuditEvent, AuditEventAgent, CodeableConcept } from 'fhir/r4.js';
import { FAILURES, isFailureKind } from '../../failures/failure.js';
import type { Fhir } from '../../fhir/json.js';
import type { AuditRecord, Outcome } from '../entry.js';
import { entitiesOf, targetsOfRead } from './entities.js';
import { ACTION_CODES, type Interaction, interactionOf } from './interaction.js';
import { BALP, DICOM, HL7 } from './systems.js';

const REASON_SYSTEM = 'urn:oid:1.2.246.537.5.40110.2006';
const ADAPTER = 'kanta-adapter';
const SOURCE_ROLE = '110153';
const DESTINATION_ROLE = '110152';

export type CodeNames = (system: string, code: string) => string | undefined;

export function reasonNameOf({ context }: AuditRecord, nameOf: CodeNames): string | undefined {
  return context && nameOf(REASON_SYSTEM, context.reason);
}

export function auditEvent(record: AuditRecord, nameOf: CodeNames): Fhir<AuditEvent> {
  const purposes = record.context && [
    concept(REASON_SYSTEM, record.context.reason, reasonNameOf(record, nameOf)),
  ];
  const interaction = interactionOf(record);
  const pattern = patternOf(record, interaction);
  const subject = record.patient === undefined ? '' : 'Patient';
  return {
    resourceType: 'AuditEvent',
    id: String(record.seq),
    meta: pattern && {
      profile: [`${BALP}/StructureDefinition/IHE.BasicAudit.${subject}${pattern}`],
    },
    type: { system: `${HL7}/audit-event-type`, code: 'rest' },
    subtype: [{ system: 'http://hl7.org/fhir/restful-interaction', code: interaction }],
    action: ACTION_CODES[interaction],
    recorded: new Date(record.at).toISOString(),
    outcome: outcomeCode(record.outcome),
    outcomeDesc: record.outcome,
    purposeOfEvent: purposes,
    agent: [...systems(record, interaction), ...people(record, purposes)],
    source: {
      observer: { display: ADAPTER },
      type: [{ system: `${HL7}/security-source-type`, code: '4' }],
    },
    entity: entitiesOf(record, interaction, pattern === 'Query'),
  };
}

/**
 * BALP's patterns describe successes that give data, so not HEAD. A write claims none: it is recorded before it is made,
 * and its record does not tell whether it created anything.
 */
function patternOf(record: AuditRecord, interaction: Interaction): 'Query' | 'Read' | undefined {
  if (outcomeCode(record.outcome) !== '0' || record.outcome === 'headers-only') return undefined;
  if (interaction === 'search') return 'Query';
  return interaction === 'read' && targetsOfRead(record).length === 1 ? 'Read' : undefined;
}

function outcomeCode(outcome: Outcome): AuditEvent['outcome'] {
  if (!isFailureKind(outcome)) return '0';
  return FAILURES[outcome][0] < 500 ? '4' : '8';
}

function systems(
  { client, address, context }: AuditRecord,
  interaction: Interaction,
): AuditEventAgent[] {
  // In BALP a query flows from the client, but a read's resource flows to it.
  const isRead = interaction === 'read';
  return [
    {
      type: concept(DICOM, isRead ? DESTINATION_ROLE : SOURCE_ROLE),
      who:
        client === undefined
          ? { display: 'Unauthenticated client' }
          : { identifier: { value: client } },
      requestor: context === undefined,
      // Scheduled runs and commands have no address.
      network: address === undefined ? { address: ADAPTER, type: '1' } : { address, type: '2' },
    },
    {
      type: concept(DICOM, isRead ? SOURCE_ROLE : DESTINATION_ROLE),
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

function concept(system: string, code: string, display?: string): CodeableConcept {
  return { coding: [{ system, code, display }] };
}
