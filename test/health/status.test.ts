import { describe, expect, test } from '@jest/globals';
import { statusPage } from '../../src/health/status/page.js';
import { holdsIdentityCode } from '../../src/finland/identity-code.js';
import { RENEW_WITHIN_DAYS } from '../../src/kanta/credentials.js';
import { Activity } from '../../src/telemetry/activity.js';
import { keyOf, PATIENTS, startAdapter } from '../support/adapter.js';

const NO_KEY = { Authorization: undefined };
const DAY_MS = 86_400_000;

const basic = (key) => ({ Authorization: `Basic ${btoa(`anyone:${key}`)}` });
const wordsOf = (page) => page.replace(/<style>.*<\/style>|<[^>]+>/gs, ' ').replace(/\s+/g, ' ');
const read = async (adapter) => {
  const { status, text } = await adapter.get('/status', NO_KEY);
  expect(status).toBe(200);
  return wordsOf(text);
};

describe('access', () => {
  const statusFor = async (adapter, headers) => (await adapter.get('/status', headers)).status;

  test('this machine needs no key, unless a proxy forwarded the request', async () => {
    const adapter = await startAdapter();
    expect(await statusFor(adapter, NO_KEY)).toBe(200);
    for (const header of ['Forwarded', 'X-Forwarded-For', 'X-Real-IP']) {
      const forwarded = { [header]: '127.0.0.1' };
      expect(await statusFor(adapter, { ...forwarded, ...NO_KEY })).toBe(401);
      expect(await statusFor(adapter, { ...forwarded, ...basic(keyOf('operator')) })).toBe(200);
    }
  });

  test('"nobody" asks a browser for a key that has the operations scope', async () => {
    const adapter = await startAdapter({ settings: { operations: { statusOpenTo: 'nobody' } } });
    const { status, headers } = await adapter.get('/status', NO_KEY);
    expect([status, headers['www-authenticate']]).toEqual([401, 'Basic realm="kanta-adapter"']);
    expect(await statusFor(adapter, basic('wrong'))).toBe(401);
    expect(await statusFor(adapter, basic(keyOf('ehr')))).toBe(403);
    expect(await statusFor(adapter, basic(keyOf('operator')))).toBe(200);
    expect(await statusFor(adapter, { Authorization: `Bearer ${keyOf('operator')}` })).toBe(200);
  });

  test('"anyone" admits a forwarded request', async () => {
    const adapter = await startAdapter({ settings: { operations: { statusOpenTo: 'anyone' } } });
    expect(await statusFor(adapter, { ...NO_KEY, 'X-Forwarded-For': '127.0.0.1' })).toBe(200);
  });
});

describe('the running service', () => {
  test('claims nothing of Kanta before the first call, and does not call it', async () => {
    const adapter = await startAdapter();
    const words = await read(adapter);
    expect(words).toContain('Kanta Not called yet');
    expect(words).toMatch(/Audit log Writable .* Client certificate 36\d days left/);
    expect(words).toMatch(/Traffic 0 requests .* Latency – .* Cache hits – /);
    expect(adapter.sandbox.calls).toEqual([]);
  });

  test('shows traffic, runs and unknowns, and nothing of a patient or a user', async () => {
    const adapter = await startAdapter();
    const { body } = await adapter.summary(PATIENTS.unknowns);
    for (let hit = 0; hit < 3; hit += 1) await adapter.summary(PATIENTS.unknowns);
    expect(await read(adapter)).toMatch(
      /Kanta Answering .* 4 requests 0 failed .* 75 % of 4 answers/,
    );

    await adapter.putList('ward-7', { patients: [PATIENTS.everyday, PATIENTS.failing] });
    await adapter.runList('ward-7');
    const words = await read(adapter);
    expect(words).toMatch(/ward-7 ehr partial .* 1 of 2 1 /);
    const { value } = body.prescriptions.flatMap(({ unmapped }) => unmapped)[0];
    expect(words).toContain(`${value.url} extension 1`);
    expect(holdsIdentityCode(words)).toBe(false);
    expect(words).not.toMatch(/Testi|999900|99999999\.93/i);
  });

  test('tells when Kanta fails, and when calls to it are paused', async () => {
    const adapter = await startAdapter({ settings: { kanta: { circuit: { failures: 2 } } } });
    const { body } = await adapter.summary(PATIENTS.failing);
    const words = await read(adapter);
    expect(words).toMatch(/^ Needs attention .* Kanta Failing .* 1 failed with 5xx/);
    expect(words).toContain(body.detail);
    await adapter.summary([PATIENTS.failing, PATIENTS.everyday]);
    expect(await read(adapter)).toContain('Kanta Calls paused');
  });

  const DATABASE_DOWN = /Audit log Not writable .* The database does not answer/;

  test('says so when the database fails', async () => {
    const adapter = await startAdapter();
    for (const table of ['audit_entries', 'sync_runs'])
      await adapter.storage.db.schema.alterTable(table).renameTo(`lost_${table}`).execute();
    expect(await read(adapter)).toMatch(DATABASE_DOWN);
  });

  test('says so while the database hangs, and recovers', async () => {
    const adapter = await startAdapter();
    // SQLite has one connection, which the transaction holds.
    expect(await adapter.storage.transaction(() => read(adapter))).toMatch(DATABASE_DOWN);
    expect(await read(adapter)).toMatch(/Audit log Writable .* No list has been run/);
  });

  test('refreshes itself unless paused', async () => {
    const { get } = await startAdapter();
    expect((await get('/status')).text).toContain('http-equiv="refresh"');
    expect((await get('/status?refresh=false')).text).not.toContain('http-equiv');
    expect((await get('/status?refresh=often')).status).toBe(400);
  });
});

describe('the page', () => {
  const now = Date.UTC(2026, 0, 15);
  const pageOf = ({ kanta, ...rest }) =>
    statusPage(
      {
        now,
        kanta: { state: 'up', lastCallAt: now, ...kanta },
        isAuditLogWritable: true,
        minutes: new Activity().lastHour(),
        runs: [],
        unknowns: [],
        unconfirmed: [],
        ...rest,
      },
      true,
    );

  test.each([
    [30, /^ Status .* 30 days left Expires on 2026-02-14\. Last hour/],
    [1, /^ Needs attention .* 1 day left Expires on 2026-01-16\. Renew it now/],
    [-1, /^ Needs attention .* Expired on 2026-01-14/],
  ])('judges a certificate with %i days left', (days, expected) => {
    const kanta = {
      certificateDaysLeft: days,
      certificateExpiresAt: now + days * DAY_MS,
      isRenewalDue: days < RENEW_WITHIN_DAYS,
    };
    expect(wordsOf(pageOf({ kanta }))).toMatch(expected);
  });

  test('draws each minute to scale, with its failures', () => {
    const minutes = new Activity().lastHour();
    Object.assign(minutes[0], { requests: 1000, failures: 1 });
    Object.assign(minutes[59], { requests: 500 });
    const [requests, failures] = [...pageOf({ minutes }).matchAll(/ d="(.*?)"/g)].map(([, d]) => d);
    expect([requests, failures]).toEqual(['M2.5 64v-64.0M297.5 64v-32.0', 'M2.5 64v-2.0']);
  });

  test('escapes all that it is given', () => {
    const text = `<b title='a'>"&`;
    const counts = { total: 1, done: 0, failed: 1, created_at: now, finished_at: now };
    const page = pageOf({
      kanta: { state: 'failing', lastFailure: text },
      runs: [{ name: text, client: text, error: text, state: 'failed', ...counts }],
      unknowns: [{ kind: text, name: text, count: 1 }],
    });
    expect(page).not.toContain('<b ');
    expect(page.split('&#60;b title=&#39;a&#39;&#62;&#34;&#38;')).toHaveLength(7);
  });
});
