import { spawnSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { query } from '../database.js';

/** A fault that is mended after a few seconds. */
const lasting = (begin, end) => async (random) => {
  await begin();
  await setTimeout(random.between(1000, 3000));
  await end();
};

/** What befalls Kanta, the network, the issuer and the database, as [name, fault]. */
export function faultsOf({ sandbox, firewall, issuer, postgres, network, replicas }) {
  const ofKanta = (fault) => lasting(() => sandbox.fail(fault, Infinity), sandbox.recover);
  const reconnect = () => (network.cut(), network.mend());
  const limitFiles = (size) => () => {
    for (const { child } of replicas)
      spawnSync('prlimit', [`--pid=${child.pid}`, `--fsize=${size}:`]);
  };
  const ofPostgres = () => ({
    'the database is out of reach': lasting(network.cut, network.mend),
    'failover through a read-only node': lasting(
      () => postgres.alter('set default_transaction_read_only = on').then(reconnect),
      () => postgres.alter('reset all'),
    ),
    'only the audit log is unwritable': lasting(
      () => query(postgres.url, 'alter table audit_entries rename to away'),
      () => query(postgres.url, 'alter table away rename to audit_entries'),
    ),
    VACUUM: () => query(postgres.url, 'vacuum analyze'),
  });
  const ofSqlite = () =>
    spawnSync('prlimit', ['--version']).error
      ? {}
      : { 'the disk is full': lasting(limitFiles(4096), limitFiles('unlimited')) };
  return Object.entries({
    "Kanta's 500": ofKanta('error-500'),
    "Kanta's 429": ofKanta('throttle-429'),
    'Kanta hangs': ofKanta('hang'),
    'the firewall forgets its connections': firewall.forget,
    'the issuer is down': lasting(
      () => (issuer.isDown = true),
      () => (issuer.isDown = false),
    ),
    ...(postgres ? ofPostgres() : ofSqlite()),
  });
}

/** What befalls one replica. Half of these are kills. */
export function replicaFaultsOf({ replicas }) {
  const toOne = (fault) => (random) => fault(random.pick(replicas), random);
  const kill = toOne(async (replica) => {
    await replica.stop('SIGKILL');
    await replica.start();
  });
  const restart = toOne(async (replica) => {
    const stopped = replica.stop('SIGTERM');
    // A load balancer takes a moment to notice.
    await setTimeout(500);
    replica.url = undefined;
    await stopped;
    await replica.start();
  });
  const freeze = toOne(({ child }, random) =>
    lasting(
      () => child.kill('SIGSTOP'),
      () => child.kill('SIGCONT'),
    )(random),
  );
  return [
    ...Array(3).fill(['kill -9', kill]),
    ['rolling restart', restart],
    ['a replica freezes', freeze],
    ['SIGHUP', toOne(({ child }) => child.kill('SIGHUP'))],
  ];
}
