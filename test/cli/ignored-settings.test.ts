import { expect, test } from '@jest/globals';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/files/mappings.js';
import { generatedAnswer } from '../../src/sandbox/register/generate.js';
import { PATIENTS, prepare } from '../support/adapter.js';
import { runCommand, serveInProcess } from '../support/processes.js';

const CODES = 'code;fi\n1;Lukittu\n';
const withFiles = (files, dir = 'own') =>
  prepare({
    settings: { mappings: { dir } },
    files: Object.fromEntries(Object.entries(files).map(([name, text]) => [join(dir, name), text])),
  });
const check = ({ config }, env) => runCommand(['check', '--config', config], { env });

test('check lists the files in use, and minds neither notes nor the settings beside them', async () => {
  const files = { 'response.yaml': '', 'codes/1.2.3.csv': CODES, 'README.md': '', 'notes.txt': '' };
  expect(await check(await withFiles(files, '.'))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ok +Mappings: .*: codes\/1.2.3.csv, response.yaml$/m),
  });
});

test('a whole copy of the packaged mappings passes', async () => {
  const prepared = await withFiles({ 'README.md': '' });
  cpSync(packageFile('mappings'), join(prepared.dir, 'own'), { recursive: true });
  expect((await check(prepared)).status).toBe(0);
});

test('a data file that nothing reads fails check, and the other commands warn of it', async () => {
  const unread = [
    '1.2.3.csv',
    'Response.yaml.txt',
    'codes/old/1.2.3.csv',
    'profile/a.json',
    'profiles/a.yaml',
    'request.yml',
    'response.txt',
    'responses.yaml',
  ];
  const prepared = await withFiles({
    ...Object.fromEntries(unread.map((name) => [name, CODES])),
    'response.yaml': '',
  });
  const named = (text) => text.match(/(?<=\/own\/)\S+(?= is not read)/g);

  const checked = await check(prepared);
  expect([checked.status, named(checked.stdout)]).toEqual([1, unread]);
  expect(checked.stdout).toMatch(/In use: .*: response.yaml$/m);

  expect(named((await serveInProcess(prepared.config)).stderr)).toEqual(unread);
  const mapped = await runCommand(['map', '-', '--mappings', join(prepared.dir, 'own')], {
    input: generatedAnswer(PATIENTS.everyday, 1, 1),
  });
  expect([mapped.status, named(mapped.stderr)]).toEqual([0, unread]);
});

test('a misspelt variable fails check, and serve warns of it', async () => {
  const prepared = await prepare();
  const env = { KANTA_ADAPTER_CACHE_TTL_SECONDS: '0' };
  const advice = expect.stringContaining('is ignored: write KANTA_ADAPTER__CACHE__TTL_SECONDS');
  expect(await check(prepared, env)).toMatchObject({ status: 1, stdout: advice });
  expect((await serveInProcess(prepared.config, { env })).stderr).toEqual(advice);
});
