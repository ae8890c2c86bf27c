import { expect, test } from '@jest/globals';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../src/files/mappings.js';
import { temporaryFolder } from './support/folders.js';

const LOCK = packageFile('package-lock.json');
const { packages } = JSON.parse(readFileSync(LOCK, 'utf8'));
const installed = Object.entries(packages).filter(([path]) => path !== '');

const checkScripts = (lock) =>
  spawnSync(process.execPath, [packageFile('scripts/check-install-scripts.js'), lock], {
    encoding: 'utf8',
  });

test('every install script in the lock file has been read, and is turned off', () => {
  expect(checkScripts(LOCK)).toMatchObject({ status: 0, stderr: '' });
  const off = installed
    .filter(([, { hasInstallScript }]) => hasInstallScript)
    .map(([path]) => [path.split('node_modules/').at(-1), false]);
  const { allowScripts } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  expect(allowScripts).toEqual(Object.fromEntries(off));
});

test.each([
  ['an unknown script', 'node_modules/swagger-ui-dist/node_modules/@scarf/scarf'],
  ["a development tool's script that reaches users", 'node_modules/core-js'],
])('the check of install scripts names %s', (_, path) => {
  const lock = JSON.stringify({ packages: { [path]: { hasInstallScript: true } } });
  const { status, stderr } = checkScripts(join(temporaryFolder({ lock }), 'lock'));
  expect([status, stderr]).toEqual([1, expect.stringContaining(path)]);
});

test('every package comes from the registry that the user has chosen, by its checksum', () => {
  const others = installed.filter(
    ([, each]) => each.resolved || !(each.integrity || each.inBundle),
  );
  expect(others).toEqual([]);
});

test("the lock file keeps every platform's optional packages", () => {
  const missing = installed.flatMap(([, { optionalDependencies = {} }]) =>
    Object.keys(optionalDependencies).filter(
      (name) => !installed.some(([path]) => path.endsWith(`node_modules/${name}`)),
    ),
  );
  expect(missing).toEqual([]);
});
