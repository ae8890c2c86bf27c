import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createValidator } from '../../src/fhir/validation/index.js';
import { packageFile } from '../../src/files/mappings.js';
import { build, BUILDABLE, BuildError, NoSigningKeyError } from '../../src/profiles/build.js';
import { INPUTS } from './inputs.js';
import { errorsOf, expectFlawless, refusal, refusedPaths, validator } from './support.js';

const options = { validator, signingKey: generateKeyPairSync('ed25519').privateKey };

test('there is an example input for each profile', () => {
  expect(Object.keys(INPUTS)).toEqual(BUILDABLE);
});

test.each(BUILDABLE)('%s is built valid, and its input is left as it was', async (name) => {
  const input = JSON.parse(JSON.stringify(INPUTS[name]));
  const resource = await build(name, input, { signingKey: options.signingKey });
  expectFlawless(resource, name);
  expect(resource).toStrictEqual(JSON.parse(JSON.stringify(resource)));
  expect(input).toEqual(INPUTS[name]);
});

test.each(BUILDABLE)('%s refuses an unknown field, and what is no object', async (name) => {
  const input = { ...INPUTS[name], colour: 'red' };
  expect(await refusedPaths(() => build(name, input, options))).toEqual(['colour']);
  expect((await refusal(() => build(name, [], options))).message).toBe(
    'The input must be an object.',
  );
});

test('all faults of shape are named by path at once, and no value is quoted', async () => {
  const representative = {
    identityCode: 10190900,
    name: { family: ['Salainen'], '010190-900P': 1 },
  };
  const error = await refusal(() => build('legal-representative', { representative }, options));
  expect(error.issues.map(({ path }) => path).sort()).toEqual([
    'patient',
    'representative.identityCode',
    'representative.name.(unprintable)',
    'representative.name.family',
    'representative.name.given',
  ]);
  expect(JSON.stringify([error.message, error.issues])).not.toMatch(/Salainen|10190/);
});

test("what is built is held to the integrator's stricter definition", async () => {
  const stricter = JSON.parse(JSON.stringify(validator.findProfile('self-care-plan')));
  stricter.differential.element.push({ id: 'CarePlan.created', path: 'CarePlan.created', min: 1 });
  const own = { validator: createValidator([...validator.definitions, stricter]) };
  const attempt = () => build('self-care-plan', INPUTS['self-care-plan'], own);
  expect(await refusedPaths(attempt)).toEqual(['CarePlan.created']);
});

test('a provenance is not built without a signing key', async () => {
  const attempt = build('disclosure-provenance', INPUTS['disclosure-provenance'], { validator });
  await expect(attempt).rejects.toThrow(NoSigningKeyError);
});

test('an unknown profile is answered with the known ones', async () => {
  await expect(build('constructor', {}, options)).rejects.toThrow(/one of disclosure-provenance/);
});

function pathsIn(value) {
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}

test.each(BUILDABLE)(
  'any damage to the input of %s ends in a refusal or a valid resource',
  (name) => {
    const damage = fc.oneof(
      fc.constantFrom(undefined, null, '', ' ', '\0', '\ud800', [], {}, [{}], 0, -1, Infinity),
      fc.string({ unit: 'binary' }),
      fc.jsonValue({ maxDepth: 2 }),
    );
    const holds = async (path, value) => {
      const input = JSON.parse(JSON.stringify(INPUTS[name]));
      path.slice(0, -1).reduce((holder, key) => holder[key], input)[path.at(-1)] = value;
      const result = await build(name, input, options).catch((error) => error);
      if (result instanceof BuildError) expect(result.issues).not.toEqual([]);
      else expect(errorsOf(result, name)).toEqual([]);
    };
    const paths = fc.constantFrom(...pathsIn(INPUTS[name]));
    return fc.assert(fc.asyncProperty(paths, damage, holds), { seed: 6, numRuns: 80 });
  },
);

test('the docs show a working request for each profile', async () => {
  const page = readFileSync(packageFile('docs/profiles.md'), 'utf8');
  const requests = [...page.matchAll(/\/v1\/build\/(\S+) .*? -d '(.*?)'/gs)];
  expect(requests.map(([, name]) => name)).toEqual(BUILDABLE);
  for (const [, name, body] of requests) {
    expectFlawless(await build(name, JSON.parse(body), options), name);
  }
});
