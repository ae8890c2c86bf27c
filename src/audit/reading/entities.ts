import type { AuditEventEntity, Coding, Reference } from 'fhir/r4.js';
import { IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import type { AuditRecord } from '../entry.js';
import { type Interaction, listNameOf } from './interaction.js';
import { BALP, HL7 } from './systems.js';

const entityType = (code: string): Coding => ({ system: `${HL7}/audit-entity-type`, code });
const PERSON = entityType('1');
const SYSTEM_OBJECT = entityType('2');
const OTHER = entityType('4');
const TRANSACTION = { system: `${BALP}/CodeSystem/BasicAuditEntityType`, code: 'XrequestId' };

const objectRole = (code: string): Coding => ({ system: `${HL7}/object-role`, code });
const PATIENT = objectRole('1');
const DOMAIN_RESOURCE = objectRole('4');
const QUERY = objectRole('24');

/**
 * BALP tells entities apart by type, and allows one system object: what was read in a read, and
 * otherwise the query. Programs may read them by position, so a new one goes last.
 */
export function entitiesOf(
  record: AuditRecord,
  interaction: Interaction,
  claimsQueryProfile: boolean,
): AuditEventEntity[] {
  const { action, patient, query, context, source, requestId, kantaRequestIds = [] } = record;
  const isRead = interaction === 'read';
  const identifier = { system: IDENTITY_CODE_SYSTEM, value: patient };
  const detail = [
    { type: 'source', valueString: source },
    ...kantaRequestIds.map((id) => ({ type: 'kantaRequestId', valueString: id })),
  ];
  return [
    ...(patient === undefined
      ? []
      : [{ what: { type: 'Patient', identifier }, type: PERSON, role: PATIENT }]),
    {
      type: isRead ? OTHER : SYSTEM_OBJECT,
      role: QUERY,
      description: action,
      query: Buffer.from(JSON.stringify({ action, query, context })).toString('base64'),
      // Programs look for it here too, so it goes only where the profile forbids it.
      detail: claimsQueryProfile ? undefined : detail,
    },
    { what: { identifier: { value: requestId } }, type: TRANSACTION, detail },
    ...(isRead
      ? targetsOfRead(record).map((what) => ({ what, type: SYSTEM_OBJECT, role: DOMAIN_RESOURCE }))
      : (record.references ?? []).map(resultEntity)),
  ];
}

/** The prescription or the list. A refused read has neither. */
export function targetsOfRead(record: AuditRecord): Reference[] {
  const list = listNameOf(record);
  return [
    ...(record.references ?? []).map((reference) => ({ reference })),
    ...(list === undefined ? [] : [{ identifier: { value: list } }]),
  ];
}

function resultEntity(reference: string): AuditEventEntity {
  const [code] = reference.split('/');
  const type = { system: 'http://hl7.org/fhir/resource-types', code };
  return { what: { reference }, type, role: DOMAIN_RESOURCE };
}
