import { describe } from '@jest/globals';
import { randomBytes } from 'node:crypto';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { packageFile } from '../../src/files/mappings.js';
import { connect } from '../../src/storage/sqlite-driver.js';
import { cleanUp } from './cleanup.js';
import { temporaryFolder } from './folders.js';

const SERVER = process.env.TEST_DATABASE_URL;

export const describeWithPostgres = SERVER ? describe : describe.skip;

/** Runs the same tests on both databases. `newDatabase` gives the URL of an empty one. */
export function describeOnBothDatabases(title, tests) {
  describe(`${title}, on SQLite`, () => tests(newSqlite, 'sqlite'));
  describeWithPostgres(`${title}, on PostgreSQL`, () => tests(newPostgres, 'postgres'));
}

export async function newSqlite() {
  return `sqlite:${join(temporaryFolder(), 'adapter.db')}`;
}

/** A backup of a database that no service has open. Gives its URL. */
export async function copyDatabase(url) {
  if (!url.startsWith('sqlite:')) return newPostgres(new URL(url).pathname.slice(1));
  const copy = await newSqlite();
  copyFileSync(url.slice('sqlite:'.length), copy.slice('sqlite:'.length));
  return copy;
}

export async function newPostgres(template = 'template1') {
  const name = `kanta_test_${randomBytes(6).toString('hex')}`;
  await queryPostgres(SERVER, `create database ${name} template ${template}`);
  cleanUp(() => queryPostgres(SERVER, `drop database ${name} with (force)`));
  return Object.assign(new URL(SERVER), { pathname: name }).href;
}

export async function queryPostgres(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** Fills an empty database with what that format stored. Gives the dump's text. */
export async function restoreFormat(url, version) {
  const dialect = url.startsWith('sqlite:') ? 'sqlite' : 'postgres';
  const dump = readFileSync(packageFile(`test/storage/formats/${version}.${dialect}.sql`), 'utf8');
  if (dialect === 'postgres') return queryPostgres(url, dump).then(() => dump);
  const database = connect(url.slice('sqlite:'.length));
  database.exec(dump);
  database.close();
  return dump;
}
