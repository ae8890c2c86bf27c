import { expect } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadSettings } from '../../src/settings/load.js';
import { generatedAnswer } from '../../src/sandbox/register/generate.js';
import { keyOf, PATIENTS, STORAGE_KEY, USER } from './adapter.js';
import { queryPostgres } from './databases.js';

/** Everything in a database, as text. */
export async function dumpOf(url) {
  if (url.startsWith('sqlite:')) {
    const dir = dirname(url.slice('sqlite:'.length));
    const files = readdirSync(dir).filter((name) => name.startsWith('adapter.db'));
    return files.map((name) => readFileSync(join(dir, name))).join();
  }
  const tables = await queryPostgres(
    url,
    `select schemaname || '.' || tablename as name from pg_tables where schemaname = 'public'`,
  );
  const rows = tables.map(({ name }) => `select t::text from ${name} t`).join(' union all ');
  // As hex, a binary column would hide whatever it holds.
  const readable = Object.assign(new URL(url), { search: 'options=-c%20bytea_output%3Descape' });
  return JSON.stringify(await queryPostgres(readable.href, rows));
}

/** Fails if a patient's data, the user's name or a key is in the texts, the metrics or the database. */
export async function expectNoSecrets({ get, config, certificates }, texts, morePatients = []) {
  const patients = [PATIENTS.everyday, ...morePatients];
  const answers = morePatients.map((patient) => generatedAnswer(patient, 6, 1)).join();
  const secrets = [
    ...patients,
    ...patients.map((code) => Buffer.from(code).toString('base64').slice(0, 12)),
    ...new Set(answers.match(/(?<="family":")[^"]{6,}|(?<=\/drug","valueString":")[^"]{6,}/g)),
    'C09AA05',
    USER['X-Kanta-User-Name'],
    keyOf('ehr'),
    STORAGE_KEY,
    certificates.client.key.split('\n')[1],
  ];
  const dump = await dumpOf(loadSettings(config, {}).storage.url);
  // The request ids are in the clear, which shows that the records are in what is searched.
  expect(dump).toMatch(/[0-9a-f]{8}-[0-9a-f]{4}-4/);
  const everything = [...texts, (await get('/metrics')).text, dump].join('\n');
  expect(secrets.filter((secret) => everything.includes(secret))).toEqual([]);
}
