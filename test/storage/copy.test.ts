import { expect, test } from '@jest/globals';
import { existsSync, readFileSync } from 'node:fs';
import { sql } from 'kysely';
import { copyStorage } from '../../src/storage/copy.js';
import { FORMAT_VERSION } from '../../src/storage/migrations.js';
import { openPage, sealPage } from '../../src/storage/page-token.js';
import { openStorage } from '../../src/storage/storage.js';
import { PATIENTS, prepare, serveHere, STORAGE_KEY as key } from '../support/adapter.js';
import { download, exportOf } from '../support/bulk.js';
import {
  describeWithPostgres,
  newPostgres,
  newSqlite,
  queryPostgres,
  restoreFormat,
} from '../support/databases.js';
import { runCommand } from '../support/processes.js';
import { open, recordsOf, verifyLog } from '../support/records.js';

const copy = (url, to, onProgress = () => undefined) => copyStorage({ url, key }, to, onProgress);
const tablesOf = (url) => queryPostgres(url, `select 1 from pg_tables where schemaname = 'public'`);
async function stored(version = FORMAT_VERSION, change) {
  const url = await newSqlite();
  await restoreFormat(url, version);
  if (!change) return url;
  const storage = await openStorage({ url, key });
  await sql.raw(change).execute(storage.db);
  await storage.close();
  return url;
}

test('a missing source, another key and other directions are refused', async () => {
  const [url, to] = [await newSqlite(), 'postgres://127.0.0.1:1/none'];
  await expect(copy(url, to)).rejects.toThrow('no database of ours');
  expect(existsSync(url.slice('sqlite:'.length))).toBe(false);
  await expect(copyStorage({ url: await stored(), key: 'cd'.repeat(32) }, to)).rejects.toThrow(
    'not the key',
  );
  await expect(copy(to, url)).rejects.toThrow('from SQLite to PostgreSQL only');
});

describeWithPostgres('storage copy', () => {
  test.each(Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1))(
    'format %i arrives whole, and its file keeps its content',
    async (version) => {
      const [url, to] = [await stored(version), await newPostgres()];
      // The header says whether there is a write-ahead log, which any opening turns on.
      const content = () => readFileSync(url.slice('sqlite:'.length)).subarray(100);
      const before = content();
      await copy(url, to);
      expect(content().equals(before)).toBe(true);
      const [source, target] = [await open({ url, key }), await open({ url: to, key })];
      expect(await recordsOf(target)).toEqual(await recordsOf(source));
      expect(await verifyLog(target)).toMatchObject({ records: version < 4 ? 4 : 5 });
    },
  );

  test('a running service is refused; once it stops, its cursors, exports and heads go on', async () => {
    const [prepared, to] = [await prepare(), await newPostgres()];
    const run = (args, env) => runCommand([...args, '--config', prepared.config], { env });
    const old = await serveHere(prepared);
    await old.putList('ward', { patients: [PATIENTS.contained] });
    await old.runList('ward');
    const { next } = (await old.get('/v1/sync/lists/ward/changes')).body;
    const exported = (await old.get('/v1/sync/lists/ward/export')).text;
    const page = sealPage({ offset: 1 }, 'ehr', old.storage.keys);
    const bulk = await exportOf(old, 'ward');
    const job = await old.storage.db.selectFrom('sync_exports').select('id').executeTakeFirst();
    expect(await run(['storage', 'copy', '--to', to])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Stop the service'),
    });
    await old.close();
    const [, head] = /Head: (.*)/.exec((await run(['audit', 'verify'])).stdout);
    expect(await run(['storage', 'copy', '--to', to])).toMatchObject({ status: 0, stderr: '' });

    const moved = await prepare({
      settings: { storage: { url: to }, kanta: { baseUrl: prepared.sandbox.baseUrl } },
    });
    const service = await serveHere(moved);
    expect((await service.get('/v1/sync/lists/ward/export')).text).toBe(exported);
    expect(openPage(page, 'ehr', service.storage.keys)).toEqual({ offset: 1 });
    const { output } = (await service.get(`/fhir/Group/ward/exports/${job.id}`)).body;
    expect(await download(service, output)).toEqual(bulk.output);
    prepared.sandbox.change(PATIENTS.contained, 'cancel');
    await service.runList('ward');
    expect(
      (await service.get(`/v1/sync/lists/ward/changes?after=${next}`)).body.changes,
    ).toMatchObject([{ type: 'cancelled' }]);
    expect(
      await runCommand([
        'audit',
        'verify',
        '--config',
        moved.config,
        '--expect',
        head,
        '--from',
        head,
      ]),
    ).toMatchObject({ status: 0 });
  });

  test('an interrupted copy leaves the target empty, and a finished one is not overwritten', async () => {
    const rows = `with recursive n(i) as (select 1 union all select i + 1 from n where i < 4500)
      insert into sync_former_lists select '"{ä\\' || i, i from n`;
    const [url, to] = [await stored(4, rows), await newPostgres()];
    const interrupt = (done) => {
      if (done > 3000) throw new Error('interrupted');
    };
    await expect(copy(url, to, interrupt)).rejects.toThrow('interrupted');
    expect(await tablesOf(to)).toEqual([]);
    await copy(url, to);
    expect(await queryPostgres(to, 'select 1 from sync_former_lists')).toHaveLength(4500);
    await expect(copy(url, to)).rejects.toThrow('not empty');
  });

  test.each([
    ['alter table sync_lists add column own text', 'sync_lists.own'],
    [`update write_probe set filler = 'text, not bytes'`, 'write_probe differs'],
    [`insert into sync_former_lists values ('a', 'no number')`, 'does not fit its column'],
  ])('what would not arrive as it is fails the copy: %s', async (change, message) => {
    const to = await newPostgres();
    await expect(copy(await stored(4, change), to)).rejects.toThrow(message);
    expect(await tablesOf(to)).toEqual([]);
  });
});
