import { expect, test } from '@jest/globals';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatedAnswer, generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { FINGERPRINTS_OF } from '../../src/sync/feed/fingerprint.js';
import { SMALL_BYTES, Workers } from '../../src/workers/workers.js';
import { PATIENTS, startAdapter } from '../support/adapter.js';
import { until } from '../support/cleanup.js';
import { startPlainKanta } from '../support/plain-kanta.js';
import { recordsOf } from '../support/records.js';

const patient = generatedIdentityCode(0);
const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const NO_CACHE = { 'Cache-Control': 'no-cache' };
/** The same answer, but large enough for a thread. */
const padded = (text, bytes = SMALL_BYTES) => text + ' '.repeat(bytes);
const timeless = ({ status, text }) => [status, text.replace(/"(fetchedAt|requestId)":".*?"/g, '')];

async function start({ kanta: more, ...settings } = {}, files) {
  const kanta = await startPlainKanta();
  const adapter = await startAdapter({
    settings: { kanta: { ...kanta.settings, ...more }, ...settings },
    files,
  });
  const answerWith = (text, status = 200) =>
    void (kanta.answer = (response) => response.writeHead(status).end(text));
  return { ...adapter, kanta, answerWith };
}

test('a thread gives what the event loop gives, for answers and for failures', async () => {
  const { summary, answerWith, storage } = await start({ kanta: { circuit: { failures: 100 } } });
  const whole = generatedAnswer(patient, 6, 1);
  const statuses = [];
  for (const [text, status] of [
    [whole],
    [whole.replace('"total":6', '"total":7')],
    [generatedAnswer(PATIENTS.minor, 2, 1)],
    [whole.slice(0, -9)],
    [''],
    ['{"resourceType":"Patient"}'],
    ['{"resourceType":"Bundle","type":"collection"}'],
    [whole, 500],
  ]) {
    answerWith(text, status);
    const small = await summary(patient, NO_CACHE);
    answerWith(padded(text, SMALL_BYTES + 1), status);
    expect(timeless(await summary(patient, NO_CACHE))).toEqual(timeless(small));
    statuses.push(small.status);
  }
  expect(statuses).toEqual([200, 200, 200, 502, 502, 502, 502, 502]);
  expect((await recordsOf(storage)).map(({ kantaRequestIds }) => kantaRequestIds.length)).toEqual(
    Array(16).fill(1),
  );
});

test.each(['next', 'n\\u0065xt'])('a large page is followed by its link "%s"', async (relation) => {
  const { summary, kanta } = await start();
  const { entry, ...bundle } = JSON.parse(generatedAnswer(patient, 2, 1));
  const [first, second] = entry.filter(
    ({ resource }) => resource.resourceType === 'MedicationRequest',
  );
  const page = (skipped, link) =>
    JSON.stringify({ ...bundle, link, entry: entry.filter((each) => each !== skipped) });
  const pages = [
    padded(page(second, [{ relation: 'LINK', url: '?page=2' }]).replace('LINK', relation)),
    page(first),
  ];
  kanta.answer = (response) => response.end(pages.shift());
  expect((await summary(patient)).body).toMatchObject({ complete: true, prescriptions: [{}, {}] });
});

test('large views hold what small ones do, and record only what they show', async () => {
  const { post, summary, putList, runList, get, storage } = await startAdapter({
    sandbox: { prescriptionsPerPatient: 150 },
    settings: { kanta: { medicationList: { enabled: true } } },
  });
  const { prescriptions } = (await summary(patient)).body;
  const cancelled = prescriptions.filter(({ validity }) => validity === 'cancelled');
  const search = (more) => post('/v1/prescriptions/search', { patients: [patient], ...more });
  expect((await search({ setIds: [prescriptions[9].setId] })).body.prescriptions).toEqual([
    prescriptions[9],
  ]);
  expect((await search({ validity: ['cancelled'] })).body.prescriptions).toEqual(cancelled);
  expect((await recordsOf(storage)).at(-1).prescriptions).toEqual(cancelled.map(({ id }) => id));

  const { medications } = (await post('/v1/medications/search', { patients: [patient] })).body;
  const { medicines } = (await post('/v1/medication-list/search', { patient })).body;
  const idsOf = (rows) => rows.flatMap((row) => row.prescriptions.map(({ id }) => id));
  expect(idsOf(medications)).toHaveLength(150);
  expect(idsOf(medicines).length).toBeGreaterThan(100);
  const pretty = await post(
    '/fhir/MedicationRequest/_search?_pretty=true&_count=150',
    `patient.identifier=${patient}`,
    FORM,
  );
  expect([pretty.text.startsWith('{\n  "'), pretty.body.entry.length]).toEqual([true, 150]);

  await putList('ward', { patients: [patient, generatedIdentityCode(1)] });
  expect((await runList('ward')).state).toBe('succeeded');
  expect((await get('/v1/sync/lists/ward/export')).text.trim().split('\n')).toHaveLength(300);
});

test('a large page that is no Bundle counts as a failure of Kanta', async () => {
  const { summary, answerWith, get } = await start();
  answerWith(`<html>${'x'.repeat(SMALL_BYTES)}</html>`);
  expect((await summary(patient)).status).toBe(502);
  expect((await get('/health/ready')).body.kanta).toBe('failing');
});

test.each([
  ['its rows', '/v1/medications/search', { patients: [patient] }],
  [
    'its indentation',
    '/fhir/MedicationRequest/_search?_pretty=true&_count=150',
    `patient.identifier=${patient}`,
    FORM,
  ],
])('an answer that is outdated during the wait for %s is not served', async (_, path, ...rest) => {
  const { post, summary, sandbox, server } = await startAdapter({
    sandbox: { prescriptionsPerPatient: 150 },
  });
  const ask = (url = path) => post(url, ...rest);
  const [{ setId }] = (await summary(patient)).body.prescriptions.filter(
    ({ validity }) => validity === 'valid',
  );
  // Unindented, or the indentation would be cached too, and wait for no thread.
  const plain = await ask(path.replace('_pretty=true&', ''));
  expect(plain.headers['cache-status']).toBe('kanta-adapter; hit');

  const workers = server.app.get(Workers);
  const { runInThread } = workers;
  let release;
  workers.runInThread = async (...order) => {
    workers.runInThread = runInThread;
    await new Promise((resolve) => (release = resolve));
    return workers.runInThread(...order);
  };
  const waiting = ask();
  await until(() => release);
  sandbox.change(patient, 'cancel', setId);
  await post(
    '/v1/prescriptions/search',
    { patients: [patient], setIds: [setId] },
    { 'X-Kanta-User-Id': '999901' },
  );
  release();
  expect(await waiting).toMatchObject({
    status: 503,
    text: expect.stringContaining('changed while'),
  });
  expect((await ask()).headers['cache-status']).toBe('kanta-adapter; fwd=miss');
});

test('a patient whose fingerprints pass the deadline fails, and the run ends', async () => {
  const { putList, runList, server } = await startAdapter({
    sandbox: { prescriptionsPerPatient: 150 },
  });
  const workers = server.app.get(Workers);
  const { runInThread } = workers;
  workers.runInThread = (task, ...rest) => {
    if (task === FINGERPRINTS_OF) workers.deadlineSeconds = 0;
    return runInThread.call(workers, task, ...rest);
  };
  await putList('ward', { patients: [patient] });
  const run = await runList('ward');
  expect(run).toMatchObject({ state: 'failed', patients: { done: 0, failed: 1 } });
  expect(JSON.stringify(run)).toContain('limits.workSeconds');
});

test('a thread maps by the files as they were at start', async () => {
  const profile = 'http://example.org/at-start';
  const { search, answerWith, dir } = await start(
    { mappings: { dir: 'own' } },
    { 'own/response.yaml': `profile: ${profile}` },
  );
  writeFileSync(join(dir, 'own/response.yaml'), 'profile: [half-written');
  answerWith(padded(generatedAnswer(patient, 1, 1)));
  expect(
    (await search(`patient.identifier=${patient}`)).body.entry[0].resource.meta.profile,
  ).toContain(profile);
});

test('large answers past their room are refused, while small ones pass', async () => {
  const { summary, kanta } = await start({ kanta: { timeoutMs: 120_000 } });
  const held = [];
  const spaces = Buffer.alloc(55 * 2 ** 20, ' ');
  kanta.answer = (response, { patients: [code] }) => {
    if (code === patient) return response.end(generatedAnswer(code, 1, 1));
    response.write(spaces);
    held.push(() => response.end(generatedAnswer(code, 1, 1)));
  };
  const large = [1, 2, 3, 4].map((index) => summary(generatedIdentityCode(index)));
  expect(await Promise.race(large)).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
  expect((await summary(patient)).status).toBe(200);
  for (const end of held.splice(0)) end();
  expect((await Promise.all(large)).map(({ status }) => status).sort()).toEqual([
    200, 200, 200, 503,
  ]);

  const again = [5, 6, 7].map((index) => summary(generatedIdentityCode(index)));
  await until(() => held.length === 3);
  for (const end of held) end();
  expect((await Promise.all(again)).map(({ status }) => status)).toEqual([200, 200, 200]);
});

test('a large list in JSON is checked as a small one is', async () => {
  const { putList } = await start();
  for (const body of [{ patients: [patient, 'x'] }, { patients: [patient], schedule: 5 }]) {
    const text = JSON.stringify(body);
    expect(timeless(await putList('ward', padded(text)))).toEqual(
      timeless(await putList('ward', text)),
    );
  }
  const { status, body } = await putList(
    'ward',
    padded(JSON.stringify({ patients: [patient], schedule: '0 5 * * *' })),
  );
  expect([status, body.schedule]).toEqual([201, '0 5 * * *']);
});
