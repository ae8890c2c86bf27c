import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createApiKey } from '../access/api-key.js';
import { SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import { packageFile } from '../files/mappings.js';
import { settingsSchema } from '../settings/json-schema.js';
import { print, printJson, tell } from './output.js';

export function runInit(dir = '.'): number {
  const { file, apiKey } = writeFirstSettings(dir);
  tell(
    `Wrote ${file}, its schema for editors, and ${join(dir, 'storage.key')}. Back the storage key up.`,
  );
  if (process.getuid?.() === 0)
    tell(`Only root can read that key. For the Docker image's user: chown -R 1000:1000 ${dir}`);
  tell('The API key below is shown only this once.');
  print(apiKey);
  tell(
    'Next, in that folder: "kanta-adapter sandbox", and "kanta-adapter serve --config adapter.yaml".',
  );
  return 0;
}

export function runSchema(): number {
  printJson(settingsSchema());
  return 0;
}

export function writeFirstSettings(dir: string): { file: string; apiKey: string } {
  const file = join(dir, 'adapter.yaml');
  const keyFile = join(dir, 'storage.key');
  // Writing over a storage key would lock its audit log for good.
  const taken = [file, keyFile].find((path) => existsSync(path));
  if (taken) throw new SetupError(`${taken} exists already. Nothing was written.`);

  const { key, sha256 } = createApiKey();
  const template = readFileSync(packageFile('config/adapter.example.yaml'), 'utf8');
  try {
    mkdirSync(dir, { recursive: true });
    writeFileSync(keyFile, `${randomBytes(32).toString('hex')}\n`, { flag: 'wx', mode: 0o600 });
    writeFileSync(file, template.replace('SHA-256 of the API key', sha256), { flag: 'wx' });
    writeFileSync(join(dir, 'adapter.schema.json'), JSON.stringify(settingsSchema(), null, 2));
  } catch (error) {
    throw new SetupError(`${dir} cannot be written to (${errorCode(error)}).`);
  }
  return { file, apiKey: key };
}
