import { beforeAll, expect, test } from '@jest/globals';
import { matchesOf, PATIENTS, startAdapter } from '../support/adapter.js';

const PATIENT = `patient.identifier=${PATIENTS.everyday}`;
const parameters = (...parameter) => ({ resourceType: 'Parameters', parameter });
const patientOf = (value) => ({ name: 'patientIdentifier', valueIdentifier: { value } });
let adapter, rest, prescription, medicineId;

beforeAll(async () => {
  adapter = await startAdapter({ settings: { kanta: { medicationList: { enabled: true } } } });
  await adapter.putList('ward', { patients: [PATIENTS.everyday] });
  await adapter.runList('ward');
  [prescription] = matchesOf((await adapter.search(PATIENT)).body);
  [{ medicineId }] = (await adapter.summary(PATIENTS.everyday)).body.prescriptions;
  [rest] = (await adapter.get('/fhir/metadata')).body.rest;
});

/** What a client knows beforehand. A declaration that has nothing here fails the walk. */
const examples = () => ({
  MedicationRequest: {
    id: prescription.id,
    base: PATIENT,
    values: {
      'patient.identifier': PATIENTS.everyday,
      identifier: prescription.identifier[0].value,
      _id: prescription.id,
      status: prescription.status,
      intent: 'order',
      authoredon: 'gt2000',
      code: 'C09AA05',
      _count: '1',
      _sort: '-code',
      _summary: 'true',
      _elements: 'note',
      _include: '*',
      _total: 'accurate',
      _format: 'json',
      _pretty: 'true',
    },
    inputs: {
      validate: prescription,
      'get-prescriptions-metadata': parameters(patientOf(PATIENTS.everyday)),
      'get-medicationlist': parameters(patientOf(PATIENTS.everyday)),
      'get-discontinued-medications': parameters(patientOf(PATIENTS.discontinued)),
      'get-history-medications': parameters(patientOf(PATIENTS.everyday), {
        name: 'medicineId',
        valueIdentifier: { value: medicineId.id },
      }),
    },
  },
  Group: {
    id: 'ward',
    base: '',
    values: { _id: 'ward', identifier: 'ward' },
    inputs: { export: parameters() },
  },
  StructureDefinition: { id: 'MetaDataMedicationRequest' },
  OperationDefinition: { id: 'get-prescriptions-metadata' },
});

/** The levels of the operations that HL7 defines. Ours are read from the server. */
const PUBLISHED = {
  'http://hl7.org/fhir/OperationDefinition/Resource-validate': { code: 'validate', type: true },
  'http://hl7.org/fhir/uv/bulkdata/OperationDefinition/group-export': {
    code: 'export',
    type: false,
  },
};

test('all that the CapabilityStatement declares can be called', async () => {
  const failed = [];
  let calls = 0;
  const call = async (method, path, body, headers, expected = /^20[02]$/) => {
    const answer = await adapter.call(
      method,
      path.startsWith('http') ? path : `/fhir/${path}`,
      body,
      headers,
    );
    calls += 1;
    if (!expected.test(answer.status) || answer.body?.total === 0)
      failed.push(`${method} ${path}: ${answer.status}`);
    return answer;
  };

  expect(Object.keys(rest)).toEqual(['mode', 'security', 'resource']);
  for (const {
    type,
    profile,
    interaction,
    conditionalRead,
    searchParam = [],
    searchInclude = [],
    operation = [],
    ...unwalked
  } of rest.resource) {
    expect({ ...unwalked, documentation: undefined }).toEqual({});
    const { id, base, values, inputs } = examples()[type];
    const paths = { read: `${type}/${id}`, 'search-type': `${type}?${base}` };
    for (const { code } of interaction) await call('GET', paths[code]);
    if (interaction.some(({ code }) => code === 'search-type'))
      await call('POST', `${type}/_search`, base, {
        'Content-Type': 'application/x-www-form-urlencoded',
      });
    if (profile)
      expect((await call('GET', `StructureDefinition/${profile.split('/').at(-1)}`)).body.url).toBe(
        profile,
      );
    if (conditionalRead) {
      const { etag } = (await call('GET', paths.read)).headers;
      await call('GET', paths.read, undefined, { 'If-None-Match': etag }, /304/);
    }
    for (const { name } of searchParam)
      await call('GET', `${type}?${base}&${name}=${values[name]}`);
    for (const include of searchInclude) await call('GET', `${type}?${base}&_include=${include}`);
    for (const { name, definition } of operation) {
      const defined = PUBLISHED[definition] ?? (await call('GET', definition)).body;
      expect([defined.code, defined.url ?? definition]).toEqual([name, definition]);
      await call('POST', `${defined.type ? type : paths.read}/$${name}`, inputs[name]);
    }
  }
  expect([failed, calls > 30]).toEqual([[], true]);
});

test("the operation's definition has the parameters that the operation takes", async () => {
  const { parameter } = (await adapter.get('/fhir/OperationDefinition/get-prescriptions-metadata'))
    .body;
  const { text } = await adapter.post(
    '/fhir/MedicationRequest/$get-prescriptions-metadata',
    parameters({ name: 'unknown' }),
  );
  const taken = parameter.filter(({ use }) => use === 'in');
  expect(text).toContain(`(known: ${taken.map(({ name }) => name).join(', ')})`);
  expect(taken[0]).toMatchObject({ name: 'patientIdentifier', type: 'Identifier', max: '20' });
  expect((await adapter.get('/fhir/OperationDefinition/other')).status).toBe(404);
});
