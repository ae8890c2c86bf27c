import { setTimeout } from 'node:timers/promises';
import type { RunDescription } from '../dto/sync.dto.js';
import { printJson, tell } from './output.js';
import { type SyncOptions, withService } from './sync-service.js';

const POLL_MS = 200;
const BAR_WIDTH = 30;

/** Does the batches itself, and shares them with any replica that is running. */
export function runSyncRun(name: string, options: SyncOptions): Promise<number> {
  return withService(options, async (sync, caller) => {
    const readRun = await sync.startRunHere(caller, name);
    let run = await readRun();
    const showProgress = progressBar();
    let toldOf: string | undefined;
    while (run.finishedAt === null) {
      showProgress(run);
      const { pause } = run;
      if (pause && pause.since !== toldOf)
        tell(`The run waits for Kanta, for up to sync.outageSeconds. ${pause.cause}`);
      toldOf = pause?.since;
      await setTimeout(POLL_MS);
      run = await readRun();
    }
    showProgress(run);
    await sync.deliverWebhooks();
    if (run.error !== null)
      tell(`${run.patients.failed} of ${run.patients.total} patients failed. ${run.error}`);
    printJson(run);
    return run.state === 'succeeded' ? 0 : 1;
  });
}

export function runSyncStatus(name: string | undefined, options: SyncOptions): Promise<number> {
  return withService(options, async (sync, caller) => {
    printJson(
      name === undefined
        ? await sync.getLists(caller)
        : { lists: [await sync.getList(caller, name)] },
    );
    return 0;
  });
}

/** Redraws one line on a terminal. Elsewhere, it writes a line each time the bar grows. */
function progressBar(): (run: RunDescription) => void {
  let drawn = -1;
  return ({ patients: { total, done, failed }, finishedAt }) => {
    const filled = total === 0 ? BAR_WIDTH : Math.floor(((done + failed) / total) * BAR_WIDTH);
    const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done + failed}/${total} patients, ${failed} failed`;
    if (process.stderr.isTTY) process.stderr.write(`\r${line}${finishedAt === null ? '' : '\n'}`);
    else if (filled !== drawn) tell(line);
    drawn = filled;
  };
}
