import { afterEach, describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { sql } from 'kysely';
import { CHAIN_LENGTH, chainStart } from '../../src/audit/chain/chain.js';
import { EntriesRepository } from '../../src/audit/chain/entries.repository.js';
import { rangeAfter } from '../../src/audit/reading/filter.js';
import { RecordsRepository } from '../../src/audit/reading/records.repository.js';
import { STORAGE_KEY } from '../support/adapter.js';
import { passSeconds } from '../support/clock.js';
import { describeOnBothDatabases } from '../support/databases.js';
import { open, recordsOf, tamper, verifyLog, writerOn } from '../support/records.js';

const YEAR = 366 * 86_400_000;
const USE = { action: 'search', patient: '010190-900P', context: { userId: '999900' } };
const write = (log, requestId = 'test') => log.record([USE], { requestId }, 'cache', 'success');
/** The number of an entry in the first, second, … chain. Each opens with a seal at 0. */
const at = (chain, place) => chain * CHAIN_LENGTH + place;
/** As `audit verify` does it. */
const headOf = async (storage) => writerOn(storage).seal((await verifyLog(storage)).heads);
const faultOf = async (storage, known) => (await verifyLog(storage, known)).fault;
afterEach(() => jest.restoreAllMocks());

describeOnBothDatabases('the audit log', (newDatabase) => {
  /** Five records, of which the first `old` were written 13 years ago. */
  async function fiveRecords(old = 0) {
    const url = await newDatabase();
    const storage = await open({ url, key: STORAGE_KEY });
    const log = writerOn(storage);
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() - 13 * YEAR);
    for (let count = 0; count < 5; count += 1) {
      if (count === old) clock.mockRestore();
      await write(log);
    }
    clock.mockRestore();
    const remove = (from, through = from) =>
      tamper(storage, `delete from audit_entries where seq between ${from} and ${through}`);
    return { url, storage, log, remove };
  }

  test('the database itself refuses to change or delete a record', async () => {
    const { storage } = await fiveRecords();
    await expect(sql`update audit_entries set outcome = 'x'`.execute(storage.db)).rejects.toThrow();
    await expect(sql`delete from audit_entries`.execute(storage.db)).rejects.toThrow();
    expect(await verifyLog(storage)).toMatchObject({ records: 5 });
  });

  test.each([at(1, 0), at(1, 3)])('a change of any column of entry %i is named', async (seq) => {
    const { storage } = await fiveRecords();
    const rows = storage.db.selectFrom('audit_entries').selectAll();
    const original = await rows.where('seq', '=', seq).executeTakeFirst();
    const update = storage.db.updateTable('audit_entries').where('seq', '=', seq);
    for (const column of Object.keys(original).filter((name) => name !== 'seq')) {
      const value = /hash|details|mac/.test(column) ? Buffer.from('1') : '1';
      await tamper(storage, update.set({ [column]: value }));
      expect([column, await faultOf(storage)]).toEqual([column, `Record ${seq} was changed.`]);
      await update.set(original).execute();
    }
  });

  test.each([at(1, 0), at(1, 1), at(1, 3)])('the removal of entry %i is named', async (seq) => {
    const { storage, remove } = await fiveRecords();
    await remove(seq);
    expect(await faultOf(storage)).toBe(`Record ${seq} is missing.`);
  });

  test('a cut tail is found by a head kept elsewhere, even after the log has grown again', async () => {
    const { storage, remove } = await fiveRecords();
    const head = await headOf(storage);
    expect(await verifyLog(storage, { expect: head })).toMatchObject({ records: 5 });
    await remove(at(1, 4), at(9, 0));
    expect(await faultOf(storage, { expect: head })).toContain('is missing: the tail was cut.');
    await write(writerOn(storage));
    expect(await faultOf(storage, { expect: head })).toContain('the tail was replaced');
  });

  describe("a writer's records cannot go unseen", () => {
    test.each([
      ['the tail of an older chain', at(1, 5), at(1, 9)],
      ['a whole older chain', at(1, 0), at(1, 9)],
      ['the tail of a newer chain', at(2, 2), at(2, 9)],
      ['a whole newer chain', at(2, 0), at(2, 9)],
    ])('%s', async (_, from, through) => {
      const { storage, log, remove } = await fiveRecords();
      const other = writerOn(storage);
      for (const count of [1, 2]) await write(other, `other ${count}`);
      await log.sealOthers();
      await remove(from, through);
      expect(await faultOf(storage)).toContain(`Record ${from} is missing`);
    });

    test('those of one that died, though the next starts a month later', async () => {
      const { storage, log, remove } = await fiveRecords();
      await write(writerOn(storage));
      await write(log);
      passSeconds(30 * 86_400);
      await write(writerOn(storage));
      await remove(at(1, 6));
      expect(await faultOf(storage)).toContain(`Record ${at(1, 6)} is missing`);
    });
  });

  test("idle writers do not seal one another's seals", async () => {
    const { storage, log } = await fiveRecords();
    const other = writerOn(storage);
    await write(other);
    const sizes = [];
    for (let round = 0; round < 3; round += 1) {
      for (const writer of [log, other]) await writer.sealOthers();
      sizes.push((await storage.db.selectFrom('audit_entries').selectAll().execute()).length);
    }
    expect(sizes).toEqual([10, 10, 10]);
  });

  test('writers that start together get a chain each, and lose nothing', async () => {
    const { url, storage } = await fiveRecords();
    const others = await Promise.all([1, 2, 3].map(() => open({ url, key: STORAGE_KEY })));
    const writeMany = async (writer, name) => {
      for (let count = 0; count < 30; count += 1) await write(writer, `${name} ${count}`);
    };
    await Promise.all(others.map((other, index) => writeMany(writerOn(other), index)));
    expect(await verifyLog(storage)).toMatchObject({ records: 95 });
    const records = await recordsOf(storage);
    expect(new Set(records.map(({ requestId }) => requestId)).size).toBe(91);
    expect(new Set(records.map(({ seq }) => chainStart(seq))).size).toBe(4);
  });

  test('a writer whose chain is full goes on in a new one', async () => {
    const { storage, log } = await fiveRecords();
    for (let count = 0; count < CHAIN_LENGTH; count += 1000)
      await log.record(Array(1000).fill(USE), { requestId: 'many' }, 'cache', 'success');
    const { records, heads } = await verifyLog(storage);
    expect([records, heads.length]).toEqual([CHAIN_LENGTH + 5, 2]);
  });

  test('verification goes on from a head, through every chain that has grown since', async () => {
    const { storage, log, remove } = await fiveRecords();
    const other = writerOn(storage);
    await write(other);
    const from = await headOf(storage);
    for (const writer of [log, log, other, writerOn(storage)]) await write(writer);
    await remove(at(1, 2));
    expect(await verifyLog(storage, { from })).toMatchObject({ records: 4 });
    await tamper(storage, `update audit_entries set outcome = 'x' where seq = ${at(1, 7)}`);
    expect(await faultOf(storage, { from })).toBe(`Record ${at(1, 7)} was changed.`);
    expect(await faultOf(storage, { from: { ...from, mac: '0' } })).toContain('not the expected');
  });

  test('paging gives each record once and in order, while writers with differing clocks go on', async () => {
    const { storage, log } = await fiveRecords();
    const writers = [log, writerOn(storage), writerOn(storage)];
    const clock = jest.spyOn(Date, 'now');
    const start = Date.now();
    const writeAt = ([writer, offset]) => {
      clock.mockReturnValue(start + offset);
      return write(writers[writer]);
    };
    const writes = fc.array(fc.tuple(fc.nat(2), fc.nat(3)), { maxLength: 6 });
    const property = fc.asyncProperty(
      writes,
      writes,
      fc.integer({ min: 2, max: 9 }),
      async (before, during, count) => {
        for (const each of before) await writeAt(each);
        const expected = (await recordsOf(storage)).map(({ seq }) => seq);
        const found = [];
        const later = [...during];
        for (let rest = await new RecordsRepository(storage).rangeOf({}); ;) {
          const page = await new RecordsRepository(storage).find({}, rest, count);
          if (page.length === 0) break;
          found.push(...page);
          rest = rangeAfter(rest, page.at(-1));
          if (later.length > 0) await writeAt(later.pop());
        }
        expect(found.map(({ seq }) => seq).filter((seq) => expected.includes(seq))).toEqual(
          expected,
        );
        expect(found).toEqual(found.toSorted((one, other) => one.at - other.at));
        expect(expected).toHaveLength(
          (await verifyLog(storage)).records - during.length + later.length,
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test.each([2, 5])(
    'retention removes the %i expired records, and the log goes on',
    async (old) => {
      const { storage } = await fiveRecords(old);
      await new EntriesRepository(storage).removeExpired(12);
      await write(writerOn(storage));
      expect(await verifyLog(storage)).toMatchObject({ records: 6 - old });
      await tamper(storage, 'update audit_anchor set seq = seq + 1');
      expect(await faultOf(storage)).toContain('retention');
    },
  );

  test('backdating a record does not get retention to erase it', async () => {
    const { storage } = await fiveRecords();
    await tamper(storage, `update audit_entries set at = 0 where seq = ${at(1, 0)}`);
    await new EntriesRepository(storage).removeExpired(12);
    expect(await faultOf(storage)).toBe(`Record ${at(1, 0)} was changed.`);
  });
});
