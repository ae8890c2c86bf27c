import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { isLoopback } from '../dist/shapes/fields.js';
import { atEnd } from './processes.js';

/** Each database's name, and the settings that choose a new one of it. */
export async function* databases() {
  yield ['SQLite', {}];
  const server = process.env.TEST_DATABASE_URL;
  if (server) yield ['PostgreSQL', { STORAGE__URL: (await newPostgres(server)).url }];
  else console.log('PostgreSQL needs TEST_DATABASE_URL, and is left out.');
}

/** A database of our own on a PostgreSQL server of this machine. It is dropped at the end. */
export async function newPostgres(serverUrl) {
  if (!isLoopback(new URL(serverUrl).hostname)) throw new Error('Load goes only to loopback.');
  const name = `kanta_load_${randomBytes(6).toString('hex')}`;
  await query(serverUrl, `create database ${name}`);
  atEnd(() => query(serverUrl, `drop database ${name} with (force)`));
  return {
    url: Object.assign(new URL(serverUrl), { pathname: name }).href,
    alter: (change) => query(serverUrl, `alter database ${name} ${change}`),
  };
}

export async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(text).finally(() => client.end());
}
