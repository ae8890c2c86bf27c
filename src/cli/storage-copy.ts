import { loadSettings } from '../settings/load.js';
import { copyStorage } from '../storage/copy.js';
import { print } from './output.js';
import { progressBar, showProgress } from './progress.js';

export async function runStorageCopy(options: { config?: string; to: string }): Promise<number> {
  const { storage } = loadSettings(options.config);
  const rows = await copyStorage(storage, options.to, (...step) =>
    showProgress(progressBar(...step)),
  );
  print(`Copied and verified ${rows} rows.`);
  print('Set storage.url to the new database, keep the storage key, and retire the old file.');
  return 0;
}
