import { afterEach, expect, jest, test } from '@jest/globals';
import { PATIENTS, startAdapter } from '../support/adapter.js';

const realNow = Date.now;
const pass = (seconds) =>
  jest.spyOn(Date, 'now').mockImplementation(() => realNow() + seconds * 1000);
afterEach(() => jest.restoreAllMocks());

/** An adapter with one cached answer, and a way to ask for it again. */
async function warmed(settings) {
  const adapter = await startAdapter({ settings });
  const ask = (cacheControl) =>
    adapter.summary(PATIENTS.everyday, { 'Cache-Control': cacheControl });
  return {
    ...adapter,
    ask,
    first: await ask(),
    isHit: async (header) => (await ask(header)).headers['cache-status'].includes('hit'),
  };
}

test('within its lifetime an answer is a hit with its true age, unless the caller wants newer', async () => {
  const { ask, first, isHit } = await warmed();
  pass(30);
  const hit = await ask();
  expect(Number(hit.headers.age)).toBeGreaterThanOrEqual(30);
  expect(hit.body).toMatchObject({ fetchedAt: first.body.fetchedAt, issues: [] });
  expect([await isHit('max-age=10'), await isHit('no-cache'), await isHit('max-age=0')]).toEqual([
    false,
    false,
    false,
  ]);
});

test('older data is served only on request, and with its age', async () => {
  const { ask, first, isHit } = await warmed();
  pass(300);
  const old = await ask('max-age=600');
  expect(old.body).toMatchObject({
    fetchedAt: first.body.fetchedAt,
    issues: [{ severity: 'warning', message: expect.stringMatching(/is 3\d\d seconds old/) }],
  });
  expect(await isHit()).toBe(false);
});

test.each([
  ['max-stale=250', true],
  ['max-stale=230', false],
  ['max-stale', true],
  ['max-stale, max-age=200', false],
  ['max-stale=10, max-age=600', false],
  ['max-stale, no-cache', false],
])('%s on an answer that has been stale for four minutes: hit %s', async (header, isExpected) => {
  const { ask } = await warmed();
  pass(300);
  const { headers, body } = await ask(header);
  expect([headers['cache-status'].includes('stale'), body.issues.length]).toEqual([
    isExpected,
    Number(isExpected),
  ]);
});

test('an answer to no-store is not kept', async () => {
  const { summary } = await startAdapter();
  const statuses = [];
  for (const header of ['no-store', 'max-stale', 'no-store']) {
    statuses.push(
      (await summary(PATIENTS.everyday, { 'Cache-Control': header })).headers['cache-status'],
    );
  }
  expect(statuses).toEqual(Array(3).fill('kanta-adapter; fwd=miss'));
});

test("the operator's limit caps what a caller may accept", async () => {
  const { ask, sandbox } = await warmed();
  pass(901);
  sandbox.fail('error-500', Infinity);
  expect((await ask('max-age=9999, max-stale, stale-if-error=9999')).status).toBe(502);
});

test('stale-if-error stands in for a failure, and says so', async () => {
  const { ask, sandbox } = await warmed();
  pass(300);
  sandbox.fail('error-500', Infinity);
  expect([(await ask()).status, (await ask('stale-if-error=100')).status]).toEqual([502, 502]);
  const { status, headers, body } = await ask('stale-if-error=600');
  expect([status, headers['cache-status']]).toEqual([200, 'kanta-adapter; hit; detail=stale']);
  expect(body.issues[0].message).toMatch(/^Kanta could not be asked.* seconds old/);
});

test.each([
  ['html-403', 502],
  ['reject-400', 422],
])("older data never overrules Kanta's refusal (%s), then or later", async (fault, status) => {
  const { ask, sandbox, isHit } = await warmed();
  sandbox.fail(fault);
  expect((await ask('no-cache, stale-if-error=600')).status).toBe(status);
  expect(await isHit('max-age=600')).toBe(false);
});

test("a newer answer replaces the same user's others that it disagrees with, and only those", async () => {
  const { first, get, ask, isHit, sandbox } = await warmed();
  const [one, other] = first.body.prescriptions;
  const read = ({ id }, headers) => get(`/fhir/MedicationRequest/${id}`, headers);
  await read(one);
  await read(other);
  expect(await isHit()).toBe(true);

  sandbox.change(PATIENTS.everyday, 'expire', one.setId);
  await ask('no-cache');
  expect((await read(one)).body.status).toBe('stopped');
  expect((await read(other)).headers['cache-status']).toContain('hit');

  sandbox.change(PATIENTS.everyday, 'expire', other.setId);
  await read(other, { 'Cache-Control': 'no-cache' });
  expect(await isHit()).toBe(false);
});

test.each(['html-403', 'short'])(
  'after %s, nothing cached of the patient is served to that user',
  async (fault) => {
    const { first, get, ask, sandbox } = await warmed();
    const read = () => get(`/fhir/MedicationRequest/${first.body.prescriptions[0].id}`);
    await read();
    sandbox.fail(fault);
    await ask('no-cache');
    expect((await read()).headers['cache-status']).toContain('miss');
  },
);

test('a clock that is set back does not keep an answer fresh', async () => {
  const { isHit } = await warmed();
  pass(-3600);
  expect(await isHit()).toBe(false);
});

test('a lifetime of 0 keeps nothing', async () => {
  const { isHit } = await warmed({ cache: { ttlSeconds: 0 } });
  expect([await isHit(), await isHit('max-age=600')]).toEqual([false, false]);
});
