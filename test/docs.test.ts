import { expect, test } from '@jest/globals';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { packageFile } from '../src/files/mappings.js';
import { nestedShape } from '../src/shapes/shape.js';
import { generatedAnswer } from '../src/sandbox/register/generate.js';
import { Settings } from '../src/settings/settings.js';
import { keyOf, PATIENTS, startAdapter, USER } from './support/adapter.js';
import { temporaryFolder } from './support/folders.js';
import { startIssuer } from './support/issuer.js';

const run = promisify(execFile);
const read = (page) => readFileSync(packageFile(page), 'utf8');
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
    ([, code]) => code,
  );
const rowsOf = (page, heading) =>
  read(page)
    .split(`\n## ${heading}\n`)[1]
    .split('\n## ')[0]
    .match(/^\| `.*/gm)
    .map((row) => row.split('|').slice(1));
const namesIn = (cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, name]) => name);

function settingsOf(shape, prefix = '') {
  return Object.entries(new shape()).flatMap(([field, value]) => {
    const inner = nestedShape(shape, field);
    return inner ? settingsOf(inner, `${prefix}${field}.`) : [[prefix + field, value]];
  });
}

test('the settings page has every setting, with its default', () => {
  const rows = rowsOf('docs/settings.md', 'Reference').map(([names, defaults]) => [
    namesIn(names.replaceAll('[]', '')),
    namesIn(defaults),
  ]);
  const settings = settingsOf(Settings);
  expect(rows.flatMap(([names]) => names).sort()).toEqual(settings.map(([name]) => name).sort());
  for (const [name, value] of settings.filter(([, fallback]) => fallback !== undefined)) {
    const [, defaults] = rows.find(([names]) => names.includes(name));
    expect([name, defaults]).toEqual([name, expect.arrayContaining([value].flat().map(String))]);
  }
});

test('the monitoring page has every metric', async () => {
  const { text } = await (await startAdapter()).get('/metrics');
  const documented = rowsOf('docs/monitoring.md', 'Metrics').flatMap(([name]) => namesIn(name));
  expect(documented.sort()).toEqual(text.match(/(?<=^# TYPE kanta_adapter_)\w+/gm).sort());
});

test.each([
  'README.md',
  ...readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
])('the links of %s lead somewhere', (page) => {
  const anchorsOf = (target) =>
    read(target)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(packageFile(target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the shell examples of the pages succeed', async () => {
  const { url, runList } = await startAdapter({
    settings: { kanta: { medicationList: { enabled: true } } },
  });
  const headers = Object.entries({ Authorization: `Bearer ${keyOf('ehr')}`, ...USER }).map(
    ([name, value]) => `-H '${name}: ${value}'`,
  );
  const examples = ['sync', 'bulk-data', 'security', 'medication-list'].flatMap((page) =>
    blocksOf(`docs/${page}.md`, 'bash'),
  );
  expect(examples).toHaveLength(8);
  for (const example of examples) {
    await run('bash', ['-ec', `ADAPTER=${url}; AS_USER=(--fail ${headers.join(' ')}); ${example}`]);
    await runList('ward-5');
  }
});

test("the API page's FHIR clients run", async () => {
  const { jwt, sign } = await startIssuer();
  const { url, putList, runList } = await startAdapter({ settings: { jwt } });
  await putList('ward-5', { patients: [PATIENTS.contained] });
  await runList('ward-5');
  const given = JSON.stringify({
    adapter: url,
    key: keyOf('ehr'),
    user: USER,
    token: await sign(),
  });
  const printed = [];
  for (const example of blocksOf('docs/api.md', 'js')) {
    const code = `const { adapter, key, user, token } = ${given};\n${example}`;
    printed.push((await run(process.execPath, ['--input-type=module', '-e', code])).stdout);
  }
  expect(printed).toEqual([
    expect.stringMatching(
      /^\[(\s*'MedicationRequest',?){4}\s*\]\n\{"resourceType":"MedicationRequest".*\n\n$/,
    ),
    '[ 3, 1 ]\n',
    '3\n1\n',
  ]);
});

test("the library page's examples run", async () => {
  const { url } = await startAdapter();
  const cwd = temporaryFolder({ 'answer.json': generatedAnswer(PATIENTS.everyday, 1, 1) });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packageFile('.'), join(cwd, 'node_modules/kanta-prescription-adapter'));
  const printed = [];
  for (const code of blocksOf('docs/library.md', 'js')) {
    const env = { ...process.env, ADAPTER: url, KEY: keyOf('ehr') };
    printed.push(
      (await run(process.execPath, ['--input-type=module', '-e', code], { cwd, env })).stdout,
    );
  }
  expect(printed).toEqual([
    expect.stringMatching(/^\{"text":.*\n\[\]\n$/),
    expect.stringMatching(/^true \[\] \[/),
  ]);
});
