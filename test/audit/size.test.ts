import { expect, test } from '@jest/globals';
import { sql } from 'kysely';
import { randomInt, randomUUID } from 'node:crypto';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { startAdapter } from '../support/adapter.js';
import { describeOnBothDatabases } from '../support/databases.js';
import { recordsOf, writerOn } from '../support/records.js';

const RECORDS = 10_000;

describeOnBothDatabases('a record of five prescriptions', (newDatabase, dialect) => {
  test('takes at most 700 bytes with its indexes', async () => {
    const { storage, summary } = await startAdapter({
      settings: { storage: { url: await newDatabase() } },
      sandbox: { prescriptionsPerPatient: 5 },
    });
    await summary(generatedIdentityCode(0));
    const [{ action, client, context, query, address, references }] = await recordsOf(storage);
    const bytes = async () => {
      const size =
        dialect === 'sqlite'
          ? sql`select page_count * page_size as bytes from pragma_page_count, pragma_page_size`
          : sql`select pg_total_relation_size('audit_entries') as bytes`;
      return (await size.execute(storage.db)).rows[0].bytes;
    };

    const before = await bytes();
    const writers = [writerOn(storage), writerOn(storage)];
    for (let count = 0; count < RECORDS; count += 50) {
      const written = Array.from({ length: 50 }, (_, index) => {
        const use = {
          action,
          client,
          context: { ...context, userId: String(999_000 + randomInt(1000)) },
          patient: generatedIdentityCode(count + index),
          // Shaped as Kela's example, and each from another organisation: they compress worse than the sandbox's.
          references: references.map(
            () => `1.2.246.10.${randomInt(1e6, 1e7)}.93.${randomInt(2020, 2027)}.${randomInt(1e7)}`,
          ),
          query,
          kantaRequestIds: [randomUUID(), randomUUID()],
        };
        const origin = { requestId: randomUUID(), address };
        return writers[index % 2].record([use], origin, 'kanta', 'success');
      });
      await Promise.all(written);
    }
    const each = ((await bytes()) - before) / RECORDS;
    expect(each).toBeGreaterThan(200);
    expect(each).toBeLessThanOrEqual(700);
  });
});
