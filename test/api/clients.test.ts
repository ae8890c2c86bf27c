// Stock FHIR clients against the real service. Nothing in them is patched.
import { MedplumClient } from '@medplum/core';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Client } from 'fhir-kit-client';
import smart from 'fhirclient';
import { keyOf, matchesOf, PATIENTS, startAdapter, USER } from '../support/adapter.js';
import { startIssuer } from '../support/issuer.js';

const resourceType = 'MedicationRequest';
const searchParams = { 'patient.identifier': PATIENTS.everyday, _count: 3 };
const idsOf = (bundle) => matchesOf(bundle).map(({ id }) => id);
let adapter, issuer, all;

beforeAll(async () => {
  issuer = await startIssuer();
  // fhir-kit-client's discovery leaves a connection open that has sent no request.
  adapter = await startAdapter({ settings: { jwt: issuer.jwt, server: { drainSeconds: 1 } } });
  for (const name of ['ward', 'other'])
    await adapter.putList(name, { patients: [PATIENTS.everyday, PATIENTS.rejected] });
  await adapter.runList('ward');
  all = idsOf((await adapter.search(`patient.identifier=${PATIENTS.everyday}`)).body);
});

describe('@medplum/core', () => {
  let medplum;
  beforeAll(() => {
    medplum = new MedplumClient({
      baseUrl: adapter.url,
      fhirUrlPath: 'fhir',
      accessToken: keyOf('ehr'),
      defaultHeaders: USER,
    });
  });
  const pagesOf = async (...search) => {
    const pages = [];
    for await (const page of medplum.searchResourcePages(...search))
      pages.push(page.map(({ id }) => id));
    return pages;
  };

  test('pages through prescriptions and Groups, and reads', async () => {
    expect(await pagesOf(resourceType, searchParams)).toEqual([all.slice(0, 3), all.slice(3)]);
    expect(await pagesOf('Group', { _count: 1 })).toEqual([['other'], ['ward']]);
    expect((await medplum.readResource(resourceType, all[0])).id).toBe(all[0]);
  });

  test('exports a list, and then what has changed in it', async () => {
    const options = () => ({ pollStatusOnAccepted: true, pollStatusPeriod: 50 });
    const linesOf = async ([{ url }]) =>
      (await (await medplum.download(url)).text())
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    const first = await medplum.bulkExport('Group/ward', resourceType, undefined, options());
    expect((await linesOf(first.output)).map(({ id }) => id).sort()).toEqual(all.toSorted());
    expect((await linesOf(first.error))[0].issue[0].code).toBe('incomplete');

    await adapter.putList('ward', {
      patients: [PATIENTS.everyday, PATIENTS.rejected, PATIENTS.contained],
    });
    await adapter.runList('ward');
    const second = await medplum.bulkExport(
      'Group/ward',
      resourceType,
      first.transactionTime,
      options(),
    );
    expect([(await linesOf(second.output)).length, second.deleted]).toEqual([1, []]);
  });
});

describe('fhirclient', () => {
  const clientWith = (access_token) =>
    smart().client({ serverUrl: `${adapter.url}/fhir`, tokenResponse: { access_token } });

  test('pages with the user in the token, and no header of ours', async () => {
    const { token_endpoint } = await clientWith().request('.well-known/smart-configuration');
    const { access_token } = await (await fetch(token_endpoint, { method: 'POST' })).json();
    const pages = await clientWith(access_token).request(
      `${resourceType}?${new URLSearchParams(searchParams)}`,
      { pageLimit: 0 },
    );
    expect(pages.map(idsOf)).toEqual([all.slice(0, 3), all.slice(3)]);
  });

  test("cannot follow another user's link", async () => {
    const { link } = await clientWith(await issuer.sign()).request(
      `${resourceType}?${new URLSearchParams(searchParams)}`,
    );
    const other = clientWith(await issuer.sign({ sub: '999901' }));
    await expect(other.request(link.at(-1).url)).rejects.toMatchObject({ status: 400 });
  });
});

describe('fhir-kit-client', () => {
  let fhir;
  beforeAll(() => {
    const baseUrl = `${adapter.url}/fhir`;
    fhir = new Client({ baseUrl, bearerToken: keyOf('ehr'), customHeaders: USER });
  });

  test('reads the capabilities', async () => {
    const { rest } = await fhir.capabilityStatement();
    expect(rest[0].resource.map(({ type }) => type)).toContain(resourceType);
  });

  test.each([
    ['GET', {}],
    ['POST', { postSearch: true }],
  ])('searches by %s, and pages both ways', async (_method, options) => {
    const first = await fhir.search({ resourceType, searchParams, options });
    const second = await fhir.nextPage({ bundle: first });
    expect(new Set([...idsOf(first), ...idsOf(second)]).size).toBe(4);
    expect(await fhir.nextPage({ bundle: second })).toBeUndefined();
    expect(idsOf(await fhir.prevPage({ bundle: second }))).toEqual(idsOf(first));
  });

  test('reads what it has found', async () => {
    const [found] = matchesOf(await fhir.search({ resourceType, searchParams }));
    expect(await fhir.read({ resourceType, id: found.id })).toEqual(found);
  });

  test('calls the operation', async () => {
    const parameter = [
      { name: 'patientIdentifier', valueIdentifier: { value: PATIENTS.everyday } },
    ];
    const input = { resourceType: 'Parameters', parameter };
    const bundle = await fhir.operation({
      resourceType,
      name: '$get-prescriptions-metadata',
      input,
    });
    expect(idsOf(bundle)).toHaveLength(4);
  });

  test('finds the token endpoint and the lists', async () => {
    expect(String((await fhir.smartAuthMetadata()).tokenUrl)).toBe(issuer.jwt.tokenUrl);
    expect(idsOf(await fhir.search({ resourceType: 'Group' }))).toEqual(['other', 'ward']);
  });

  test("gets Kanta's failure as an error", async () => {
    const failing = { 'patient.identifier': PATIENTS.failing };
    await expect(fhir.search({ resourceType, searchParams: failing })).rejects.toMatchObject({
      response: { status: 502, data: { resourceType: 'OperationOutcome' } },
    });
  });
});
