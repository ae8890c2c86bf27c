import { allRecords, stretchOf } from '../../src/audit/search.js';
import { loadSettings } from '../../src/settings/load.js';
import { openStorage } from '../../src/storage/storage.js';
import { cleanUp } from './cleanup.js';

export async function recordsOf(storage) {
  const records = [];
  for await (const page of allRecords(storage, {}, await stretchOf(storage, {})))
    records.push(...page);
  return records;
}

/** Opens a database by its storage settings, or by a settings file. */
export async function open(settings) {
  const storage = await openStorage(
    typeof settings === 'string' ? loadSettings(settings, {}).storage : settings,
  );
  cleanUp(() => storage.close());
  return storage;
}
