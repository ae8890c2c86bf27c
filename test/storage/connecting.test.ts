import { beforeAll, describe, expect, test } from '@jest/globals';
import { execSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { SetupError } from '../../src/failures/command.js';
import { StorageFailure } from '../../src/storage/error.js';
import { STORAGE_KEY as key } from '../support/adapter.js';
import { cleanUp } from '../support/cleanup.js';
import { temporaryFolder } from '../support/folders.js';
import { open } from '../support/records.js';

async function expectRefusal(url, cause) {
  const error = await open({ url, key }).then(
    () => 'opened',
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(SetupError);
  expect(error.message).toContain(cause);
  expect(error.message).not.toMatch(/salainen|\(\w*Error\)/);
}

async function listen(onSocket) {
  const server = createServer((socket) => onSocket(socket.on('error', () => undefined).resume()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => void server.close());
  return server;
}

test.each([
  ['127.0.0.1:1/db?sslrootcert=/missing.pem', 'as sslrootcert is missing'],
  ['127.0.0.1:1/db?sslkey=/missing.key', 'as sslkey is missing'],
  ['127.0.0.1:1,127.0.0.1:2/db', 'several hosts'],
  ['127.0.0.1:port/db', 'malformed'],
])('the URL …@%s is refused in words', (rest, cause) =>
  expectRefusal(`postgres://user:salainen@${rest}`, cause),
);

test.each([
  ['is silent', () => undefined, 'in time'],
  ['hangs up', (socket) => socket.end(), 'connection was lost'],
  ['has no TLS', (socket) => socket.once('data', () => socket.write('N')), 'offers no TLS'],
])('a server that %s is refused in words', async (_, onSocket, cause) => {
  const { port } = (await listen(onSocket)).address();
  await expectRefusal(`postgres://user:salainen@127.0.0.1:${port}/db?sslmode=prefer`, cause);
});

test('a path that SQLite cannot use is refused in words', async () => {
  const folder = temporaryFolder({ 'notes.txt': 'salainen '.repeat(100) });
  await expectRefusal(`sqlite:${folder}/notes.txt`, 'not a SQLite database');
  await expectRefusal(`sqlite:${folder}/notes.txt/adapter.db`, 'no file or folder');
  await expectRefusal(`sqlite:${folder}`, 'cannot be opened for writing');
  expect(new StorageFailure({ code: 'SQLITE_1544' }).message).toContain('for writing');
});

const bin = spawnSync('pg_config', ['--bindir'], { encoding: 'utf8' }).stdout?.trim();
const hasTools = existsSync(`${bin}/initdb`) && spawnSync('openssl', ['version']).status === 0;

(hasTools ? describe : describe.skip)('a PostgreSQL with TLS', () => {
  let dir, port;
  beforeAll(async () => {
    dir = temporaryFolder();
    const probe = await listen(() => undefined);
    ({ port } = probe.address());
    await once(probe.close(), 'close');
    const id = (flag) => Number(execSync(`id ${flag} postgres`));
    const owner = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
    if (owner.uid) execSync(`chown postgres ${dir}`);
    const run = (command) => execSync(command, { cwd: dir, stdio: 'pipe', ...owner });
    const issue = (name, more = '') =>
      run(
        `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${more}`,
      );
    issue('ca');
    issue('stranger');
    issue('localhost', '-CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost');
    issue('certified', '-CA ca.pem -CAkey ca.key');
    run(`${bin}/initdb --no-sync -U postgres data`);
    writeFileSync(
      `${dir}/data/pg_hba.conf`,
      'local all all trust\nhostssl all certified all cert\nhostssl all all all scram-sha-256\n',
    );
    const settings = [
      'listen_addresses=127.0.0.1',
      `port=${port}`,
      `unix_socket_directories=${dir}`,
      'fsync=off',
      'ssl=on',
      `ssl_cert_file=${dir}/localhost.pem`,
      `ssl_key_file=${dir}/localhost.key`,
      `ssl_ca_file=${dir}/ca.pem`,
    ];
    run(`${bin}/pg_ctl start -D data -l log -o "-c ${settings.join(' -c ')}"`);
    cleanUp(() => run(`${bin}/pg_ctl stop -D data -m immediate`));
    const statements = [
      `create user kanta password 'salainen'`,
      `create user guest password 'salainen'`,
      'create user certified in role kanta',
      'create database kanta owner kanta',
    ];
    run(
      `${bin}/psql -h ${dir} -p ${port} -U postgres ${statements.map((text) => `-c "${text}"`).join(' ')}`,
    );
  });
  const urlOf = ({
    user = 'kanta:salainen',
    host = 'localhost',
    database = 'kanta',
    tls = 'sslrootcert=DIR/ca.pem',
  }) =>
    `postgres://${user}@${host}:${port}/${database}?sslmode=verify-full&${tls.replaceAll('DIR', dir)}`;

  test.each([
    {},
    {
      user: 'certified',
      tls: 'sslrootcert=DIR/ca.pem&sslcert=DIR/certified.pem&sslkey=DIR/certified.key',
    },
  ])('opens under a private authority: %j', async (parts) => {
    expect((await open({ url: urlOf(parts), key })).dialect).toBe('postgres');
  });

  test.each([
    [{ tls: '' }, 'trusted authority'],
    [{ tls: 'sslrootcert=DIR/stranger.pem' }, 'trusted authority'],
    [{ host: '127.0.0.1' }, 'another host name'],
    [{ user: 'certified' }, 'client certificate'],
    [{ tls: 'sslcert=DIR/certified.pem&sslkey=DIR/stranger.key' }, 'and its key'],
    [{ user: 'kanta:salainen2' }, 'password is wrong'],
    [{ user: 'kanta' }, 'asks for a password'],
    [{ database: 'none' }, 'no database of that name'],
    [{ user: 'guest:salainen' }, 'lacks a privilege'],
  ])('refuses %j in words', (parts, cause) => expectRefusal(urlOf(parts), cause));
});
