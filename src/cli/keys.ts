import { createApiKey } from '../access/api-key.js';
import { print, tell } from './output.js';

export function runKeysNew(): number {
  const { key, sha256 } = createApiKey();
  tell('The API key is shown only this once, and is stored nowhere. Give it to the client.');
  print(key);
  print(`
# For the client's item under \`clients\` in the settings. To replace a key without a break,
# keep the old hash as previousApiKeySha256 until the client has the new key.
apiKeySha256: '${sha256}'`);
  return 0;
}
