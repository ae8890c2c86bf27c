import { expect, test } from '@jest/globals';
import { readdirSync } from 'node:fs';
import { loadValidator } from '../../../src/fhir/validation/index.js';
import { packageFile } from '../../../src/files/mappings.js';
import { temporaryFolder } from '../../support/folders.js';
import { baseR4Errors } from '../../support/second-opinions.js';
import { changed, KANTA, places, prescription, PROFILE, shipped } from './support.js';

const validator = loadValidator(['profiles']);
const check = (resource) => validator.validate(resource, PROFILE);
const names = readdirSync(packageFile('mappings/profiles')).map((file) =>
  file.replace('.json', ''),
);
const examples = names.filter((name) => name.endsWith('.example'));

test.each(names)('%s is valid R4, by this validator and two others', (name) => {
  // sdf-0 advises a capital in a name; Kela's names have none.
  const issues = validator
    .validate(shipped(name))
    .filter(({ message }) => !message.includes('(sdf-0)'));
  expect(issues).toEqual([]);
  expect(baseR4Errors(shipped(name))).toEqual([]);
});

test.each([
  ['status', 'completed'],
  ['intent', 'plan'],
  ['identifier[0].value', undefined],
  ['identifier[1].value', undefined],
  ['statusReason.coding[0].system', 'urn:oid:1.2'],
  ['statusReason.coding[0].system', undefined],
  ['statusReason.coding[0].code', undefined],
  ['category[0].coding[0].code', undefined],
  ['category[0].coding', [1, 2].flatMap(() => prescription().category[0].coding)],
  ['dosageInstruction[1].timing.repeat.periodUnit', 'wk'],
  ['dosageInstruction[1].route.coding[0].system', 'urn:oid:1.2.246.537.6.270.202001'],
  ['dispenseRequest.numberOfRepeatsAllowed', 0],
  ['dispenseRequest.numberOfRepeatsAllowed', 4],
  ['contained[0].identifier[0].value', undefined],
  ['contained[0].code.coding[0].code', undefined],
])('%s as %j is caught there', (path, value) => {
  // Without claims, so that the medicine is reached through the reference to it.
  const resource = changed(changed(prescription(), 'contained[0].meta'), path, value);
  expect(places(check(resource))).toEqual([`error MedicationRequest.${path}`]);
});

test.each([
  ['status', 'stopped'],
  ['dosageInstruction[0].timing.repeat.periodUnit', 'h'],
  ['dispenseRequest.numberOfRepeatsAllowed', 3],
  ['dosageInstruction[0].site', { coding: [{ system: 'urn:oid:1.2.3', code: 'ZXA05' }] }],
  ['extension[12].extension', [{ url: 'anyName', valueDateTime: '2026-01-22' }]],
  ['extension[0]', { url: `${KANTA}nextVersion`, valueString: 'x' }],
  ['identifier[2]', { system: 'urn:test:local' }],
  ['category[1]', { text: 'x' }],
])('%s may be %j', (path, value) => {
  expect(check(changed(prescription(), path, value))).toEqual([]);
});

const spellings = [KANTA, KANTA.replace('.fi/', '.fi/fhir/')];
const QUANTITIES = {
  package: { extension: [{ url: 'packageAmount', valuePositiveInt: 1 }] },
  totalAmount: { valueQuantity: { value: 1 } },
  validityTime: { valueDuration: { value: 1, unit: 'a' } },
  drugPrescribedQuantityText: { valueString: '1' },
};

test.each(spellings)('each quantity goes only with its own type, under %s', (base) => {
  const severities = (code, name) =>
    check(
      changed(prescription(), 'dispenseRequest.extension', [
        { url: `${base}prescriptionType`, valueCoding: { code } },
        { url: base + name, ...QUANTITIES[name] },
      ]),
    )
      .map(({ severity, path }) => (path === 'MedicationRequest.dispenseRequest' ? severity : path))
      .join();
  const row = (code) => Object.keys(QUANTITIES).map((name) => severities(code, name));
  expect(['1', '2', '3', '9', '4'].map(row)).toEqual([
    ['', 'warning', 'warning', ''],
    ['warning', '', 'warning', ''],
    ['warning', 'warning', '', ''],
    ['error', 'error', 'error', 'error'],
    ['', '', '', ''],
  ]);
});

test('units other than those that Kela names warn', () => {
  const interval = 'dispenseRequest.dispenseInterval';
  expect(places(check(changed(prescription(), `${interval}.unit`, 'wk')))).toEqual([
    `warning MedicationRequest.${interval}`,
  ]);
  const duration = 'dispenseRequest.extension[1].valueDuration';
  expect(places(check(changed(shipped('validityTime.example'), `${duration}.code`, 'h')))).toEqual([
    `warning MedicationRequest.${duration}`,
  ]);
});

/** Every extension in a value, with its path. */
function extensionsIn(value, path) {
  if (typeof value !== 'object') return [];
  const children = Object.entries(value).flatMap(([key, child]) =>
    extensionsIn(child, Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`),
  );
  return value.url ? [{ path, extension: value }, ...children] : children;
}

const uses = examples.flatMap((name) =>
  extensionsIn(shipped(name), '').map((use) => ({ name, ...use })),
);

test('every extension occurs in an example', () => {
  const defined = validator.definitions
    .filter(({ type }) => type === 'Extension')
    .map(({ url }) => url);
  expect(defined).toHaveLength(33);
  expect(uses.map(({ extension }) => extension.url)).toEqual(expect.arrayContaining(defined));
});

const ruled = uses.filter(({ extension }) => !extension.url.startsWith('stop'));

test.each(ruled)(
  '$extension.url holds its type and system in $name, with no profile named',
  ({ name, path, extension }) => {
    for (const base of spellings) {
      const text = JSON.stringify(changed(shipped(name), 'meta')).replaceAll(KANTA, base);
      const at = `error ${shipped(name).resourceType}${path}`;
      const url = extension.url.replace(KANTA, base);
      const mistyped = changed(JSON.parse(text), path, { url, valueTime: '08:00:00' });
      expect(places(validator.validate(mistyped))).toContain(`${at}.valueTime`);
      if (!extension.valueCoding) continue;
      const foreign = changed(JSON.parse(text), `${path}.valueCoding.system`, 'urn:oid:1.2');
      expect(places(validator.validate(foreign))).toEqual([`${at}.valueCoding.system`]);
    }
  },
);

test('a known extension is caught out of its place, and as a modifier', () => {
  const sic = { url: `${KANTA}sic`, valueBoolean: true };
  expect(places(check(changed(prescription(), 'extension[0]', sic)))).toEqual([
    'error MedicationRequest.extension[0]',
  ]);
  const path = 'dosageInstruction[0].modifierExtension';
  expect(places(check(changed(prescription(), path, [sic])))).toEqual([
    `error MedicationRequest.${path}[0]`,
  ]);
});

test('the profile is found by URL in both spellings, with a version, and by name', () => {
  const { url } = shipped(PROFILE);
  for (const name of [url, `${url}|1.1.0`, url.replace('.fi/', '.fi/fhir/'), PROFILE]) {
    expect(validator.findProfile(name)?.url).toBe(url);
  }
  expect(spellings.map((base) => validator.knowsExtension(`${base}sic`))).toEqual([true, true]);
  expect(validator.knowsExtension(url)).toBe(false);
});

test.each(["$this in ('active' | 'completed')", "upper() in ('ACTIVE' | 'COMPLETED')"])(
  "an integrator's expression %s is the one that runs",
  (expression) => {
    const profile = shipped(PROFILE);
    profile.differential.element.find(
      ({ id }) => id === 'MedicationRequest.status',
    ).constraint[0].expression = expression;
    const folder = temporaryFolder({ 'profiles/ours.json': JSON.stringify(profile) });
    const { validate } = loadValidator(['profiles'], folder);
    expect(validate(changed(prescription(), 'status', 'completed'), PROFILE)).toEqual([]);
    expect(places(validate(prescription(), PROFILE))).toEqual(['error MedicationRequest.status']);
  },
);
