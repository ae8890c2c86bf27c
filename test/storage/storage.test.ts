import { expect, test } from '@jest/globals';
import { SetupError } from '../../src/failures/command.js';
import { FORMAT_VERSION } from '../../src/storage/migrations.js';
import { openStorage } from '../../src/storage/storage.js';
import { STORAGE_KEY as key } from '../support/adapter.js';
import { describeOnBothDatabases, newSqlite } from '../support/databases.js';
import { open, recordsOf, verifyLog, writerOn } from '../support/records.js';

const NEW_KEY = 'cd'.repeat(32);
const patient = '010190-900P';
const write = (storage) =>
  writerOn(storage).record(
    [{ action: 'search', patient }],
    { requestId: 'test' },
    'cache',
    'success',
  );

describeOnBothDatabases('storage', (newDatabase) => {
  test('several processes may create it at once, and get the same keys', async () => {
    const url = await newDatabase();
    const all = await Promise.all([1, 2, 3].map(() => open({ url, key })));
    expect(new Set(all.map(({ keys }) => keys.hash(patient))).size).toBe(1);
  });

  test('an empty database is not set up by a command that only reads the log', async () => {
    await expect(
      openStorage({ url: await newDatabase(), key }, { mayCreate: false }),
    ).rejects.toThrow('no database of ours');
  });

  test('a wrong key stops the start', async () => {
    const url = await newDatabase();
    await open({ url, key });
    await expect(open({ url, key: NEW_KEY })).rejects.toThrow('not the key of this database');
  });

  test('a newer format stops the start', async () => {
    const url = await newDatabase();
    await (
      await open({ url, key })
    ).db
      .insertInto('schema_version')
      .values({ version: FORMAT_VERSION + 1 })
      .execute();
    await expect(open({ url, key })).rejects.toThrow('newer than this release');
  });

  test('after rotation the old key opens nothing, and all that it stored opens with the new', async () => {
    const url = await newDatabase();
    const before = await open({ url, key });
    await write(before);
    const rotated = await open({ url, key: NEW_KEY, previousKey: key });
    await write(rotated);
    await expect(open({ url, key })).rejects.toThrow(SetupError);
    expect(() => before.keys.open(rotated.keys.seal('new data', 'here'), 'here')).toThrow();

    const after = await open({ url, key: NEW_KEY });
    expect(await recordsOf(after, { patient })).toMatchObject([{ patient }, { patient }]);
    expect(await verifyLog(after)).toMatchObject({ records: 2 });
  });
});

test.each(['ä', 'long '.repeat(1000)])(
  'a sealed value opens only unchanged and in its own place: %#',
  async (text) => {
    const { keys } = await open({ url: await newSqlite(), key });
    const sealed = keys.seal(text, 'row 1');
    expect(keys.open(sealed, 'row 1')).toBe(text);
    expect(keys.seal(text, 'row 1')).not.toBe(sealed);
    expect(() => keys.open(sealed, 'row 2')).toThrow();
    expect(() => keys.open(sealed.slice(0, -4), 'row 1')).toThrow();
  },
);

test('a database that cannot be reached stops the start without repeating its password', async () => {
  await expect(open({ url: 'postgres://user:salainen@127.0.0.1:1/none', key })).rejects.toThrow(
    new SetupError(
      'storage.url: The database cannot be used (ECONNREFUSED). Nothing listens at that host and port.',
    ),
  );
});
