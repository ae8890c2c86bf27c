import type { OnApplicationShutdown } from '@nestjs/common';
import { CompiledQuery } from 'kysely';
import PgBoss from 'pg-boss';
import { SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import type { Settings } from '../settings/settings.js';
import { type Storage, takeTurn } from '../storage/storage.js';
import type { Log } from '../telemetry/log.js';
import { type BatchId, type BatchQueue, RETRY_DELAY_SECONDS } from './batch-queue.js';

const QUEUE = 'kanta-sync-batch';

/** For PostgreSQL: pg-boss shares the batches among the replicas, and takes back a dead one's. */
export async function bossQueue(
  settings: Settings,
  storage: Storage,
  log: Log,
): Promise<BatchQueue & OnApplicationShutdown> {
  const { leaseSeconds } = settings.sync;
  const options = {
    connectionString: settings.storage.url,
    application_name: 'kanta-adapter',
    max: 3,
    connectionTimeoutMillis: 3000,
    query_timeout: 30_000,
    // Its own cron skips the ticks that it was down for, and ours must not.
    schedule: false,
    maintenanceIntervalSeconds: Math.ceil(leaseSeconds / 4),
    deleteAfterDays: 1,
  };
  const boss = new PgBoss(options);
  boss.on('error', (error) => log.warn('The job queue met a fault', { cause: errorCode(error) }));
  try {
    // Replicas that start together would otherwise race to create its tables.
    await storage.transaction(async (db) => {
      await takeTurn(db, 'postgres', 'start');
      await boss.start();
      await boss.createQueue(QUEUE);
    });
  } catch (error) {
    await boss.stop({ graceful: false });
    throw new SetupError(
      `storage.url: the job queue's schema cannot be set up (${errorCode(error)}).`,
    );
  }

  const policy = {
    expireInSeconds: leaseSeconds,
    retryLimit: 1_000_000,
    retryDelay: RETRY_DELAY_SECONDS,
  };
  return {
    add: async (transaction, batches) => {
      const jobs = batches.map((data) => ({
        name: QUEUE,
        data,
        priority: -data.number,
        ...policy,
      }));
      const executeSql = (text: string, values: unknown[]): Promise<{ rows: unknown[] }> =>
        transaction.executeQuery(CompiledQuery.raw(text, values));
      await boss.insert(jobs, { db: { executeSql } });
    },
    take: async () => {
      const [job] = await boss.fetch<BatchId>(QUEUE);
      return (
        job && {
          batch: job.data,
          finish: () => boss.deleteJob(QUEUE, job.id),
          giveBack: () => boss.fail(QUEUE, job.id),
        }
      );
    },
    onApplicationShutdown: () => boss.stop({ graceful: false }),
  };
}
