import { loadSettings } from '../settings/load.js';
import { copyStorage } from '../storage/copy.js';
import { print } from './output.js';
import { progressLine } from './progress.js';

export async function runStorageCopy(options: { config?: string; to: string }): Promise<number> {
  const { storage } = loadSettings(options.config);
  const progress = progressLine();
  const rows = await copyStorage(storage, options.to, (...step) => progress.show(...step)).finally(
    () => progress.clear(),
  );
  print(`Copied and verified ${rows} rows.`);
  print('Set storage.url to the new database, keep the storage key, and retire the old file.');
  return 0;
}
