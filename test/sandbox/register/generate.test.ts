import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkCharacter, identityCodeFault } from '../../../src/finland/identity-code.js';
import { documentOf, entryText } from '../../../src/sandbox/register/document.js';
import {
  generatedAnswer,
  generatedIdentityCode,
  generatedPrescriptions,
  MAX_GENERATED_PATIENTS,
} from '../../../src/sandbox/register/generate.js';
import { documentIdOf, patientOfId, setIdOf } from '../../../src/sandbox/register/ids.js';
import { TEST_PATIENTS } from '../../../src/sandbox/register/patients.js';
import { SCENARIOS } from '../../../src/sandbox/register/scenarios.js';
import { patient, prescriptionsIn, search, start } from '../client.js';

const indexes = fc.nat(MAX_GENERATED_PATIENTS - 1);

test('generated codes are valid, of the test series, and distinct from each other and the named', () => {
  const named = Object.values(TEST_PATIENTS).map(({ identityCode }) => identityCode);
  const sample = new Set([
    ...Array(25_000).keys(),
    ...fc.sample(indexes, { seed: 1, numRuns: 5000 }),
  ]);
  const codes = [...sample.add(MAX_GENERATED_PATIENTS - 1)].map(generatedIdentityCode);
  expect(codes.filter((code) => identityCodeFault(code) || code[7] !== '9')).toEqual([]);
  expect(new Set([...codes, ...named]).size).toBe(codes.length + named.length);
  expect(() => generatedIdentityCode(MAX_GENERATED_PATIENTS)).toThrow(RangeError);
});

test('an id is a short OID that leads back to its patient without showing the code', () => {
  const property = fc.property(indexes, fc.constantFrom(...'+-YXWVUABCDEF'), (index, sign) => {
    const start = generatedIdentityCode(index).slice(0, 10).replace('-', sign);
    const code = start + checkCharacter(start);
    const id = documentIdOf(setIdOf(code, 9999), 100);
    expect(id).toMatch(/^(?=.{1,64}$)1(\.(0|[1-9]\d*))+$/);
    expect(id).not.toContain(code.slice(0, 6));
    expect(patientOfId(id)).toBe(code);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the sandbox's answer is the generated one, and the seed decides it", async () => {
  const sandbox = await start({ seed: 5, prescriptionsPerPatient: 30 });
  const { text } = await search(sandbox, [patient('010594Y9032')]);
  expect(text).toBe(generatedAnswer('010594Y9032', 30, 5));
  expect(text).not.toBe(generatedAnswer('010594Y9032', 30, 6));
});

test('3,000 prescriptions have their own ids and a realistic size', () => {
  const text = generatedAnswer('010594Y9032', 3000, 1);
  expect(new Set(prescriptionsIn(JSON.parse(text)).map(({ id }) => id)).size).toBe(3000);
  expect(text.length / 3000).toBeGreaterThan(4000);
  expect(text.length / 3000).toBeLessThan(6000);
});

test('a shared template gives the text that writing each prescription afresh would', () => {
  const generated = [1, 2, 3].flatMap((n) =>
    generatedPrescriptions(generatedIdentityCode(n), n, 100),
  );
  for (const prescription of [...[...SCENARIOS.values()].flat(), ...generated]) {
    expect(documentOf(prescription).entry).toBe(entryText(prescription));
  }
});
