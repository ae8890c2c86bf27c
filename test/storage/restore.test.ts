import { expect, test } from '@jest/globals';
import { execSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { packageFile } from '../../src/files/mappings.js';
import { openStorage } from '../../src/storage/storage.js';
import { STORAGE_KEY as key } from '../support/adapter.js';
import { describeWithPostgres, newPostgres, newSqlite } from '../support/databases.js';
import { temporaryFolder } from '../support/folders.js';
import { open, verifyLog, writerOn } from '../support/records.js';

const testWith = (tool) => (spawnSync(tool, ['--version']).status === 0 ? test : test.skip);
const write = (storage) =>
  writerOn(storage).record([{ action: 'search' }], { requestId: 'test' }, 'cache', 'success');

/** Runs the block of the manual that begins so. */
function runDocumented(start, cwd, env = {}) {
  const blocks = readFileSync(packageFile('docs/storage.md'), 'utf8').split(/```(?:sh\n)?/);
  execSync(
    blocks.find((block) => block.startsWith(start)),
    { cwd, env: { ...process.env, ...env } },
  );
}

testWith('sqlite3')(
  'a SQLite backup is restored as documented, but not beside a leftover log',
  async () => {
    const url = await newSqlite();
    const folderOf = (of) => dirname(of.slice('sqlite:'.length));
    await (await openStorage({ url, key })).close();
    const running = await open({ url, key });
    await write(running);
    runDocumented('sqlite3', folderOf(url));
    await write(running);
    // The files of an open database are what a kill leaves.
    const [careless, careful] = [await newSqlite(), await newSqlite()];
    for (const left of [careless, careful])
      cpSync(folderOf(url), folderOf(left), { recursive: true });

    execSync('cp backup.db adapter.db', { cwd: folderOf(careless) });
    expect(await verifyLog(await open({ url: careless, key }))).toMatchObject({ records: 2 });

    runDocumented('mkdir replaced', folderOf(careful));
    const restored = await open({ url: careful, key });
    expect(await verifyLog(restored)).toMatchObject({ records: 1 });
  },
);

describeWithPostgres('a PostgreSQL backup', () => {
  testWith('pg_dump')('is restored as documented, and the log goes on', async () => {
    const env = { DATABASE_URL: await newPostgres(), NEW_DATABASE_URL: await newPostgres() };
    const [running, folder] = [await open({ url: env.DATABASE_URL, key }), temporaryFolder()];
    await write(running);
    runDocumented('pg_dump', folder, env);
    await write(running);
    runDocumented('pg_restore', folder, env);
    const restored = await open({ url: env.NEW_DATABASE_URL, key });
    expect(await verifyLog(restored)).toMatchObject({ records: 1 });
    await write(restored);
    expect(await verifyLog(restored)).toMatchObject({ records: 2 });
  });
});
