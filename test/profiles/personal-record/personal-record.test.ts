import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { build } from '../../../src/profiles/build.js';
import { buildSelfCarePlan } from '../../../src/profiles/personal-record/self-care-plan.js';
import { INPUTS } from '../inputs.js';
import { expectFlawless, refusal, refusedPaths, validator } from '../support.js';

const plan = (changes) => buildSelfCarePlan({ ...INPUTS['self-care-plan'], ...changes });

describe('a self-care plan', () => {
  test.each([
    ['fi', 'Univalmennus', 'Päättynyt'],
    ['sv', 'Sömncoachning', 'Avslutad'],
    ['en', 'Sleep coaching', 'Completed'],
  ])('in %s has its category and narrative in that language', (language, category, status) => {
    const built = plan({ language });
    expect(built.category[0].coding[0].display).toBe(category);
    for (const text of [` lang="${language}"`, category, status, 'Parempi uni', '2026-01-31']) {
      expect(built.text.div).toContain(text);
    }
    expectFlawless(built, 'self-care-plan');
  });

  test('needs neither a period nor an application', () => {
    expectFlawless(plan({ period: undefined, application: undefined }), 'self-care-plan');
  });

  test('keeps markup as text in the narrative', () => {
    const description = '<script>alert("x")</script> &amp;\r\n=1+1';
    const built = plan({ title: '<b>x</b>', description });
    expect(built.text.div).toContain('&lt;b&gt;x&lt;/b&gt;');
    expect(built.text.div).toContain(
      '&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; &amp;amp;<br/>=1+1',
    );
    expect(built.description).toBe(description);
    expectFlawless(built, 'self-care-plan');
  });

  test('has a new identifier each time, unless one is given', () => {
    expect(plan().identifier).not.toEqual(plan().identifier);
    const uuid = '7E570000-0000-4000-8000-000000000002';
    expect(plan({ uuid })).toEqual(plan({ uuid }));
    expect(plan({ uuid }).identifier[0].value).toBe(`urn:uuid:${uuid.toLowerCase()}`);
  });

  test.each([
    [{ category: '49' }, 'category'],
    [{ category: 45 }, 'category'],
    [{ language: 'de' }, 'language'],
    [{ title: ' ' }, 'title'],
    [{ title: 'a\u0007' }, 'title'],
    [{ patientId: 'Patient/1' }, 'patientId'],
    [{ period: {} }, 'period'],
    [{ period: { start: '1.2.2026' } }, 'period.start'],
    [{ period: { start: '2026-02-02', end: '2026-02-01' } }, 'period.end'],
  ])('%j is refused at %s', async (changes, path) => {
    expect(await refusedPaths(() => plan(changes))).toEqual([path]);
  });
});

describe('a personal health record is pseudonymous', () => {
  test.each([
    ['self-care-plan', { patientId: '010190-900P' }, 'patientId'],
    ['self-care-plan', { title: 'Plan of 010594y9032' }, 'title'],
    ['self-care-plan', { description: 'Mistyped, with a dash: 010190–900A.' }, 'description'],
    ['self-care-plan', { application: { name: 'x', id: 'u290200A900B' } }, 'application.id'],
    ['insulin-dose', { note: 'hetu:010190-900P' }, 'note'],
    ['insulin-dose', { site: { code: '1', display: '010190-900P' } }, 'site.display'],
    [
      'insulin-dose',
      { medicine: { type: 'ins-short-fast', name: '010190-900P' } },
      'medicine.name',
    ],
  ])('%s with %j is refused', async (name, changes, path) => {
    const { issues, message } = await refusal(() => build(name, { ...INPUTS[name], ...changes }));
    expect(issues.map((issue) => issue.path)).toEqual([path]);
    expect(message).not.toMatch(/\d{6}/);
  });

  test('no UUID is taken for an identity code', () => {
    const holds = (uuid) => plan({ patientId: uuid, uuid }).subject.reference === `Patient/${uuid}`;
    const examples = [['12010190-9001-4000-8000-010190a90012']];
    fc.assert(fc.property(fc.uuid(), holds), { seed: 6, examples });
  });
});

test.each([
  ['a URL', { extension: [{ url: 'urn:test:x', valueUrl: 'https://ehr.example/010190-900P' }] }],
  [
    "a contained resource's narrative",
    {
      contained: [
        {
          resourceType: 'Patient',
          text: { div: '<div xmlns="http://www.w3.org/1999/xhtml">010190-900P</div>' },
        },
      ],
    },
  ],
])('an identity code in %s is an error in validation', (_, elements) => {
  for (const [resourceType, profile] of [
    ['CarePlan', 'self-care-plan'],
    ['MedicationAdministration', 'insulin-dose'],
  ]) {
    const issues = validator.validate({ resourceType, ...elements }, profile);
    expect(issues.filter(({ message }) => message.endsWith('(phr-2).'))).toMatchObject([
      { severity: 'error' },
    ]);
  }
});
