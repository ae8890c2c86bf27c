import { afterEach, expect, jest, test } from '@jest/globals';
import { join } from 'node:path';
import { runMap } from '../../src/cli/map.js';
import { InputError } from '../../src/failures/command.js';
import { temporaryFolder } from '../support/folders.js';
import { documentOid, rawAnswer, rawPrescription, separated } from '../support/prescriptions.js';
import { mapAll, served } from '../mapping/support.js';

afterEach(() => jest.restoreAllMocks());

function map(contents, options = {}) {
  const files = contents.map((content, index) => [
    `${index}.json`,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  ]);
  const folder = temporaryFolder(Object.fromEntries(files));
  const result = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    jest.spyOn(process[name], 'write').mockImplementation((text) => !!(result[name] += text));
  }
  const paths = files.map(([name]) => join(folder, name));
  const status = runMap(paths, { format: 'fhir', ...options });
  return { status, body: JSON.parse(result.stdout), stderr: result.stderr };
}

const [request, ...parts] = separated(rawPrescription());

test.each([
  ['a Bundle', [rawAnswer([rawPrescription()])]],
  [
    'a Bundle in UTF-16',
    [Buffer.from(`\ufeff${JSON.stringify(rawAnswer([rawPrescription()]))}`, 'utf16le')],
  ],
  ['loose resources', [...parts, request]],
  ['a list of resources', [[request, ...parts]]],
  ['a Bundle with loose resources', [rawAnswer([request]), ...parts]],
])('%s gives the body that the service sends', (_, contents) => {
  const body = JSON.parse(served(mapAll([rawPrescription()])));
  expect(map(contents)).toEqual({ status: 0, body, stderr: '' });
});

test('the summary of a saved answer claims no time of fetching', () => {
  expect(map([rawPrescription()], { format: 'summary', language: 'en' }).body).toMatchObject({
    complete: true,
    fetchedAt: null,
    issues: [],
    prescriptions: [{ id: documentOid(1), category: { display: 'Prescription' } }],
  });
});

test('explaining lists each repair on standard error', () => {
  expect(map([rawPrescription({ version: '1' })], { explain: true }).stderr).toContain(
    `${documentOid(1)} MedicationRequest.extension[0].valuePositiveInt: `,
  );
});

test('an incomplete answer is printed, and exits with 1', () => {
  const { status, body, stderr } = map([rawAnswer([rawPrescription()], { total: 2 })]);
  expect([status, body.total]).toEqual([1, 1]);
  expect(stderr).toContain('total is 2');
});

test.each([
  ['', /0.json is not valid JSON: it is empty/],
  ['{"a":1}', /0.json is not a FHIR resource/],
  ['[]', /0.json is not a FHIR resource/],
  [parts[0], /no Bundle and no MedicationRequest/],
  [rawAnswer([], { type: 'collection' }), /0.json cannot be mapped: it is not a searchset Bundle/],
])('unusable input %# is refused with its cause', (content, message) => {
  expect(() => map([content])).toThrow(InputError);
  expect(() => map([content])).toThrow(message);
});
