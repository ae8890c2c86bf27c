import { setTimeout } from 'node:timers/promises';
import type { RunDescription } from '../dto/sync.dto.js';
import { SyncModule } from '../sync/sync.module.js';
import { SyncService } from '../sync/sync.service.js';
import { printJson, tell } from './output.js';
import { progressBar, showProgress } from './progress.js';
import { type ClientOptions, withServices } from './services.js';

const POLL_MS = 200;
const LOGGED_STEPS = 20;

/** Does the batches itself, and shares them with any replica that is running. */
export function runSyncRun(name: string, options: ClientOptions): Promise<number> {
  return withServices(SyncModule, 'sync', options, async (services, caller) => {
    const sync = services.get(SyncService);
    const run = await follow(await sync.startRunHere(caller, name));
    await sync.deliverWebhooks();
    if (run.error !== null)
      tell(`${run.patients.failed} of ${run.patients.total} patients failed. ${run.error}`);
    printJson(run);
    return run.state === 'succeeded' ? 0 : 1;
  });
}

export function runSyncStatus(name: string | undefined, options: ClientOptions): Promise<number> {
  return withServices(SyncModule, 'sync', options, async (services, caller) => {
    const sync = services.get(SyncService);
    printJson(
      name === undefined
        ? await sync.getLists(caller)
        : { lists: [await sync.getList(caller, name)] },
    );
    return 0;
  });
}

/** Shows a run's progress to its end. Off a terminal, as under cron, that is a line for each step. */
async function follow(readRun: () => Promise<RunDescription>): Promise<RunDescription> {
  let toldStep: number | undefined;
  let toldPause: string | undefined;
  for (;;) {
    const run = await readRun();
    const { patients, pause, finishedAt } = run;
    if (pause && pause.since !== toldPause)
      tell(`The run waits for Kanta, for up to sync.outageSeconds. ${pause.cause}`);
    toldPause = pause?.since;

    const handled = patients.done + patients.failed;
    const bar = progressBar(handled, patients.total, `patients, ${patients.failed} failed`);
    const step = Math.floor((handled / Math.max(patients.total, 1)) * LOGGED_STEPS);
    if (finishedAt !== null || (!process.stderr.isTTY && step !== toldStep)) tell(bar);
    else showProgress(bar);
    toldStep = step;
    if (finishedAt !== null) return run;
    await setTimeout(POLL_MS);
  }
}
