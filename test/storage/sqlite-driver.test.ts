import { expect, test } from '@jest/globals';
import { Kysely, sql } from 'kysely';
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/files/mappings.js';
import { driversByPreference } from '../../src/storage/sqlite-driver.js';
import { sqliteDialect } from '../../src/storage/sqlite.js';
import { cleanUp } from '../support/cleanup.js';
import { temporaryFolder } from '../support/folders.js';

const newFile = () => join(temporaryFolder(), 'adapter.db');

function open(file = newFile()) {
  const db = new Kysely({ dialect: sqliteDialect(file) });
  cleanUp(() => db.destroy());
  return db;
}

const runModule = (code, cwd, flags = []) =>
  spawnSync(process.execPath, [...flags, '--input-type=module', '-e', code], {
    cwd,
    encoding: 'utf8',
  });

test.each([
  [undefined, '@photostructure/sqlite'],
  ['3.47.2', '@photostructure/sqlite'],
  ['3.51.2', '@photostructure/sqlite'],
  ['3.51.3', 'node:sqlite'],
  ['3.51.10', 'node:sqlite'],
  ['3.100.0', 'node:sqlite'],
])('with SQLite %s in Node, the first choice is %s', (version, driver) => {
  expect(driversByPreference(version)[0]).toBe(driver);
});

test('the driver has the fix for the WAL-reset bug, and syncs each commit', async () => {
  const { rows } = await sql`select sqlite_version() as version, *
    from pragma_synchronous, pragma_journal_mode`.execute(open());
  expect(rows).toMatchObject([{ synchronous: 2, journal_mode: 'wal' }]);
  const [, minor, patch] = rows[0].version.split('.').map(Number);
  expect(minor * 1000 + patch).toBeGreaterThanOrEqual(51_003);
});

test('text with a NUL is refused, and never matches its beginning', async () => {
  await expect(sql`select 'ward' = ${'ward\0other'}`.execute(open())).rejects.toMatchObject({
    code: 'SQLITE_NUL_IN_TEXT',
  });
});

test.each([
  ['max_page_count = 2', 'SQLITE_FULL'],
  ['query_only = on', 'SQLITE_READONLY'],
])('under %s, a write fails as %s, whether it returns rows or not', async (pragma, code) => {
  const db = open();
  await sql`create table notes (body blob)`.execute(db);
  await sql.raw(`pragma ${pragma}`).execute(db);
  for (const ending of ['', ' returning 1']) {
    const insert = sql.raw(`insert into notes values (zeroblob(100000))${ending}`);
    await expect(insert.execute(db)).rejects.toMatchObject({ code });
  }
});

test('an exit amid a statement keeps its status, and prints nothing', () => {
  const ended = runModule(
    `import { Kysely, sql } from 'kysely';
    import { sqliteDialect } from './dist/storage/sqlite.js';
    const db = new Kysely({ dialect: sqliteDialect(${JSON.stringify(newFile())}) });
    await sql\`select 1\`.execute(db);
    setTimeout(() => process.exit(7), 50);
    const slow = sql\`select count(*) from (with recursive n(i) as
      (select 1 union all select i + 1 from n limit 500000) select i from n)\`;
    for (;;) await slow.execute(db);`,
    packageFile('.'),
  );
  expect(ended).toMatchObject({ status: 7, stderr: '' });
});

test('with no driver at all, the failure says so', () => {
  const folder = temporaryFolder();
  cpSync(packageFile('dist/storage/sqlite-driver.js'), join(folder, 'driver.mjs'));
  const { stdout } = runModule(
    `import { connect, failureCode } from './driver.mjs';
    try { connect(':memory:'); } catch (error) { console.log(failureCode(error)); }`,
    folder,
    process.versions.sqlite ? ['--no-experimental-sqlite'] : [],
  );
  expect(stdout).toBe('SQLITE_NO_DRIVER\n');
});
