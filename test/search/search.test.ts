import { beforeAll, describe, expect, test } from '@jest/globals';
import { holdsIdentityCode } from '../../src/finland/identity-code.js';
import { generatedAnswer, generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { asClient, matchesOf, PATIENTS, startAdapter, warningsOf } from '../support/adapter.js';

const DATED = generatedIdentityCode(0);
const MANY = generatedIdentityCode(1);
const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const of = (name) => `patient.identifier=${PATIENTS[name]}`;
const linkOf = (bundle, relation) => bundle.link.find((link) => link.relation === relation)?.url;

let adapter;
const found = async (query, headers) => matchesOf((await adapter.search(query, headers)).body);

beforeAll(async () => {
  adapter = await startAdapter();
  const dated = JSON.parse(generatedAnswer(DATED, 2, 1));
  dated.entry[0].resource.authoredOn = '2026-01-15T23:30:00+02:00';
  delete dated.entry[1].resource.authoredOn;
  adapter.sandbox.load([dated, JSON.parse(generatedAnswer(MANY, 205, 1))]);
});

describe('choosing prescriptions', () => {
  test.each([
    'patient.identifier=',
    'patient:identifier=',
    'subject.identifier=',
    'subject:Patient.identifier=',
    'patient:Patient.identifier=',
    'subject:identifier=urn:oid:1.2.246.21|',
  ])('by %s', async (prefix) => {
    expect(await found(prefix + PATIENTS.everyday)).toHaveLength(4);
  });

  test.each([
    ['intent=order', 4],
    ['intent=http://hl7.org/fhir/CodeSystem/medicationrequest-intent|order,plan', 4],
    ['intent=plan', 0],
    ['intent:not=order', 0],
    ['medication.code=C09AA05', 1],
    ['_total=none', 4],
    ['_include=MedicationRequest:medication&_include=MedicationRequest:subject:Patient', 4],
    ['_include=MedicationRequest:requester&_include:iterate=PractitionerRole:practitioner', 4],
  ])('with %s, %i are found without a warning', async (query, count) => {
    const { body } = await adapter.search(`${of('everyday')}&${query}`);
    expect([body.total, body.entry?.length ?? 0]).toEqual([count, count]);
  });

  test('POST _search joins the form and the URL', async () => {
    const { body } = await adapter.post(
      '/fhir/MedicationRequest/_search?status=stopped',
      of('statuses'),
      FORM,
    );
    expect(matchesOf(body).map(({ status }) => status)).toEqual(['stopped']);
  });

  test('commas are OR, repeats are AND, and :not negates', async () => {
    const statuses = async (query) =>
      new Set((await found(`${of('statuses')}&${query}`)).map(({ status }) => status));
    expect(await statuses('status=stopped,cancelled')).toEqual(new Set(['stopped', 'cancelled']));
    expect(await statuses('status=stopped,cancelled&status=active,stopped')).toEqual(
      new Set(['stopped']),
    );
    expect(await statuses('status:not=stopped,cancelled')).toEqual(new Set(['active']));
    expect(await statuses('status=stopped&'.repeat(25))).toEqual(new Set(['stopped']));
  });

  test('several patients go to Kanta in one call', async () => {
    expect(await found(`${of('everyday')},${PATIENTS.contained}`)).toHaveLength(5);
    expect(adapter.sandbox.calls.at(-1).patients).toHaveLength(2);
  });

  test('by ATC and VNR code, with or without the system', async () => {
    const { id, medicine } = (await adapter.summary(PATIENTS.everyday)).body.prescriptions.find(
      (each) => each.medicine.atc.code === 'C09AA05',
    );
    for (const code of [
      'C09AA05',
      'urn:oid:1.2.246.537.6.32.2007|C09AA05',
      'http://www.whocc.no/atc|c09aa05',
      medicine.vnr,
      `urn:oid:1.2.246.537.6.55.2004|${medicine.vnr}`,
    ]) {
      expect((await found(`${of('everyday')}&code=${code}`)).map((each) => each.id)).toEqual([id]);
    }
    for (const code of ['C09', '|C09AA05', 'urn:other|C09AA05'])
      expect(await found(`${of('everyday')}&code=${code}`)).toEqual([]);
  });

  test('a code of a system that the prescriptions lack is no silent miss', async () => {
    const { body } = await adapter.search(`${of('everyday')}&code=http://snomed.info/sct|1`);
    expect([body.total, warningsOf(body)[0].diagnostics]).toEqual([
      0,
      expect.stringContaining('code is not known'),
    ]);
  });

  test('by document id or set id, without a patient', async () => {
    const { id, setId } = (await adapter.summary(PATIENTS.statuses)).body.prescriptions.find(
      ({ version }) => version > 1,
    );
    for (const query of [
      `_id=${id}`,
      `identifier=${setId}`,
      `identifier=http://resepti.kanta.fi/fhir/id/setId|urn:oid:${setId}`,
    ]) {
      expect((await found(query)).map((each) => each.id)).toEqual([id]);
    }
  });

  test.each([
    ...[
      '2026-01-15',
      'eq2026-01-15',
      'ge2026-01-15',
      'le2026-01-15',
      '2026-01',
      '2026',
      'ne2026-01-16',
      'sa2026-01-14',
      'eb2026-01-16',
      'ap2026-01-15',
    ].map((date) => [date, 1]),
    ...[
      '2026-01-15T23:30:00+02:00',
      '2026-01-15T23:30:00%2B02:00',
      '2026-01-15T21:30:00Z',
      '2026-01-15T23:30',
    ].map((date) => [date, 1]),
    ...[
      'gt2026-01-15',
      'lt2026-01-15',
      'ne2026-01-15',
      '2026-01-16',
      '2026-01-15T23:30:00Z',
      'sa2026-01',
    ].map((date) => [date, 0]),
  ])('authored late on a Finnish day, authoredon=%s finds %i', async (date, count) => {
    expect(await found(`patient.identifier=${DATED}&authoredon=${date}`)).toHaveLength(count);
  });

  test('a prescription that a filter cannot judge is left out with a warning', async () => {
    const { body } = await adapter.search(`patient.identifier=${DATED}&authoredon=2026`);
    expect(warningsOf(body)[0].diagnostics).toContain('authoredon is not known');
  });

  test("a century sign's + works encoded or not", async () => {
    const encoded = await found('patient.identifier=010594%2B9032');
    expect(encoded.length).toBeGreaterThan(0);
    expect(await found('patient.identifier=010594+9032')).toEqual(encoded);
  });
});

test.each([
  ['status=active', 'needs patient.identifier'],
  ['patient.identifier=', 'needs patient.identifier'],
  [`${of('everyday')}&${of('minor')}`, 'commas between'],
  [`patient.identifier=urn:other|${PATIENTS.everyday}`, 'must have the system'],
  ...[
    ['medication=1', 'medication is not a search parameter'],
    ['status=valid', 'status must be one of'],
    ['code:text=a', 'modifier'],
    ['authoredon=2026-02-30', 'real date'],
    ['authoredon=xx2026', 'prefix'],
    ['_count=-1', 'whole number'],
    ['_count=1&_count=2', 'only once'],
    ['_sort=medicine', '_sort may name only'],
    ['_elements=dosage', 'no top-level element'],
    ['intent=ordre', 'intent must be one of'],
    ['_total=some', '_total must be'],
    ['_include=MedicationRequest:medicine', '_include must be a reference'],
    ['_revinclude=Provenance:target', 'not a search parameter'],
    ['subject:identifier:not=1', 'modifier'],
    ['code=%ff', 'percent escape'],
    ['code=a&'.repeat(201), 'at most 200'],
  ].map(([query, cause]) => [`${of('everyday')}&${query}`, cause]),
])('a search that cannot be answered as meant is 400: %#', async (query, cause) => {
  const { status, text } = await adapter.search(query);
  expect([status, text]).toEqual([400, expect.stringContaining(cause)]);
  expect(text).not.toContain('010190');
});

test('a lenient search ignores an unknown parameter, and says so', async () => {
  const { body } = await adapter.search(`${of('everyday')}&medication=1`, {
    Prefer: 'handling=lenient',
  });
  expect([body.total, warningsOf(body)[0].diagnostics]).toEqual([
    4,
    'The unknown parameter medication was ignored.',
  ]);
});

test('a lenient search ignores a hint that it does not know, and says so', async () => {
  const query = `${of('everyday')}&_include=Medication:manufacturer&_total=true`;
  const { body } = await adapter.search(query, { Prefer: 'handling=lenient' });
  expect([body.total, warningsOf(body).length]).toEqual([4, 2]);
  expect(linkOf(body, 'self')).not.toMatch(/_include|_total/);
});

describe('paging', () => {
  test('following next gives each match once, by our links, without an identity code', async () => {
    const query = `${of('statuses')}&status=active`;
    const all = await found(query);
    const paged = [];
    for (let url = `/fhir/MedicationRequest?${query}&_count=1`; url;) {
      const { body } = await adapter.get(url);
      paged.push(...matchesOf(body));
      for (const link of body.link)
        expect([link.url.startsWith(adapter.url), link.url.includes('010190')]).toEqual([
          true,
          false,
        ]);
      url = linkOf(body, 'next');
    }
    expect(all.length).toBeGreaterThan(1);
    expect(paged).toEqual(all);
  });

  test('a link takes what clients add to it, but no filter that it would ignore', async () => {
    const next = linkOf((await adapter.search(`${of('statuses')}&_count=2`)).body, 'next');
    const page = async (added) => matchesOf((await adapter.get(next + added)).body);
    const second = await page('');
    expect(second).toHaveLength(2);
    for (const added of ['&_format=json', '&_count=1000', '&_pretty=true&status='])
      expect(await page(added)).toEqual(second);
    const shorter = (await adapter.get(`${next}&_count=1`)).body;
    const [following] = matchesOf((await adapter.get(linkOf(shorter, 'next'))).body);
    expect([...matchesOf(shorter), following]).toEqual(second);
    for (const added of ['&status=active', `&${of('minor')}`, '&_sort=code', '&_page=other'])
      expect((await adapter.get(next + added)).status).toBe(400);
  });

  test('self shows the parameters that were used, without identity codes, and gives the same page', async () => {
    const query = `subject.identifier=010594+9032&status=active&medication=1&code=&_count=5000&identifier:not=${PATIENTS.minor}`;
    const { body } = await adapter.search(query, { Prefer: 'handling=lenient' });
    expect([...new URL(linkOf(body, 'self')).searchParams]).toEqual([
      ['subject.identifier', 'masked'],
      ['status', 'active'],
      ['identifier:not', 'masked'],
      ['_count', '1000'],
      ['_page', expect.any(String)],
    ]);
    expect((await adapter.get(linkOf(body, 'self'))).body.entry).toEqual(body.entry);
  });

  test('without _count, a page has 200', async () => {
    const first = (await adapter.search(`patient.identifier=${MANY}`)).body;
    const second = (await adapter.get(linkOf(first, 'next'))).body;
    expect([first.total, matchesOf(first).length, matchesOf(second).length]).toEqual([205, 200, 5]);
    expect(matchesOf((await adapter.get(linkOf(second, 'previous'))).body)).toEqual(
      matchesOf(first),
    );
  });

  test('a link works only in the access context that got it', async () => {
    const next = linkOf((await adapter.search(`${of('everyday')}&_count=1`)).body, 'next');
    for (const headers of [
      { 'X-Kanta-User-Id': '2' },
      { 'X-Kanta-Reason': '2' },
      asClient('other'),
    ]) {
      expect((await adapter.get(next, headers)).status).toBe(400);
    }
    expect((await adapter.get(next.replace(/.{8}$/, 'AAAAAAAA'))).status).toBe(400);
  });

  test('if the matches change between pages, the next one is refused', async () => {
    const code = generatedIdentityCode(2);
    adapter.sandbox.change(code, 'prescribe');
    const next = linkOf((await adapter.search(`patient.identifier=${code}&_count=1`)).body, 'next');
    adapter.sandbox.change(code, 'prescribe');
    expect((await adapter.get(next, { 'Cache-Control': 'no-cache' })).status).toBe(410);
  });

  test('sorting goes by several keys, newest first by default', async () => {
    const times = (list) => list.map(({ authoredOn }) => Date.parse(authoredOn));
    const newestFirst = times(await found(of('statuses')));
    expect(newestFirst).toEqual(newestFirst.toSorted((a, b) => b - a));
    expect(times(await found(`${of('statuses')}&_sort=authoredon`))).toEqual(
      newestFirst.toReversed(),
    );
    expect(
      (await found(`${of('statuses')}&_sort=-status,_id`)).slice(0, 3).map(({ status }) => status),
    ).toEqual(['stopped', 'cancelled', 'active']);
  });
});

describe('parts of an answer', () => {
  test('_elements keeps what is mandatory and referred to, and the next answer is whole', async () => {
    const [part] = await found(`${of('contained')}&_elements=authoredOn`);
    expect(Object.keys(part).sort()).toEqual(
      'authoredOn contained id intent medicationReference meta resourceType status subject'.split(
        ' ',
      ),
    );
    expect(part.contained.map(({ resourceType }) => resourceType).sort()).toEqual([
      'Medication',
      'Patient',
    ]);
    expect(part.meta.tag[0].code).toBe('SUBSETTED');
    expect((await found(of('contained')))[0]).toHaveProperty('dosageInstruction');
  });

  test('_summary gives the summary elements or the count alone', async () => {
    const [summary] = await found(`${of('contained')}&_summary=true`);
    expect(['requester' in summary, 'dosageInstruction' in summary]).toEqual([true, false]);
    const { body } = await adapter.search(`${of('everyday')}&_summary=count`);
    expect([body.total, body.entry, linkOf(body, 'next')]).toEqual([4, undefined, undefined]);
  });
});

describe('reading', () => {
  test('gives the resource at its fullUrl, and its warnings in a header', async () => {
    const { body } = await adapter.search(`${of('unknowns')}&status=unknown`);
    const read = await adapter.get(body.entry[0].fullUrl);
    expect(read.body).toEqual(body.entry[0].resource);
    expect(read.headers.warning).toMatch(/^199 kanta-adapter ".*status/);
  });

  test('an incomplete answer is a failure, and not "not found"', async () => {
    const [{ id }] = await found(of('minor'));
    adapter.sandbox.fail('short');
    expect((await adapter.get(`/fhir/MedicationRequest/${id}`)).status).toBe(502);
  });
});

test('every entry has a fullUrl of its own, twins and warnings too', async () => {
  const code = generatedIdentityCode(4);
  const answer = JSON.parse(generatedAnswer(code, 2, 1));
  answer.entry[1].resource.identifier = answer.entry[0].resource.identifier;
  adapter.sandbox.load([answer]);
  const { entry } = (await adapter.search(`patient.identifier=${code}`)).body;
  const uuid = expect.stringMatching(/^urn:uuid:[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  const urls = new Set(entry.map(({ fullUrl }) => fullUrl));
  expect([...urls]).toEqual([expect.stringContaining(adapter.url), uuid, uuid]);
});

test('an unchanged answer is 304, even after a new call to Kanta', async () => {
  const query = `patient.identifier=${generatedIdentityCode(3)}`;
  const headers = {
    'If-None-Match': (await adapter.search(query)).headers.etag,
    'Cache-Control': 'no-cache',
  };
  expect(await adapter.search(query, headers)).toMatchObject({ status: 304, text: '' });
  adapter.sandbox.change(generatedIdentityCode(3), 'prescribe');
  expect((await adapter.search(query, headers)).status).toBe(200);
});

test('a setting refuses identity codes in URLs, and links use the public URL', async () => {
  const strict = await startAdapter({
    settings: {
      fhir: { allowIdentityCodesInUrls: false },
      server: { publicUrl: 'https://ehr.example/kanta/' },
    },
  });
  const refused = await strict.search(of('everyday'));
  expect([refused.status, holdsIdentityCode(refused.body.issue[0].diagnostics)]).toEqual([
    400,
    false,
  ]);
  const { body } = await strict.post(
    '/fhir/MedicationRequest/_search',
    `${of('everyday')}&_count=1`,
    FORM,
  );
  expect(
    (await strict.get(linkOf(body, 'next').replace('https://ehr.example/kanta', ''))).status,
  ).toBe(200);
});
