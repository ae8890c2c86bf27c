import { expect, test } from '@jest/globals';
import { sql } from 'kysely';
import { generatedAnswer } from '../../src/sandbox/register/generate.js';
import { client, PATIENTS, prepare, serveHere } from '../support/adapter.js';
import { startPlainKanta } from '../support/plain-kanta.js';
import { runCommand } from '../support/processes.js';
import { open, recordsOf } from '../support/records.js';

const USER = [
  '--user-id',
  '999900',
  '--user-name',
  'Testi Hoitaja',
  '--auth-method',
  '1',
  '--reason',
  '1',
];

async function prepared({ kanta, sandbox } = {}) {
  const settings = {
    clients: [client('ehr', ['prescriptions'])],
    kanta: { medicationList: { enabled: true }, ...kanta },
  };
  const all = await prepare({ settings, sandbox });
  const fetch = (args, input) =>
    runCommand(['fetch', ...args, '--config', all.config, ...USER], { input });
  const records = async () =>
    (await recordsOf(await open(all.config))).map(
      ({ action, patient, outcome, references, context }) => [
        action,
        patient,
        outcome,
        references?.length,
        context.userId,
      ],
    );
  return { ...all, fetch, records };
}

const withoutLastLine = (text) => text.replace(/.*\n$/, '');

test('the table has each patient under their own heading, and each gets a record', async () => {
  const { fetch, records } = await prepared();
  const { status, stdout } = await fetch(
    [PATIENTS.everyday.toLowerCase(), '-'],
    `${PATIENTS.noPrescriptions}\r\n${PATIENTS.discontinued}\r\n`,
  );
  const [everyday, none, discontinued, notes] = stdout.split('\n\n');
  expect(status).toBe(0);
  expect(everyday.split('\n')).toHaveLength(3 + 4);
  expect(everyday).toMatch(/^010190-900P .*\nMedicine +State +Dosage/);
  expect(everyday).toMatch(/^TESTILOL 5 mg +in-use +0,50 tablettia kerran päivässä\. +valid to /m);
  expect(none).toBe("010190-901R\nKanta's answer has no prescriptions.");
  expect(discontinued).toMatch(/^010190-904U.*TESTATIN 20 mg +discontinued, stop \d{4}-/s);
  expect(notes).toMatch(/^Assumed.*substitutionAllowed.*\nFetched from Kanta at /);
  expect(await records()).toEqual([
    ['medicines', PATIENTS.everyday, 'success', 4, '999900'],
    ['medicines', PATIENTS.noPrescriptions, 'success', 0, '999900'],
    ['medicines', PATIENTS.discontinued, 'success', 6, '999900'],
  ]);
});

test("the summary and FHIR are the service's, and come from Kanta each time", async () => {
  const { fetch, ...rest } = await prepared();
  const service = await serveHere(rest);
  const summary = (await service.summary(PATIENTS.everyday)).body;
  const printed = await fetch([PATIENTS.everyday, '--format', 'summary']);
  expect(JSON.parse(printed.stdout)).toEqual({ ...summary, fetchedAt: expect.any(String) });
  expect(printed.stdout).toContain('"value": 0.50');
  const bundle = JSON.parse((await fetch([PATIENTS.everyday, '--format', 'fhir'])).stdout);
  expect(bundle.entry.map(({ resource }) => resource.id).sort()).toEqual(
    summary.prescriptions.map(({ id }) => id).sort(),
  );
  expect(rest.sandbox.callCount).toBe(3);
});

test("--raw prints Kanta's bytes unchanged, and records what they hold", async () => {
  const kanta = await startPlainKanta();
  const bytes = `\ufeff \t${generatedAnswer(PATIENTS.everyday, 2, 1)}\r\n\r\n`;
  kanta.answer = (response) => response.end(bytes);
  const { fetch, records } = await prepared({ kanta: kanta.settings });
  expect(await fetch([PATIENTS.everyday, '--raw'])).toMatchObject({ status: 0, stdout: bytes });
  expect(await records()).toEqual([['raw-answer', PATIENTS.everyday, 'success', 2, '999900']]);
});

test.each([
  ['a search', []],
  ['a medication list', ['--medication-list', 'current']],
])('the saved pages of %s map to the table that fetch prints', async (_, args) => {
  const { fetch } = await prepared({ sandbox: { pageSize: 3 } });
  const raw = await fetch([PATIENTS.everyday, '--raw', ...args]);
  expect(JSON.parse(raw.stdout).length).toBeGreaterThan(1);
  const mapped = await runCommand(['map', '-', '--format', 'table'], { input: raw.stdout });
  expect(mapped).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/TESTILOL.*A saved answer of unknown age/s),
  });
  expect(withoutLastLine(mapped.stdout)).toBe(
    withoutLastLine((await fetch([PATIENTS.everyday, ...args])).stdout),
  );
});

test.each([
  ['a prescription', () => JSON.parse(generatedAnswer(PATIENTS.minor, 1, 1)).entry],
  [
    'an entry that nothing refers to',
    () => [{ resource: { resourceType: 'Patient', identifier: [{ value: PATIENTS.minor }] } }],
  ],
  [
    'an entry without an identity code',
    () => [
      { resource: { resourceType: 'Patient', name: [{ text: 'Testi' }], birthDate: '1971-02-03' } },
    ],
  ],
  [
    'a warning',
    () => [
      {
        resource: {
          resourceType: 'OperationOutcome',
          issue: [{ diagnostics: `Ks. ${PATIENTS.minor}` }],
        },
      },
    ],
  ],
])('--raw gives nothing if %s names another person', async (_, entries) => {
  const kanta = await startPlainKanta();
  const bundle = JSON.parse(generatedAnswer(PATIENTS.everyday, 1, 1));
  bundle.entry.push(...entries());
  kanta.answer = (response) => response.end(JSON.stringify(bundle));
  const { fetch, records } = await prepared({ kanta: kanta.settings });
  expect(await fetch([PATIENTS.everyday, '--raw'])).toEqual({
    status: 1,
    stdout: '',
    stderr: "Kanta's answer names a person who was not asked for, so it is not given raw.\n",
  });
  expect(await records()).toEqual([
    ['raw-answer', PATIENTS.everyday, 'kanta-bad-answer', undefined, '999900'],
  ]);
});

test('a failure prints no table, and an incomplete answer says so and exits with 1', async () => {
  const { fetch, records, sandbox } = await prepared();
  expect(await fetch([PATIENTS.failing])).toEqual({
    status: 1,
    stdout: '',
    stderr: 'Kanta failed (HTTP 500).\n',
  });
  sandbox.fail('short', 2);
  expect(await fetch([PATIENTS.everyday])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^INCOMPLETE ANSWER.*WARNING: Kanta's total/s),
  });
  expect(await fetch([PATIENTS.everyday, '--raw'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"Bundle"'),
    stderr: expect.stringContaining("Kanta's total"),
  });
  expect((await records()).map(([, , outcome]) => outcome)).toEqual([
    'kanta-failed',
    'incomplete',
    'incomplete',
  ]);
});

test('nothing is printed without its audit record', async () => {
  const { fetch, config } = await prepared();
  await sql`create trigger full before insert on audit_entries begin select raise(abort, ''); end`.execute(
    (await open(config)).db,
  );
  for (const args of [[], ['--raw']])
    expect(await fetch([PATIENTS.everyday, ...args])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('The audit log cannot be written'),
    });
});

test('bad input is named without its identity code, and Kanta is not asked', async () => {
  const { fetch, config, sandbox } = await prepared();
  const refusals = [
    await fetch([PATIENTS.everyday, '010190-900X']),
    await fetch([PATIENTS.everyday, PATIENTS.minor, '--medication-list', 'current']),
    await fetch([PATIENTS.everyday, '--client', 'nobody']),
    await runCommand(['fetch', PATIENTS.everyday, '--config', config]),
  ];
  expect(refusals.map(({ status, stdout, stderr }) => [status, stdout + stderr])).toEqual([
    [1, 'CODE 2 is not a valid identity code: the check character is wrong.\n'],
    [2, '--medication-list takes one patient.\n'],
    [2, '--client must name a client with the scope "prescriptions": ehr.\n'],
    [2, '--user-id is required.\n'],
  ]);
  expect(sandbox.callCount).toBe(0);
});
