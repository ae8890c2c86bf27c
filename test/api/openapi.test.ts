import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { FAILURES } from '../../src/failures/failure.js';
import { STATE_OF_REASON } from '../../src/mapping/medicines/medicine-state.js';
import { BUILDABLE } from '../../src/profiles/build.js';
import { RESULT_PARAMETERS, SEARCH_PARAMETERS } from '../../src/search/parameters/parameters.js';
import { INPUTS } from '../profiles/inputs.js';
import { asClient, client, NO_USER, PATIENTS, startAdapter } from '../support/adapter.js';
import { settled } from '../support/bulk.js';
import { startIssuer } from '../support/issuer.js';

const TROUBLED = ['failing', 'rejected', 'slow'];
const FORM = 'application/x-www-form-urlencoded';
const ajv = addFormats(new Ajv2020({ allowUnionTypes: true, strictRequired: true }));
let adapter, document, operations;

beforeAll(async () => {
  const { jwt } = await startIssuer();
  adapter = await startAdapter({
    settings: {
      jwt,
      operations: { viewer: true },
      kanta: { circuit: { failures: 1000 }, medicationList: { enabled: true } },
    },
  });
  document = (await adapter.get('/openapi.json', { Authorization: undefined })).body;
  for (const [name, schema] of Object.entries(document.components.schemas))
    ajv.addSchema(forAjv(schema), name);
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      parameters: operation.parameters.map(resolved),
      method: method.toUpperCase(),
      path,
    })),
  );
});

const forAjv = (schema) =>
  JSON.parse(JSON.stringify(schema).replaceAll('#/components/schemas/', ''));
const resolved = (part) =>
  part?.$ref
    ? part.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], document)
    : part;
const named = (id) => operations.find(({ operationId }) => operationId === id);
const examplesOf = ({ example, examples = {} }) =>
  example === undefined
    ? Object.entries(examples).map(([name, { value }]) => [name, value])
    : [['example', example]];
const faultsOf = (schema, value) => (ajv.validate(forAjv(schema), value) ? [] : ajv.errors);

function expectDocumented(id, { status, headers, text, body }, expectedStatus = status) {
  const response = resolved(named(id).responses[status]);
  expect({ id, status, isListed: !!response }).toEqual({
    id,
    status: expectedStatus,
    isListed: true,
  });
  for (const [name, header] of Object.entries(response.headers)) {
    const { required, schema } = resolved(header);
    const value = headers[name.toLowerCase()];
    if (value === undefined && !required) continue;
    const faults = faultsOf(schema, schema.type === 'integer' ? Number(value) : value);
    expect({ id, name, faults }).toEqual({ id, name, faults: [] });
  }
  if (!response.content) return expect(text).toBe('');
  const type = headers['content-type'].split(';')[0];
  expect(Object.keys(response.content)).toContain(type);
  const faults = faultsOf(response.content[type].schema, body ?? text);
  expect({ id, faults }).toEqual({ id, faults: [] });
}

/** An operation's requests, made of nothing but its examples and `given` parameters. */
function exampleRequests({ method, path, parameters, requestBody }, given = {}) {
  const bodies = Object.entries(requestBody?.content ?? {}).flatMap(([type, media]) =>
    examplesOf(media).map(([name, value]) => ({ type, name, value })),
  );
  return (requestBody ? bodies : [{}]).map(({ type, name: bodyName, value }) => {
    const headers = { ...NO_USER, 'Content-Type': type };
    const query = new URLSearchParams();
    let url = path;
    for (const { name, in: place, example, examples } of parameters) {
      const text = example ?? examples?.[bodyName].value ?? given[name];
      if (text === undefined) continue;
      if (place === 'path') url = url.replace(`{${name}}`, text);
      else if (place === 'query') query.set(name, text);
      else headers[name] = text;
    }
    const body = type === FORM ? String(new URLSearchParams(value)) : value;
    return { method, url: query.size > 0 ? `${url}?${query}` : url, body, headers };
  });
}

function send(service, id, { url, body, headers, given } = {}) {
  const [request] = exampleRequests(named(id), { id: 'none', exportId: 'none', ...given });
  return service.call(request.method, url ?? request.url, body ?? request.body, {
    ...request.headers,
    ...headers,
  });
}

describe('the document', () => {
  test('has the routes of the server, each with its access rule', () => {
    const securityOf = ({ allow }) =>
      ({
        anyone: [],
        'any-client': [{ bearer: [] }],
        operator: [{}, { bearer: ['operations'] }, { basic: ['operations'] }],
      })[allow] ?? [{ bearer: [allow] }];
    const served = adapter.server.routes
      .filter(({ method }) => method !== 'HEAD')
      .map(({ method, url, access }) => [
        `${method} ${url.replace(/:(\w+)/g, '{$1}')}`,
        securityOf(access),
      ]);
    const told = operations.map(({ method, path, security }) => [`${method} ${path}`, security]);
    expect(Object.fromEntries(told)).toEqual(Object.fromEntries(served));
  });

  test('has no dangling reference, unexpanded shorthand or undeclared path parameter', () => {
    const text = JSON.stringify(document);
    for (const [, $ref] of text.matchAll(/"\$ref":"(.+?)"/g))
      expect([$ref, resolved({ $ref })]).toEqual([$ref, expect.any(Object)]);
    expect(text).not.toContain('"x-');
    for (const { path, parameters } of operations) {
      const declared = parameters
        .filter((each) => each.in === 'path')
        .map(({ name }) => `{${name}}`);
      expect(declared).toEqual(path.match(/{\w+}/g) ?? []);
    }
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  });

  test("lists the code's own search parameters, reasons, profiles and error statuses", () => {
    const { schemas, responses } = document.components;
    const names = [...SEARCH_PARAMETERS.map(({ name }) => name), ...Object.keys(RESULT_PARAMETERS)];
    expect(named('search').parameters.map(({ name }) => name)).toEqual(
      expect.arrayContaining(names),
    );
    expect(Object.keys(schemas.SearchForm.properties)).toEqual(names);
    const { state, reason } = schemas.MedicineRow.properties;
    expect(new Set(reason.enum)).toEqual(new Set(Object.keys(STATE_OF_REASON)));
    expect(new Set(state.enum)).toEqual(new Set(Object.values(STATE_OF_REASON)));
    expect(named('build').parameters[0].schema.enum).toEqual(BUILDABLE);
    for (const [status] of Object.values(FAILURES))
      expect(responses).toHaveProperty(`Problem${status}`);
  });

  test('names the public URL and the headers that the operator has declared', async () => {
    const layout = readFileSync('mappings/request.yaml', 'utf8')
      .replace('reason: $reason', 'reason: $reason\n  consent: $consent')
      .replace(
        'contextFields: []',
        'contextFields: [{ name: consent, header: X-Consent, required: true }]',
      );
    const { get } = await startAdapter({
      files: { 'own/request.yaml': layout },
      settings: { mappings: { dir: 'own' }, server: { publicUrl: 'https://ehr.example/kanta/' } },
    });
    const { servers, paths, components } = (await get('/openapi.json')).body;
    expect(servers).toEqual([{ url: 'https://ehr.example/kanta' }]);
    expect(components.parameters['X-Consent']).toMatchObject({ in: 'header', required: true });
    expect(paths['/v1/prescriptions/search'].post.parameters).toContainEqual({
      $ref: '#/components/parameters/X-Consent',
    });
  });

  test('refuses a summary with a field too many or too few, however deep', async () => {
    const { body } = await adapter.summary(PATIENTS.everyday);
    const [dose] = body.prescriptions[0].dosage.doses;
    expect(ajv.validate('Prescriptions', body)).toBe(true);
    dose.amount.surprise = 1;
    expect(ajv.validate('Prescriptions', body)).toBe(false);
    delete dose.amount;
    expect(ajv.validate('Prescriptions', body)).toBe(false);
  });
});

describe('examples', () => {
  test('match their schemas', () => {
    const holders = operations.flatMap(({ parameters, requestBody, responses }) => [
      ...parameters,
      ...[requestBody, ...Object.values(responses)].flatMap((part) =>
        Object.values(resolved(part)?.content ?? {}),
      ),
    ]);
    const checked = [...new Set(holders)].flatMap((holder) =>
      examplesOf(holder).map(([, value]) => ({ value, faults: faultsOf(holder.schema, value) })),
    );
    expect(checked.length).toBeGreaterThan(50);
    expect(checked.filter(({ faults }) => faults.length > 0)).toEqual([]);
  });

  test('succeed on every route, with answers as documented', async () => {
    const given = {};
    const last = ['cancelExport', 'deleteList'].map(named);
    for (const operation of [...operations.filter((each) => !last.includes(each)), ...last]) {
      const { operationId: id } = operation;
      const requests = exampleRequests(operation, given);
      expect(requests).not.toEqual([]);
      for (const { method, url, body, headers } of requests) {
        const answer = await adapter.call(method, url, body, headers);
        expect([id, answer.status < 300 || answer.text]).toEqual([id, true]);
        expectDocumented(id, answer);
        if (id === 'startRun') given.id = (await adapter.finished(answer.headers.location)).id;
        if (id === 'kickOff') {
          given.exportId = answer.headers['content-location'].split('/').at(-1);
          await settled(adapter, answer.headers['content-location']);
        }
        if (id === 'searchAuditLog') given._page = answer.body.link[0].url.split('_page=')[1];
      }
    }
  });
});

describe('real answers match the document', () => {
  const answering = Object.entries(PATIENTS).filter(([name]) => !TROUBLED.includes(name));
  const searches = (patient) => ({
    searchPrescriptions: { body: { patients: [patient] } },
    searchMedications: { body: { patients: [patient] } },
    search: { url: `/fhir/MedicationRequest?patient.identifier=${patient}&_count=2` },
    searchByForm: { body: `patient.identifier=${patient}` },
    getPrescriptionsMetadata: {
      body: {
        resourceType: 'Parameters',
        parameter: [{ name: 'patientIdentifier', valueIdentifier: { value: patient } }],
      },
    },
  });

  test.each(Object.entries(PATIENTS))('for the test patient %s', async (name, patient) => {
    const status = { failing: 502, rejected: 422 }[name] ?? 200;
    for (const [id, request] of Object.entries(searches(patient))) {
      const answer = await send(adapter, id, request);
      expectDocumented(id, answer, status);
      if (name === 'slow') continue;
      for (const prescription of answer.body.prescriptions ?? [])
        expectDocumented(
          'read',
          await adapter.get(`/fhir/MedicationRequest/${prescription.id}`),
          200,
        );
    }
  });

  test('for the medication lists of the test patients', async () => {
    for (const [name, patient] of Object.entries(PATIENTS).filter(([name]) => name !== 'slow'))
      for (const select of ['current', 'discontinued']) {
        const answer = await send(adapter, 'searchMedicationList', { body: { patient, select } });
        expectDocumented(
          'searchMedicationList',
          answer,
          TROUBLED.includes(name) ? answer.status : 200,
        );
      }
  });

  test('when unchanged, incomplete or stale', async () => {
    for (const id of ['search', 'read']) {
      const headers = { 'If-None-Match': (await send(adapter, id)).headers.etag };
      expectDocumented(id, await send(adapter, id, { headers }), 304);
    }
    for (const fault of ['short', 'stranger', 'untold-patient', 'outcome-entry', 'error-500']) {
      for (const [id, request] of Object.entries(searches(PATIENTS.everyday))) {
        adapter.sandbox.fail(fault, 1);
        const headers = { 'Cache-Control': 'max-age=0, stale-if-error=600' };
        expectDocumented(id, await send(adapter, id, { ...request, headers }), 200);
      }
    }
  });

  test('for a list with changes and a failing patient', async () => {
    const patients = [...answering.map(([, code]) => code), PATIENTS.failing];
    expectDocumented('putList', await send(adapter, 'putList', { body: { patients } }), 201);
    await adapter.runList('ward-7');
    adapter.sandbox.change(PATIENTS.noPrescriptions, 'prescribe');
    expect((await adapter.runList('ward-7')).state).toBe('partial');
    for (const id of ['getLists', 'getList', 'getRuns', 'getChanges', 'exportList'])
      expectDocumented(id, await send(adapter, id), 200);
    expect((await send(adapter, 'getChanges')).body.changes).not.toEqual([]);
    expectDocumented('deleteList', await send(adapter, 'deleteList'), 204);
  });

  test('for refusals on every route', async () => {
    const limits = { bodyKilobytes: 1, listMegabytes: 1 };
    const clients = [
      client('ehr'),
      client('operator', ['operations']),
      { ...client('hasty'), requestsPerSecond: 1 },
    ];
    const operatorPages = { statusOpenTo: 'nobody', metricsOpenTo: 'nobody' };
    const strict = await startAdapter({ settings: { limits, clients, operations: operatorPages } });
    const slips = [
      { headers: { Authorization: undefined } },
      { headers: asClient('operator') },
      { headers: asClient('hasty') },
      { headers: NO_USER },
      { headers: { 'X-Kanta-Organization': '1.2.246.10.99999999.77' } },
    ];
    const bodySlips = [
      { body: '[]' },
      { body: 'x'.repeat(2000) },
      { headers: { 'Content-Type': 'image/png' } },
    ];
    const seen = new Set();
    for (const { operationId: id, requestBody } of operations) {
      for (const slip of requestBody ? [...slips, ...bodySlips] : slips) {
        const answer = await send(strict, id, slip);
        expectDocumented(id, answer);
        seen.add(answer.status);
      }
    }
    expect([...seen]).toEqual(expect.arrayContaining([400, 401, 403, 404, 413, 415, 429]));
  });

  test('for a conflict, an expired cursor and a missing signing key', async () => {
    await send(adapter, 'putList');
    expectDocumented('exportList', await send(adapter, 'exportList'), 409);
    const given = { after: (await send(adapter, 'getChanges')).body.next };
    await send(adapter, 'deleteList');
    await send(adapter, 'putList');
    expectDocumented('getChanges', await send(adapter, 'getChanges', { given }), 410);
    const profile = 'disclosure-provenance';
    expectDocumented('build', await adapter.post(`/v1/build/${profile}`, INPUTS[profile]), 501);
  });

  test('when Kanta hangs, and then the database fails', async () => {
    const failing = await startAdapter({ settings: { kanta: { timeoutMs: 100 } } });
    failing.sandbox.fail('hang', Infinity);
    for (const id of ['search', 'searchPrescriptions'])
      expectDocumented(id, await send(failing, id), 504);
    await failing.storage.db.schema.dropTable('audit_entries').execute();
    for (const id of ['search', 'searchPrescriptions', 'putList', 'searchAuditLog', 'ready'])
      expectDocumented(id, await send(failing, id), 503);
  });
});

test("docs/api.md has the code's search parameters and the document's routes", () => {
  const page = readFileSync('docs/api.md', 'utf8');
  const section = page.split('\n## ').find((each) => each.startsWith('FHIR search'));
  const rows = [...section.matchAll(/^\| `(.+?)` +\| (.+?) +\|$/gm)].map(([, ...cells]) => cells);
  expect(rows.map(([name, text]) => [name, text.replaceAll('`', '')])).toEqual([
    ...SEARCH_PARAMETERS.map(({ name, documentation }) => [name, documentation]),
    ...Object.entries(RESULT_PARAMETERS),
  ]);
  for (const { path } of operations.filter(({ path }) => path !== '/docs/{file}'))
    expect(page).toContain(`${path}\``);
});
