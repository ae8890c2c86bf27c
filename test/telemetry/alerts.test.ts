import { describe, expect, test } from '@jest/globals';
import { sql } from 'kysely';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packageFile } from '../../src/files/mappings.js';
import { PATIENTS, startAdapter } from '../support/adapter.js';
import { temporaryFolder } from '../support/folders.js';
import { hasCommand } from '../support/tools.js';

const FILE = packageFile('config/alerts.yaml');
const [{ rules }] = parse(readFileSync(FILE, 'utf8')).groups;
const samplesOf = (text) =>
  new Map(
    [...text.matchAll(/^kanta_adapter_(\S+) (\S+)$/gm)].map(([, series, value]) => [
      series,
      Number(value),
    ]),
  );

test('every series that an alert names is there from the start, and each counter is at zero', async () => {
  const samples = samplesOf((await (await startAdapter()).get('/metrics')).text);
  const selectors = rules.flatMap(({ expr }) => [
    ...expr.matchAll(/kanta_adapter_(\w+)(?:\{(\w+=".*?")\})?/g),
  ]);
  const isServed = ([, name, label = '']) =>
    [...samples.keys()].some((series) => series.split('{')[0] === name && series.includes(label));
  expect(selectors.length).toBeGreaterThan(10);
  expect(selectors.filter((selector) => !isServed(selector)).map(([text]) => text)).toEqual([]);
  expect(
    [...samples].filter(([series, value]) => /_(total|count)\b/.test(series) && value !== 0),
  ).toEqual([]);
});

test('real faults move series that were there before them', async () => {
  const { get, summary, sandbox, storage } = await startAdapter();
  const before = samplesOf((await get('/metrics')).text);
  await summary(PATIENTS.failing);
  sandbox.fail('short');
  await summary(PATIENTS.everyday);
  await sql`create trigger full before insert on audit_entries begin select raise(abort, ''); end`.execute(
    storage.db,
  );
  await summary(PATIENTS.minor);
  const after = samplesOf((await get('/metrics')).text);
  const moves = {
    'kanta_call_seconds_count{outcome="kanta-failed"}': [0, 1],
    'warnings_total{code="incomplete"}': [0, 1],
    'failures_total{kind="unavailable"}': [0, 1],
    audit_log_writable: [1, 0],
  };
  expect(Object.keys(moves).map((series) => [before.get(series), after.get(series)])).toEqual(
    Object.values(moves),
  );
});

const DAY = 86_400;
const ONCE = '0x20 1x10';
const calls = (outcome) => `kanta_call_seconds_count{outcome="${outcome}"}`;
const within = (seconds) => `kanta_call_seconds_bucket{le="${seconds}",outcome="success"}`;

/** Half an hour, a sample a minute. Every other series stays as a new service has it. */
const SCENARIOS = [
  ['a new service', {}, []],
  ['a replica that is gone', { up: '1x20 0x10' }, ['Down']],
  ['a restart', { up: '1x28 0 1', 'failures_total{kind="internal"}': '3x28 _ 0' }, []],
  ['no replica at all', { up: '1x10 stale' }, ['Down']],
  ['a full disk', { audit_log_writable: '1x25 0x5' }, ['AuditLogUnwritable']],
  ['one slow probe', { audit_log_writable: '1x29 0' }, []],
  ['an open circuit, between trials', { circuit_open: '0x20 1x8 0' }, ['CircuitOpen']],
  ['a short pause', { circuit_open: '0x29 1' }, []],
  [
    'timeouts',
    { [calls('success')]: '0+8x30', [calls('kanta-timeout')]: '0+2x30' },
    ['KantaFailing'],
  ],
  [
    'rejections and a rare fault',
    {
      [calls('success')]: '0+10x30',
      [calls('kanta-rejected')]: '0+10x30',
      [calls('kanta-failed')]: '0+1x30',
    },
    [],
  ],
  [
    'slow answers',
    { [within(5)]: '0+9x30', [within(10)]: '0+9x30', [within('+Inf')]: '0+9x30' },
    ['KantaSlow'],
  ],
  ['31 days of a certificate', { certificate_expiry_timestamp_seconds: `${31 * DAY}x30` }, []],
  [
    '29 days of it',
    { certificate_expiry_timestamp_seconds: `${29 * DAY}x30` },
    ['CertificateExpiring'],
  ],
  [
    'its expiry',
    { certificate_expiry_timestamp_seconds: '60x30' },
    ['CertificateExpiring', 'CertificateAboutToExpire'],
  ],
  ['one incomplete answer', { 'warnings_total{code="incomplete"}': ONCE }, ['IncompleteAnswers']],
  [
    'a first unknown code',
    { 'unknowns_total{kind="code",name="urn:oid:1.2|9"}': '_x20 1x10' },
    ['UnknownCodes'],
  ],
  ['one unexpected error', { 'failures_total{kind="internal"}': ONCE }, ['InternalErrors']],
  ["a caller's mistake", { 'failures_total{kind="bad-request"}': ONCE }, []],
  ['one failed patient', { 'sync_patients_total{outcome="failed"}': ONCE }, ['SyncFailures']],
  ['a webhook that is retried', { 'webhooks_total{outcome="failed"}': ONCE }, []],
  ['one that is given up', { 'webhooks_total{outcome="abandoned"}': ONCE }, ['WebhookAbandoned']],
  ['a flood', { unrecorded_refusals_total: ONCE }, ['RefusalFlood']],
].map(([name, changes, alerts]) => ({
  name,
  changes,
  alerts: alerts.map((alert) => `KantaAdapter${alert}`),
}));

test('every alert has a scenario', () => {
  expect(new Set(SCENARIOS.flatMap(({ alerts }) => alerts))).toEqual(
    new Set(rules.map(({ alert }) => alert)),
  );
});

(hasCommand('promtool') ? describe : describe.skip)('promtool', () => {
  const promtool = (...args) => {
    const { status, stdout, stderr } = spawnSync('promtool', args, { encoding: 'utf8' });
    return status === 0 ? 'passed' : stdout + stderr;
  };

  test('accepts the rules', () => {
    expect(promtool('check', 'rules', FILE)).toBe('passed');
  });

  test("finds each scenario to fire its own alerts and no others, on the service's own series", async () => {
    const samples = samplesOf((await (await startAdapter()).get('/metrics')).text);
    const steady = Object.fromEntries(
      [...samples].map(([series, value]) => [series, `${value}x30`]),
    );
    const scraped = (series) => {
      const [name, labels = '}'] = series.split('{');
      return `${name === 'up' ? '' : 'kanta_adapter_'}${name}{job="kanta-adapter",instance="a",${labels}`;
    };
    const tests = SCENARIOS.map(({ name, changes, alerts }) => ({
      name,
      interval: '1m',
      input_series: Object.entries({ up: '1x30', ...steady, ...changes }).map(
        ([series, values]) => ({ series: scraped(series), values }),
      ),
      promql_expr_test: [
        {
          expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
          eval_time: '30m',
          exp_samples: alerts.map((alert) => ({ labels: `{alertname="${alert}"}`, value: 1 })),
        },
      ],
    }));
    const folder = temporaryFolder({ 'tests.json': JSON.stringify({ rule_files: [FILE], tests }) });
    expect(promtool('test', 'rules', join(folder, 'tests.json'))).toBe('passed');
  });
});
