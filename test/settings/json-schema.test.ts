import { expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { writeFirstSettings } from '../../src/cli/init.js';
import { loadSettings } from '../../src/settings/load.js';
import { temporaryFolder } from '../support/folders.js';
import { runCommand } from '../support/processes.js';

const dir = temporaryFolder();
const text = readFileSync(writeFirstSettings(dir).file, 'utf8');
const [, named] = /^# yaml-language-server: \$schema=(.*)/.exec(text);
const schema = JSON.parse(readFileSync(join(dir, named), 'utf8'));
const fits = new Ajv({ allowUnionTypes: true }).compile(schema);

function loads(settings) {
  writeFileSync(join(dir, 'changed.json'), JSON.stringify(settings));
  try {
    return Boolean(loadSettings(join(dir, 'changed.json'), {}));
  } catch {
    return false;
  }
}

test.each([
  ["init's file", true, () => {}],
  ['an empty section', true, (all) => (all.limits = null)],
  ['an empty list of webhooks', true, (all) => (all.webhooks = null)],
  ['a key in the file', true, (all) => (all.storage = { key: 'aB'.repeat(32) })],
  ['a short key', false, (all) => (all.storage = { key: 'ab' })],
  ['a key beside its file', false, (all) => (all.storage.key = 'ab'.repeat(32))],
  ['no key', false, (all) => delete all.storage.keyFile],
  ['no kanta', false, (all) => delete all.kanta],
  ['no clients', false, (all) => (all.clients = [])],
  ['a misspelt setting', false, (all) => (all.cache.ttl = 5)],
  ['a number out of range', false, (all) => (all.cache.ttlSeconds = 3601)],
  ['a number as text', false, (all) => (all.server.port = '3000')],
  ['an unknown scope', false, (all) => all.clients[0].scopes.push('all')],
  ['an OID as a URN', false, (all) => (all.kanta.system.id = 'urn:oid:1.2.3')],
  ['a URL without a scheme', false, (all) => (all.kanta.baseUrl = 'localhost/baseR4')],
])('the schema and the service agree on %s', (_, isValid, change) => {
  const settings = parse(text);
  change(settings);
  expect([fits(settings), loads(settings)]).toEqual([isValid, isValid]);
});

test('every setting has a type, and shows its default', () => {
  const untyped = (node, path) =>
    node.type === undefined
      ? [path]
      : Object.entries((node.items ?? node).properties ?? {}).flatMap(([name, inner]) =>
          untyped(inner, `${path}.${name}`),
        );
  expect(untyped(schema, '')).toEqual([]);
  expect(schema.properties.cache.properties.ttlSeconds.default).toBe(60);
});

test('the schema command prints the same schema', async () => {
  expect(JSON.parse((await runCommand(['schema'])).stdout)).toEqual(schema);
});
