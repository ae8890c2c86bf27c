import { expect, test } from '@jest/globals';
import { sql } from 'kysely';
import { EntriesRepository } from '../../src/audit/chain/entries.repository.js';
import { RecordsRepository } from '../../src/audit/reading/records.repository.js';
import { sealPage } from '../../src/storage/page-token.js';
import { matchesOf, PATIENTS, startAdapter, STORAGE_KEY } from '../support/adapter.js';
import { describeOnBothDatabases, restoreFormat } from '../support/databases.js';
import { open, recordsOf, tamper, verifyLog, writerOn } from '../support/records.js';

const user = '999900';

describeOnBothDatabases('the four records of format 1', (newDatabase) => {
  /** Upgraded, with one new record by the same user. `head` is what that format printed. */
  async function upgraded() {
    const url = await newDatabase();
    await restoreFormat(url, 1);
    const storage = await open({ url, key: STORAGE_KEY });
    const links = storage.db.selectFrom('audit_log').select(['seq', 'mac']);
    const head = await links.where('seq', '=', 4).executeTakeFirst();
    const use = { action: 'read', client: 'ehr', context: { userId: user } };
    await writerOn(storage).record([use], { requestId: 'new' }, 'cache', 'success');
    return { url, storage, head };
  }

  test('keep their ids, and their head can be expected or gone on from', async () => {
    const { storage, head } = await upgraded();
    expect((await recordsOf(storage)).map(({ seq }) => seq)).toEqual([1, 2, 3, 4, 100_001]);
    expect(await verifyLog(storage, { expect: head })).toMatchObject({ records: 5 });
    expect(await verifyLog(storage, { expect: { seq: 0, mac: '' } })).toMatchObject({ records: 5 });
    expect(await verifyLog(storage, { from: head })).toMatchObject({ records: 1 });
  });

  test.each([
    ["update audit_log set outcome = 'x' where seq = 3", 'Record 3 was changed.'],
    ['delete from audit_log where seq = 1', 'Record 1 is missing.'],
    ['delete from audit_log where seq = 4', 'Record 4 is missing: the tail was cut.'],
    ['delete from audit_log', 'Record 1 is missing: the tail was cut.'],
    ['delete from audit_log_users where seq = 3', 'Record 3 was changed.'],
  ])('show "%s"', async (statement, fault) => {
    const { storage } = await upgraded();
    await recordsOf(storage, { user });
    await tamper(storage, statement);
    expect(await verifyLog(storage)).toEqual({ fault });
  });

  test('are found by user before anything has indexed them', async () => {
    const { storage } = await upgraded();
    expect((await recordsOf(storage, { user })).map(({ seq }) => seq)).toEqual([1, 3, 4, 100_001]);
    expect(await recordsOf(storage, { user, patient: PATIENTS.contained })).toHaveLength(2);
    expect(await recordsOf(storage, { user: '999901' })).toEqual([]);
    expect(await verifyLog(storage)).toMatchObject({ records: 5 });
  });

  test('are not searched by user in part, by a caller who cannot wait for the index', async () => {
    const { storage } = await upgraded();
    await expect(new RecordsRepository(storage).rangeOf({ user }, 0)).rejects.toMatchObject({
      status: 503,
      message: expect.stringContaining('up to record 4'),
    });
  });

  test('are paged into the newer ones, also from a link that format 1 gave', async () => {
    const { url, storage } = await upgraded();
    const { post, get } = await startAdapter({ settings: { storage: { url } } });
    const idsFrom = async ({ body }) => {
      const next = body.link.find(({ relation }) => relation === 'next');
      return [
        ...matchesOf(body).map(({ id }) => id),
        ...(next ? await idsFrom(await get(next.url)) : []),
      ];
    };
    expect(await idsFrom(await post('/v1/audit/search', { count: 2 }))).toEqual([
      '1',
      '2',
      '3',
      '4',
      '100001',
    ]);
    const page = { filter: {}, stretch: { after: 1, through: 4 }, count: 2 };
    const link = `/v1/audit/search?_page=${sealPage(page, 'audit ehr', storage.keys)}`;
    expect(await idsFrom(await get(link))).toEqual(['2', '3', '4']);
  });

  test('get no more from an older replica that is left running', async () => {
    const { storage } = await upgraded();
    const insert = sql`insert into audit_log (seq, at, request_id, source, outcome, details, mac)
      values (5, 0, '', '', '', '', '')`;
    await expect(insert.execute(storage.db)).rejects.toThrow(/P0001|SQLITE_/);
  });

  test('go when they are past retention, with their index', async () => {
    const { storage } = await upgraded();
    const [, , , last] = await recordsOf(storage);
    await recordsOf(storage, { user });
    await new EntriesRepository(storage).removeExpired(0, last.at + 1);
    expect(await storage.db.selectFrom('audit_log_users').selectAll().execute()).toEqual([]);
    expect(await verifyLog(storage)).toMatchObject({ records: 1 });
  });
});
