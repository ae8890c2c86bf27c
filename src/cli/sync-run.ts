import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Background } from '../background/background.service.js';
import { Settings } from '../settings/settings.js';
import type { RunRow } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { describeList } from '../sync/descriptions.js';
import { Housekeeping } from '../sync/housekeeping.js';
import { Lists } from '../sync/lists/lists.repository.js';
import { Runs } from '../sync/runs/runs.repository.js';
import { Webhooks } from '../sync/feed/webhooks.js';
import { printJson, tell } from './output.js';
import { type SyncOptions, withService } from './sync-service.js';

const POLL_MS = 200;
const BAR_WIDTH = 30;

/** Does the batches itself, and shares them with any replica that is running. */
export function runSyncRun(name: string, options: SyncOptions): Promise<number> {
  return withService(options, async (service, client) => {
    const [lists, runs] = [service.get(Lists), service.get(Runs)];
    // There may be no running service to do this.
    await service.get(Housekeeping).run();
    const list = await lists.get(client.id, name);
    await lists.record('sync-run', list, { requestId: randomUUID() });
    let run = await runs.start(list);
    service.get(Background).startWorkers(Math.max(1, service.get(Settings).sync.workers));

    const showProgress = progressBar();
    let toldOf: string | undefined;
    while (run.finished_at === null) {
      showProgress(run);
      const { pause } = await runs.describe(run);
      if (pause && pause.since !== toldOf)
        tell(`The run waits for Kanta, for up to sync.outageSeconds. ${pause.cause}`);
      toldOf = pause?.since;
      await setTimeout(POLL_MS);
      run = await runs.get(list.id, run.id);
    }
    showProgress(run);
    await service.get(Webhooks).deliverDue();
    if (run.error !== null) tell(`${run.failed} of ${run.total} patients failed. ${run.error}`);
    printJson(await runs.describe(run));
    return run.state === 'succeeded' ? 0 : 1;
  });
}

export function runSyncStatus(name: string | undefined, options: SyncOptions): Promise<number> {
  return withService(options, async (service, client) => {
    const lists = service.get(Lists);
    const found =
      name === undefined ? await lists.all(client.id) : [await lists.get(client.id, name)];
    const { db } = service.get(Storage);
    printJson({ lists: await Promise.all(found.map((list) => describeList(db, list))) });
    return 0;
  });
}

/** Redraws one line on a terminal. Elsewhere, it writes a line each time the bar grows. */
function progressBar(): (run: RunRow) => void {
  let drawn = -1;
  return ({ total, done, failed, finished_at }) => {
    const filled = total === 0 ? BAR_WIDTH : Math.floor(((done + failed) / total) * BAR_WIDTH);
    const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done + failed}/${total} patients, ${failed} failed`;
    if (process.stderr.isTTY) process.stderr.write(`\r${line}${finished_at === null ? '' : '\n'}`);
    else if (filled !== drawn) tell(line);
    drawn = filled;
  };
}
