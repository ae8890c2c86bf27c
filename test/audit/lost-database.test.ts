import { expect, test } from '@jest/globals';
import { sql } from 'kysely';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { PATIENTS, startAdapter } from '../support/adapter.js';
import { until } from '../support/cleanup.js';
import {
  describeOnBothDatabases,
  describeWithPostgres,
  newPostgres,
} from '../support/databases.js';
import { open, verifyLog } from '../support/records.js';
import { expectNoSecrets } from '../support/secrets.js';
import { startRelay } from '../support/servers.js';

/** Breaks the database under a cached answer, and mends it. */
async function expectOutageAndRecovery(adapter, breakIt, mendIt) {
  await adapter.summary(PATIENTS.everyday);
  await breakIt();
  const refused = await adapter.summary(PATIENTS.everyday);
  expect(refused).toMatchObject({
    status: 503,
    headers: { 'retry-after': '5' },
    body: { detail: expect.stringContaining('audit log') },
  });
  expect([
    (await adapter.get('/health/ready')).status,
    (await adapter.get('/health/live')).status,
  ]).toEqual([503, 200]);
  await mendIt();
  await until(async () => (await adapter.get('/health/ready')).status === 200);
  expect((await adapter.summary(PATIENTS.everyday)).status).toBe(200);
  expect(await verifyLog(adapter.storage)).toHaveProperty('records');
  await expectNoSecrets(adapter, [refused.text, ...adapter.logs]);
}

describeOnBothDatabases('nothing is disclosed while the log is', (newDatabase, dialect) => {
  test('unwritable', async () => {
    const adapter = await startAdapter({ settings: { storage: { url: await newDatabase() } } });
    const { db } = await open(adapter.config);
    const rename = (from, to) => () => sql.raw(`alter table ${from} rename to ${to}`).execute(db);
    await expectOutageAndRecovery(
      adapter,
      rename('audit_entries', 'away'),
      rename('away', 'audit_entries'),
    );
  });

  test('locked by someone else', async () => {
    const adapter = await startAdapter({ settings: { storage: { url: await newDatabase() } } });
    const { db } = await open(adapter.config);
    let holder;
    const lock = async () => {
      holder = await db.startTransaction().execute();
      if (dialect === 'postgres') await sql`lock table audit_entries`.execute(holder);
    };
    await expectOutageAndRecovery(adapter, lock, () => holder.rollback().execute());
  });
});

test("nothing is disclosed while SQLite's file is gone", async () => {
  const adapter = await startAdapter();
  const move = (from, to) => () => renameSync(join(adapter.dir, from), join(adapter.dir, to));
  await expectOutageAndRecovery(adapter, move('adapter.db', 'away'), move('away', 'adapter.db'));
});

describeWithPostgres('on PostgreSQL', () => {
  test('nothing is disclosed while the server is out of reach', async () => {
    const relay = await startRelay(await newPostgres());
    await expectOutageAndRecovery(
      await startAdapter({ settings: { storage: { url: relay.url } } }),
      relay.cut,
      relay.mend,
    );
  });
});
