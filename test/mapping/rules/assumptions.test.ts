import { expect, test } from '@jest/globals';
import { createMapper } from '../../../src/mapping/mapper.js';
import { PATIENTS, startAdapter } from '../../support/adapter.js';
import { temporaryFolder } from '../../support/folders.js';
import {
  coding,
  PATIENT,
  rawAnswer,
  rawPrescription,
  separated,
} from '../../support/prescriptions.js';
import { runCommand } from '../../support/processes.js';
import { issuesOf, mapAll, mapBundle } from '../support.js';

test.each([
  ['no file', {}, ['substitutionAllowed']],
  [
    'a file on other things',
    { 'own/response.yaml': 'totalCounts: prescriptions' },
    ['substitutionAllowed'],
  ],
  ['a confirmation', { 'own/response.yaml': 'substitutionTrueMeans: allowed' }, []],
  ['a correction', { 'own/response.yaml': 'substitutionTrueMeans: forbidden' }, []],
])(
  'with %s, every summary body, check and the status page agree on what is assumed',
  async (_, own, assumed) => {
    const files = { 'own/README.md': '', ...own };
    const adapter = await startAdapter({ settings: { mappings: { dir: 'own' } }, files });
    const patients = [PATIENTS.everyday];
    const map = ['map', '-', '--format', 'summary', '--mappings', `${adapter.dir}/own`];
    const bodies = [
      (await adapter.summary(patients)).body,
      (await adapter.post('/v1/medications/search', { patients })).body,
      JSON.parse((await runCommand(map, { input: JSON.stringify(rawAnswer([])) })).stdout),
    ];
    expect(bodies.map((body) => body.assumed)).toEqual([assumed, assumed, assumed]);

    const checked = await runCommand(['check', '--config', adapter.config]);
    const page = await adapter.get('/status');
    expect(checked.status).toBe(0);
    for (const text of [checked.stdout, page.text]) {
      expect(text.includes('substitutionTrueMeans')).toBe(assumed.length > 0);
      expect(text).toContain('dispensedLevels');
    }
  },
);

test('a total that counts all entries is incomplete until response.yaml says so', () => {
  const entries = separated(rawPrescription());
  const answerOf = (resources, using) =>
    mapBundle(rawAnswer(resources, { total: entries.length }), [PATIENT], using);
  expect(answerOf(entries)).toMatchObject({
    isComplete: false,
    issues: [{ message: expect.stringContaining('"totalCounts: entries" in response.yaml') }],
  });
  expect(answerOf(entries.slice(0, -1)).issues[0].message).not.toContain('totalCounts');

  const mappingsDir = temporaryFolder({ 'response.yaml': 'totalCounts: entries' });
  const told = createMapper({ mappingsDir });
  const withoutPrescription = [...entries.slice(1), entries[1]];
  expect(
    [entries, entries.slice(0, -1), withoutPrescription].map(
      (each) => answerOf(each, told).isComplete,
    ),
  ).toEqual([true, false, false]);
});

test.each(['23', '10'])('the message type %s is warned of and counted, named or not', (code) => {
  const answer = mapAll([
    rawPrescription({ statusReason: { coding: [coding('5.40105.2006', code)] } }),
  ]);
  expect(issuesOf(answer)).toMatchObject([
    {
      severity: 'warning',
      path: 'MedicationRequest.statusReason',
      message: expect.stringContaining(code),
    },
  ]);
  expect(answer.unknowns).toEqual([{ kind: 'code', name: expect.stringMatching(`\\|${code}$`) }]);
});
