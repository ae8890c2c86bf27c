import { join } from 'node:path';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { runProfilesCheck } from '../../src/cli/profiles-check.js';
import { InputError, SetupError } from '../../src/failures/command.js';
import { packageFile } from '../../src/files/mappings.js';
import { checkProfiles } from '../../src/profiles/authoring/check.js';
import { describeWithExamples, examplePath } from '../support/examples.js';
import { temporaryFolder } from '../support/folders.js';

const CORE = 'http://hl7.org/fhir/StructureDefinition/';
const DIFFERENTIAL = `<differential><element id="Flag.code"><path value="Flag.code"/>
  <definition value="Always given."/><min value="1"/></element></differential>`;
const SNAPSHOT = `<snapshot><element id="Flag"><path value="Flag"/></element>
  <element id="Flag.code"><path value="Flag.code"/><min value="1"/><max value="1"/>
  <base><path value="Flag.code"/><min value="0"/><max value="1"/></base>
  <type><code value="CodeableConcept"/></type></element></snapshot>`;
const PROFILE = `<StructureDefinition xmlns="http://hl7.org/fhir"><url value="urn:test:flag"/>
  <name value="ODA self-Flag profile"/><fhirVersion value="3.0.1"/><type value="Flag"/>
  ${SNAPSHOT}${DIFFERENTIAL}</StructureDefinition>`;
const EXAMPLE = '{ "resourceType": "Flag", "code": { "text": "Testi" } }';

function odaFolder({ edit = ['', ''], stem = 'ODA-self-Flag', example = EXAMPLE } = {}) {
  return temporaryFolder({
    [`${stem}.profile.xml`]: PROFILE.replace(...edit),
    ...(example ? { [`${stem.toLowerCase()}.example.json`]: example } : {}),
  });
}

const brokenRules = (dir, options) => [
  ...new Set(checkProfiles(dir, options).findings.map(({ rule }) => rule)),
];

describe("ODA's rules", () => {
  test('pass a profile that follows them', () => {
    expect(checkProfiles(odaFolder())).toEqual({ profiles: 1, findings: [] });
  });

  const named = (name) => ({ edit: ['ODA self-Flag profile', name], stem: name });
  test.each([
    [['prefix'], named('My-Flag')],
    [['type-in-name'], named('ODA-Risk')],
    [['pascal-case'], named('ODA-riskFlag')],
    [['file-name'], { stem: 'ODA-Flag' }],
    [['fhir-version'], { edit: ['3.0.1', '1.0.2'] }],
    [['snapshot', 'example-conforms'], { edit: [SNAPSHOT, ''] }],
    [['differential'], { edit: [DIFFERENTIAL, ''] }],
    [['definitions'], { edit: ['<definition value="Always given."/>', ''] }],
    [['narrowing'], { edit: ['<max value="1"/>', '<max value="2"/>'] }],
    [['example'], { example: '' }],
    [['example-conforms'], { example: '{ "resourceType": "Flag" }' }],
    [['example-conforms'], { example: '{ "resourceType": "Goal" }' }],
    [['readable', 'example'], { example: '{' }],
    [['readable'], { edit: ['</snapshot>', ''] }],
  ])('report %j', (rules, changes) => {
    expect(brokenRules(odaFolder(changes))).toEqual(rules);
  });

  test('hold each example to its own profile when two share a placeholder URL', () => {
    const dir = temporaryFolder({
      'ODA-self-Flag.profile.xml': PROFILE,
      'ODA-self-Flag.example.json': EXAMPLE,
      'ODA-self-Goal.profile.xml': PROFILE.replaceAll('Flag', 'Goal'),
      'ODA-self-Goal.example.json': EXAMPLE.replace('Flag', 'Goal'),
    });
    expect(checkProfiles(dir)).toEqual({ profiles: 2, findings: [] });
  });

  test('take another prefix and version, and leave out named rules', () => {
    const options = { prefix: 'Testi', fhirVersion: '4.0.1' };
    expect(brokenRules(odaFolder(), options)).toEqual(['prefix', 'fhir-version']);
    expect(brokenRules(odaFolder(), { ...options, skip: ['prefix, fhir-version'] })).toEqual([]);
  });

  test('refuse wrong options, and a folder with nothing to check', () => {
    expect(() => checkProfiles(odaFolder(), { skip: ['prefixes'] })).toThrow(SetupError);
    expect(() => checkProfiles(odaFolder(), { fhirVersion: 'four' })).toThrow(SetupError);
    expect(() => checkProfiles(temporaryFolder({ 'README.md': '' }))).toThrow(InputError);
    expect(() => checkProfiles(join(temporaryFolder(), 'none'))).toThrow(/no such folder/);
  });
});

describe('a profile of an older release', () => {
  const element = [
    { path: 'MedicationOrder' },
    { path: 'MedicationOrder.dateWritten', min: 1 },
    { path: 'MedicationOrder.prescriber', min: 1 },
  ];
  const DSTU2 = {
    constrainedType: 'MedicationOrder',
    base: `${CORE}MedicationOrder`,
    differential: { element },
  };
  const stu3 = (rules) => ({
    type: 'MedicationRequest',
    differential: { element: [{ path: 'MedicationRequest.context', ...rules }] },
  });

  test.each([
    ['DSTU2', DSTU2],
    ['DSTU2', { ...DSTU2, fhirVersion: '1.0.2' }],
    ['STU3', stu3({ type: [{ code: 'Reference', targetProfile: `${CORE}Encounter` }] })],
    ['STU3', stu3({ binding: { valueSetUri: 'urn:test:set' } })],
  ])('gets one finding, which names %s (%#)', (release, rest) => {
    const profile = { resourceType: 'StructureDefinition', url: 'urn:test:old', ...rest };
    const dir = temporaryFolder({ 'old.json': JSON.stringify(profile) });
    expect(checkProfiles(dir, { fhirVersion: 'R4' }).findings).toMatchObject([
      { severity: 'error', rule: 'fhir-version', message: expect.stringContaining(release) },
    ]);
  });

  test('is known in XML too', () => {
    const edit = [/<fhirVersion.*?<type value="Flag"\/>/, '<constrainedType value="Flag"/>'];
    expect(checkProfiles(odaFolder({ edit })).findings).toMatchObject([{ rule: 'fhir-version' }]);
  });
});

describe('an R4 profile', () => {
  const profile = (url, baseDefinition, element) =>
    JSON.stringify({
      resourceType: 'StructureDefinition',
      url,
      type: 'Observation',
      baseDefinition,
      differential: { element: [{ id: element.path, ...element }] },
    });
  const faults = (element, rule = 'narrowing') => {
    const parent = { path: 'Observation.issued', min: 1, fixedInstant: '2026-01-01T00:00:00Z' };
    const dir = temporaryFolder({
      'parent.json': profile('urn:test:parent', `${CORE}Observation`, parent),
      'child.json': profile('urn:test:child', 'urn:test:parent', element),
    });
    const { findings } = checkProfiles(dir);
    return findings.filter((each) => each.rule === rule).map(({ message }) => message);
  };
  const reference = (type) => [{ code: 'Reference', targetProfile: [CORE + type] }];

  test.each([
    ['status', { min: 0 }, "lowers the base's minimum of 1"],
    ['code.text', { max: '*' }, "raises the base's maximum of 1"],
    ['status', { max: '0' }, 'has a minimum above its maximum'],
    ['value[x]', { type: [{ code: 'Address' }] }, 'adds the type Address'],
    ['subject', { type: reference('Flag') }, 'adds the target Flag'],
    ['status', { binding: { strength: 'example' } }, "weakens the base's binding"],
    ['colour', { min: 1 }, 'is not an element of the base'],
    ['issued', { min: 0 }, "lowers the base's minimum of 1"],
    ['issued', { fixedInstant: '2027-01-01T00:00:00Z' }, "changes the base's fixed value"],
  ])('may not give %s %j', (name, rules, fault) => {
    const path = `Observation.${name}`;
    expect(faults({ path, ...rules })).toEqual([`${path} ${fault}.`]);
  });

  test.each([
    ['subject', { type: reference('Patient') }],
    ['valueQuantity.unit', { min: 1 }],
    ['component.referenceRange.low.value', { min: 1 }],
    ['status.extension', { max: '0' }],
  ])('may give %s %j', (name, rules) => {
    expect(faults({ path: `Observation.${name}`, ...rules })).toEqual([]);
  });

  test("in JSON breaks ODA's rule of XML", () => {
    expect(faults({ path: 'Observation' }, 'xml')).toHaveLength(2);
  });
});

describe('the command', () => {
  afterEach(() => jest.restoreAllMocks());

  test('prints a line for each finding, and exits with 1 only for errors', () => {
    const stdout = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
    jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    const inherited = [/(<min value="1"\/><max.*?)(<base>.*)(<definition.*?>)/s, '$3$1$2'];
    expect(runProfilesCheck(odaFolder({ edit: inherited }), {})).toBe(0);
    expect(runProfilesCheck(odaFolder(), { prefix: 'Testi' })).toBe(1);
    expect(stdout.mock.calls.flat()).toEqual([
      expect.stringContaining('warning [own-definitions]'),
      'ODA-self-Flag.profile.xml: error [prefix] The name must start with Testi.\n',
    ]);
  });
});

// Ours are differentials in JSON, and they bear the names that their publishers gave them.
test.each([
  ['profiles', ['pascal-case']],
  ['neighbours', ['type-in-name', 'file-name']],
])('our own mappings/%s follow the rules that fit', (folder, naming) => {
  const skip = ['prefix', 'xml', 'snapshot', ...naming];
  const { findings } = checkProfiles(packageFile(`mappings/${folder}`), {
    fhirVersion: 'R4',
    skip,
  });
  expect(findings).toEqual([]);
});

describeWithExamples("ODA's own profiles", () => {
  test('follow the rules, but for three examples', () => {
    const { profiles, findings } = checkProfiles(examplePath('oda'));
    const errors = findings.filter(({ severity }) => severity === 'error');
    expect(profiles).toBe(6);
    expect([...new Set(errors.map(({ file, rule }) => `${file} ${rule}`))]).toEqual([
      'ODA-CarePlan.profile.xml example-conforms',
      'ODA-CareTeam.profile.xml example-conforms',
      'ODA-MedicationStatement.profile.xml example-conforms',
    ]);
  });
});
