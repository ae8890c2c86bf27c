import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { isLoopback } from '../dist/shapes/fields.js';
import { atEnd } from './processes.js';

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
