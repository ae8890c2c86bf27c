import { afterEach, expect, jest, test } from '@jest/globals';
import { sql } from 'kysely';
import { AuditLog } from '../../src/audit/audit-log.js';
import { readHead, verifyChain } from '../../src/audit/chain.js';
import { removeExpiredRecords } from '../../src/audit/retention.js';
import { STORAGE_KEY } from '../support/adapter.js';
import { describeOnBothDatabases } from '../support/databases.js';
import { open, recordsOf } from '../support/records.js';

const YEAR = 366 * 86_400_000;
const write = (log, requestId = 'test') =>
  log.record([{ action: 'search', patient: '010190-900P' }], { requestId }, 'cache', 'success');
afterEach(() => jest.restoreAllMocks());

describeOnBothDatabases('the chain', (newDatabase, dialect) => {
  /** Five records, of which the first `old` were written 13 years ago. */
  async function fiveRecords(old = 0) {
    const url = await newDatabase();
    const storage = await open({ url, key: STORAGE_KEY });
    const log = new AuditLog(storage);
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() - 13 * YEAR);
    for (let count = 0; count < 5; count += 1) {
      if (count === old) clock.mockRestore();
      await write(log);
    }
    clock.mockRestore();
    const run = (text) => sql.raw(text).execute(storage.db);
    const tamper = async (text) => {
      const triggers =
        dialect === 'sqlite' ? ['no_update', 'no_delete'] : ['no_change on audit_log'];
      for (const trigger of triggers) await run(`drop trigger if exists audit_log_${trigger}`);
      await run(text);
    };
    return { url, storage, log, run, tamper };
  }

  test('the database itself refuses to change or delete a record', async () => {
    const { storage, run } = await fiveRecords();
    await expect(run("update audit_log set outcome = 'x'")).rejects.toThrow();
    await expect(run('delete from audit_log where seq = 1')).rejects.toThrow();
    expect(await verifyChain(storage)).toMatchObject({ records: 5 });
  });

  test('a change of any column names the first changed record', async () => {
    const { storage, tamper } = await fiveRecords();
    const original = await storage.db
      .selectFrom('audit_log')
      .selectAll()
      .where('seq', '=', 3)
      .executeTakeFirst();
    for (const column of Object.keys(original).filter((name) => name !== 'seq')) {
      await tamper(`update audit_log set ${column} = '1' where seq = 3`);
      expect([column, await verifyChain(storage)]).toEqual([
        column,
        { fault: 'Record 3 was changed.' },
      ]);
      await storage.db.updateTable('audit_log').set(original).where('seq', '=', 3).execute();
    }
  });

  test.each([1, 3])('the removal of record %i is named', async (seq) => {
    const { storage, tamper } = await fiveRecords();
    await tamper(`delete from audit_log where seq = ${seq}`);
    expect(await verifyChain(storage)).toEqual({ fault: `Record ${seq} is missing.` });
  });

  test('a cut tail is found by a head kept elsewhere, even after the log has grown again', async () => {
    const { storage, tamper } = await fiveRecords();
    const head = await readHead(storage.db);
    expect(await verifyChain(storage, head)).toEqual({ records: 5, head });
    await tamper('delete from audit_log where seq > 3');
    expect((await verifyChain(storage, head)).fault).toBe('Record 4 is missing: the tail was cut.');
    const restarted = new AuditLog(storage);
    for (let count = 0; count < 3; count += 1) await write(restarted);
    expect((await verifyChain(storage, head)).fault).toContain('the tail was replaced');
  });

  test('two writers on one database make one chain, and lose nothing', async () => {
    const { url, storage, log } = await fiveRecords();
    const other = new AuditLog(await open({ url, key: STORAGE_KEY }));
    const writeMany = async (writer, name) => {
      for (let count = 0; count < 30; count += 1) await write(writer, `${name}${count}`);
    };
    await Promise.all([
      writeMany(log, 'a'),
      writeMany(log, 'b'),
      writeMany(other, 'c'),
      writeMany(other, 'd'),
    ]);
    expect(await verifyChain(storage)).toMatchObject({ records: 125 });
    expect(new Set((await recordsOf(storage)).map(({ requestId }) => requestId)).size).toBe(121);
  });

  test.each([2, 5])(
    'retention removes the %i expired records, and the chain goes on',
    async (old) => {
      const { storage, tamper } = await fiveRecords(old);
      await removeExpiredRecords(storage, 12);
      await write(new AuditLog(storage));
      expect(await verifyChain(storage)).toMatchObject({ records: 6 - old, head: { seq: 6 } });
      await tamper('update audit_anchor set seq = seq + 1');
      expect((await verifyChain(storage)).fault).toContain('retention');
    },
  );

  test('backdating a record does not get retention to erase it', async () => {
    const { storage, tamper } = await fiveRecords();
    await tamper('update audit_log set at = 0 where seq = 1');
    await removeExpiredRecords(storage, 12);
    expect(await verifyChain(storage)).toEqual({ fault: 'Record 1 was changed.' });
  });
});
