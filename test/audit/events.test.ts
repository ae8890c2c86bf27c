import { afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { isError } from '../../src/fhir/outcome.js';
import { loadValidator } from '../../src/fhir/validation/index.js';
import { FORMAT_VERSION } from '../../src/storage/migrations.js';
import { ORGANIZATION, PATIENTS, startAdapter } from '../support/adapter.js';
import { describeOnBothDatabases, restoreFormat } from '../support/databases.js';
import { recordsOf, writerOn } from '../support/records.js';
import { brokenRules, PROFILE_PREFIX } from './balp-rules.js';

const validator = loadValidator(['profiles']);
const patient = PATIENTS.everyday;

const exported = async ({ post }) =>
  (await post('/v1/audit/export', {})).text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const claimOf = ({ meta }) => meta?.profile.join().replace(PROFILE_PREFIX, '');
const kindOf = (event) => [event.subtype[0].code, event.action, claimOf(event)];
const withRole = ({ entity }, code) => entity.filter(({ role }) => role?.code === code);
const queryOf = (event) => withRole(event, '24')[0];
const transactionOf = ({ entity }) => entity.find(({ type }) => type.code === 'XrequestId');

/** The record, from the places that docs/security.md names. */
function recordIn(event) {
  const [{ who, network }] = event.agent;
  const { what, detail } = transactionOf(event);
  const details = (name) =>
    detail.filter(({ type }) => type === name).map(({ valueString }) => valueString);
  return {
    ...JSON.parse(Buffer.from(queryOf(event).query, 'base64').toString()),
    seq: Number(event.id),
    at: Date.parse(event.recorded),
    outcome: event.outcomeDesc,
    client: who.identifier?.value,
    address: network.type === '2' ? network.address : undefined,
    patient: withRole(event, '1')[0]?.what.identifier.value,
    requestId: what.identifier.value,
    source: details('source')[0],
    kantaRequestIds: details('kantaRequestId'),
    references: withRole(event, '4').flatMap((entity) => entity.what.reference ?? []),
  };
}

/** Every event is valid R4, conforms to what it claims, and holds all of its record. */
async function expectTrueToRecords(events, storage) {
  const records = new Map((await recordsOf(storage)).map((record) => [record.seq, record]));
  for (const event of events) {
    const faults = [...brokenRules(event), ...validator.validate(event).filter(isError)];
    expect({ event, faults }).toEqual({ event, faults: [] });
    const { references = [], kantaRequestIds = [], ...record } = records.get(Number(event.id));
    expect(recordIn(event)).toEqual({
      ...record,
      references,
      kantaRequestIds,
      prescriptions: undefined,
    });
    expect(queryOf(event).description).toBe(record.action);
  }
}

describe('the AuditEvents of real requests', () => {
  let adapter;
  let events;
  let prescription;
  const eventsOf = (action) => events.filter((event) => queryOf(event).description === action);

  beforeAll(async () => {
    adapter = await startAdapter();
    [prescription] = (await adapter.summary(patient)).body.prescriptions;
    await adapter.summary(PATIENTS.failing);
    await adapter.get(`/fhir/MedicationRequest/${prescription.id}`);
    await adapter.get('/fhir/MedicationRequest/1.2.246.10.99999999.93.1');
    await adapter.search(`patient.identifier=${PATIENTS.noPrescriptions}`);
    await adapter.search('_id=1.2.246.10.99999999.93.1');
    await adapter.putList('ward', { patients: [patient] });
    await adapter.runList('ward');
    for (const path of ['', '/changes', '/export']) await adapter.get(`/v1/sync/lists/ward${path}`);
    await adapter.call('DELETE', '/v1/sync/lists/ward');
    await adapter.get('/v1/sync/lists/ward');
    await adapter.post('/v1/audit/search', { patient });
    events = await exported(adapter);
  });

  test('conform to what they claim, and lose no fact', () =>
    expectTrueToRecords(events, adapter.storage));

  test.each([
    ['summary', ['search', 'E', 'PatientQuery'], ['search', 'E', undefined]],
    ['search', ['search', 'E', 'PatientQuery'], ['search', 'E', 'Query']],
    ['read', ['read', 'R', 'PatientRead'], ['read', 'R', undefined]],
    ['list-read', ['read', 'R', 'Read'], ['read', 'R', undefined]],
    ['sync-export', ['search', 'E', 'Query'], ['search', 'E', 'PatientQuery']],
  ])('tell what each %s was', (action, ...kinds) => {
    expect(eventsOf(action).map(kindOf)).toEqual(kinds);
  });

  test('name what was read, and type the results of a search by their resource', () => {
    const targetOf = (action) => withRole(eventsOf(action)[0], '4')[0];
    expect(targetOf('read').what).toEqual({ reference: `MedicationRequest/${prescription.id}` });
    expect(targetOf('list-read').what).toEqual({ identifier: { value: 'ward' } });
    expect(targetOf('summary').type).toEqual({
      system: 'http://hl7.org/fhir/resource-types',
      code: 'MedicationRequest',
    });
  });

  test("repeat the source and Kanta's request ids on the query, where no profile forbids it", () => {
    for (const event of [eventsOf('summary')[1], eventsOf('read')[0], eventsOf('list-write')[0]])
      expect(queryOf(event).detail).toEqual(transactionOf(event).detail);
  });

  test.each([
    ['summary', 'query', (event) => (queryOf(event).detail = transactionOf(event).detail)],
    ['summary', 'query', (event) => (event.entity.at(-1).type = queryOf(event).type)],
    ['summary', 'query', (event) => delete queryOf(event).query],
    ['summary', 'patient', (event) => event.entity.shift()],
    ['summary', 'success', (event) => (event.outcome = '4')],
    ['summary', 'rest', (event) => (event.type.code = 'object')],
    ['summary', 'client', (event) => delete event.agent[0].network],
    ['summary', 'server', (event) => event.agent.push(event.agent[1])],
    ['summary', 'user', (event) => (event.agent[2].requestor = false)],
    ['summary', 'transaction', (event) => delete transactionOf(event).what],
    ['summary', 'known profile', (event) => (event.meta.profile = [`${PROFILE_PREFIX}Update`])],
    ['read', 'interaction', (event) => (event.subtype[0].code = 'search')],
    ['read', 'data', (event) => (queryOf(event).type = event.entity.at(-1).type)],
    ['read', 'data', (event) => event.entity.pop()],
  ])('are caught when a %s is made to break the rule "%s" (%#)', (action, rule, spoil) => {
    const event = structuredClone(eventsOf(action)[0]);
    spoil(event);
    expect(brokenRules(event)).toEqual([rule]);
  });
});

describe('the AuditEvents of records of every shape', () => {
  const ACTIONS = {
    'search E': [
      ...['operation', 'search', 'summary', 'medicines', 'audit-read'],
      ...['medication-list', 'discontinued-medications', 'medication-history', 'raw-answer'],
      ...['sync-fetch', 'sync-changes', 'sync-export', 'bulk-download', 'group-read'],
    ],
    'read R': ['read', 'list-read', 'group-read'],
    'operation E': ['bulk-export'],
    'create C': ['sync-run'],
    'update U': ['list-write'],
    'delete D': ['list-delete', 'bulk-cancel'],
  };
  const context = {
    userId: '999900',
    userName: 'Testi Hoitaja',
    authMethod: '1',
    reason: '1',
    unitId: '1.2.246.10.99999999.10.1',
    organizationId: ORGANIZATION.id,
    organizationName: ORGANIZATION.name,
  };
  const SHAPES = [
    {},
    { context, query: { list: 'ward' } },
    { patient, references: [] },
    { references: ['MedicationRequest/1.2.3'], kantaRequestIds: ['ours'] },
    { patient, context, references: ['MedicationRequest/1.2.3'] },
    {
      patient,
      context,
      references: ['MedicationRequest/1.2.3', 'List/1'],
      kantaRequestIds: ['ours', 'theirs'],
    },
  ];
  let adapter;
  let events;

  beforeAll(async () => {
    adapter = await startAdapter();
    const entries = [...new Set(Object.values(ACTIONS).flat())].flatMap((action) =>
      SHAPES.map((shape) => ({ action, client: 'ehr', ...shape })),
    );
    const writer = writerOn(adapter.storage);
    for (const outcome of ['success', 'stale', 'incomplete', 'forbidden', 'kanta-timeout'])
      await writer.record(entries, { requestId: outcome }, 'cache', outcome);
    events = await exported(adapter);
  });

  test('conform to what they claim, and lose no fact', () =>
    expectTrueToRecords(events, adapter.storage));

  test.each(Object.entries(ACTIONS))('show as "%s" the actions %j', (kind, actions) => {
    const ofKind = events.filter(({ subtype, action }) => `${subtype[0].code} ${action}` === kind);
    expect(new Set(ofKind.map((event) => queryOf(event).description))).toEqual(new Set(actions));
  });

  test('claim a profile for every search that was answered, even stale or in part', () => {
    const searches = events.filter(({ subtype }) => subtype[0].code === 'search');
    const unclaimed = searches.filter(({ meta }) => !meta).map(({ outcomeDesc }) => outcomeDesc);
    expect(new Set(unclaimed)).toEqual(new Set(['forbidden', 'kanta-timeout']));
  });

  test('show Groups as read when a list is named, and as searched when none is', () => {
    const groups = events.filter((event) => queryOf(event).description === 'group-read');
    expect(groups.slice(0, 2).map(kindOf)).toEqual([
      ['search', 'E', 'Query'],
      ['read', 'R', 'Read'],
    ]);
  });
});

describeOnBothDatabases('the AuditEvents of what a release stored', (newDatabase) => {
  const realNow = Date.now;
  afterEach(() => jest.restoreAllMocks());

  test.each(Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1))(
    'conform and lose no fact, from format %i',
    async (version) => {
      const url = await newDatabase();
      const dump = await restoreFormat(url, version);
      // Just after it was stored, so that no record is past retention or in the future.
      const shift = Date.parse(`${/\d{4}-\d\d-\d\d/.exec(dump)}T12:10:00Z`) - realNow();
      jest.spyOn(Date, 'now').mockImplementation(() => realNow() + shift);
      const adapter = await startAdapter({ settings: { storage: { url } } });
      const events = await exported(adapter);
      expect(events.map(claimOf)).toEqual([undefined, undefined, 'PatientQuery', 'PatientQuery']);
      await expectTrueToRecords(events, adapter.storage);
    },
  );
});
