// What IHE's Basic Audit Log Patterns demand of an event that claims Query, PatientQuery, Read or
// PatientRead. It shares no constant with the source, so a wrong code there shows here.

const HL7 = 'http://terminology.hl7.org/CodeSystem';
const DICOM = 'http://dicom.nema.org/resources/ontology/DCM';
const BALP = 'https://profiles.ihe.net/ITI/BALP';
export const PROFILE_PREFIX = `${BALP}/StructureDefinition/IHE.BasicAudit.`;

const is = (coding, system, ...codes) => coding?.system === system && codes.includes(coding.code);
const hasRole = ({ role }, ...codes) => is(role, `${HL7}/object-role`, ...codes);
const exactlyOne = (items, holds) => items.length === 1 && holds(items[0]);
const atMostOne = (items, holds) => items.length === 0 || exactlyOne(items, holds);

// Agents and entities are told apart by their type and by nothing else. Other types are free.
const agents = ({ agent }, system, code) =>
  agent.filter(({ type }) => type?.coding?.some((coding) => is(coding, system, code)));
const entities = ({ entity = [] }, code, system = `${HL7}/audit-entity-type`) =>
  entity.filter(({ type }) => is(type, system, code));
const interactions = ({ subtype = [] }, ...codes) =>
  subtype.filter((coding) => is(coding, 'http://hl7.org/fhir/restful-interaction', ...codes));

const isOnNetwork = ({ who, network, media }) => who && network && !media;
const isAdapter = ({ who }) => who?.display === 'kanta-adapter';
const ends = (client, server) => ({
  client: (event) =>
    exactlyOne(agents(event, DICOM, client), (agent) => isOnNetwork(agent) && !isAdapter(agent)),
  server: (event) =>
    exactlyOne(agents(event, DICOM, server), (agent) => isOnNetwork(agent) && isAdapter(agent)),
});

const COMMON = {
  rest: ({ type }) => is(type, `${HL7}/audit-event-type`, 'rest'),
  success: ({ outcome }) => outcome === '0',
  user: (event) =>
    atMostOne(
      agents(event, `${HL7}/v3-ParticipationType`, 'IRCP'),
      ({ who, requestor, network, media }) => who && requestor === true && !network && !media,
    ),
  transaction: (event) =>
    atMostOne(
      entities(event, 'XrequestId', `${BALP}/CodeSystem/BasicAuditEntityType`),
      ({ what }) => what?.identifier?.value,
    ),
};

const QUERY = {
  ...COMMON,
  ...ends('110153', '110152'),
  interaction: (event) =>
    event.action === 'E' &&
    interactions(event, 'search', 'search-type', 'search-system').length === 1,
  query: (event) =>
    exactlyOne(
      entities(event, '2'),
      (entity) =>
        hasRole(entity, '24') &&
        entity.query &&
        !(entity.what ?? entity.lifecycle ?? entity.detail),
    ),
};

const READ = {
  ...COMMON,
  ...ends('110152', '110153'),
  interaction: (event) => event.action === 'R' && interactions(event, 'read', 'vread').length === 1,
  data: (event) =>
    exactlyOne(
      entities(event, '2'),
      (entity) => entity.what && (!entity.role || hasRole(entity, '3', '4', '20')),
    ),
};

const patient = (event) =>
  exactlyOne(
    entities(event, '1'),
    (entity) => hasRole(entity, '1') && entity.what?.type === 'Patient',
  );

const RULES = {
  Query: QUERY,
  PatientQuery: { ...QUERY, patient },
  Read: READ,
  PatientRead: { ...READ, patient },
};

/** The names of the rules that the event breaks, in the profiles that it claims. */
export function brokenRules(event): string[] {
  return (event.meta?.profile ?? []).flatMap((url) =>
    Object.entries(RULES[url.replace(PROFILE_PREFIX, '')] ?? { 'known profile': () => false })
      .filter(([, holds]) => !holds(event))
      .map(([name]) => name),
  );
}
