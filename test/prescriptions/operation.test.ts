import { expect, test } from '@jest/globals';
import { PrescriptionsService } from '../../src/prescriptions/prescriptions.service.js';
import { patientsQuery } from '../../src/prescriptions/query.js';
import { loadRequestLayout } from '../../src/settings/request-layout.js';
import { client, ORGANIZATION, PATIENTS, startAdapter } from '../support/adapter.js';

const patient = PATIENTS.everyday;
const user = { userId: '999900', userName: 'Testi Hoitaja', authMethod: '1', reason: '1' };
const values = { ...user, organizationId: ORGANIZATION.id, organizationName: ORGANIZATION.name };
const caller = {
  client: client('ehr'),
  origin: { requestId: 'x' },
  context: { client: 'ehr', values },
};
const view = {
  action: 'operation',
  key: 'operation',
  render: ({ resources }) => ({ body: Buffer.from('other'), etag: '', shown: resources }),
};

/** An adapter with a second operation, which takes no document ids and shows the given `documents`. */
async function withSecondOperation(documents) {
  const adapter = await startAdapter();
  const layout = loadRequestLayout();
  layout.parameters = layout.parameters.filter(({ role }) => role !== 'document');
  const operation = {
    name: 'second',
    baseUrl: adapter.sandbox.baseUrl,
    layout,
    map: () => ({
      resources: documents.map((each) => ({ ...each, patient, json: Buffer.of(), issues: [] })),
      ...{ issues: [], repairs: [], unknowns: [], isComplete: true, needsSingleQueries: false },
    }),
    referenceTo: ({ type, id }) => `${type}/${id}`,
    versionOf: ({ id, set }) => set && { id, set, digest: id, authoredOn: '2000', matches: {} },
  };
  const request = { operation, query: patientsQuery(layout, [patient]) };
  const service = adapter.server.app.get(PrescriptionsService);
  const ask = async () =>
    (await service.disclose({ ...caller, preferences: {} }, request, view)).source;
  const search = async () => (await adapter.summary(patient)).headers['cache-status'];
  return { adapter, ask, search };
}

test("a second operation has its own cache entries, and its resources' types are audited", async () => {
  const { adapter, ask, search } = await withSecondOperation([{ type: 'List', id: '1' }]);
  await search();
  expect([await ask(), await ask(), await search()]).toEqual([
    'kanta',
    'cache',
    'kanta-adapter; hit',
  ]);
  expect(adapter.sandbox.callCount).toBe(2);
  const { entry } = (await adapter.post('/v1/audit/search', { patient })).body;
  expect(entry[1].resource.entity.at(-1).what).toEqual({ reference: 'List/1' });
});

test('an answer outdates that of another operation only by another version', async () => {
  const documents = [];
  const { adapter, ask, search } = await withSecondOperation(documents);
  const [{ id, setId }] = (await adapter.summary(patient)).body.prescriptions;
  documents.push({ type: 'MedicationRequest', id, set: setId });
  expect([await ask(), await search()]).toEqual(['kanta', 'kanta-adapter; hit']);

  adapter.sandbox.change(patient, 'correct', setId);
  await adapter.summary(patient, { 'Cache-Control': 'no-cache' });
  expect(await ask()).toBe('kanta');
});
