import { setTimeout } from 'node:timers/promises';
import { ChainRepository } from '../../dist/audit/chain/chain.repository.js';
import { EntriesRepository } from '../../dist/audit/chain/entries.repository.js';
import { verifyLog } from '../../dist/audit/chain/verify.js';
import { shortReference } from '../../dist/audit/entry.js';
import { RecordsRepository } from '../../dist/audit/reading/records.repository.js';
import { loadSettings } from '../../dist/settings/load.js';
import { openStorage } from '../../dist/storage/storage.js';
import { PATIENTS } from './ledger.js';

/** Once the faults are over, a run succeeds by itself, and the feed has told each change once. */
export async function checkFeeds({ lists, runsOf, readFeed }, ledger) {
  const calmSince = Date.now();
  for (const list of lists) {
    const isLate = ({ createdAt, finishedAt }) => finishedAt && Date.parse(createdAt) > calmSince;
    let run;
    while (!(run = (await runsOf(list)).find(isLate))) await setTimeout(500);
    if (run.state !== 'succeeded') ledger.fail(`A run after the faults ended as ${run.state}.`);
    while (!(await readFeed(list)));
    ledger.count('changes told', list.changes.length);
    for (const patient of PATIENTS) checkChanges(list, patient, ledger);
  }
}

function checkChanges({ changes: all, user, client }, patient, ledger) {
  const wrong = (what) => ledger.fail(`The feed of ${client} ${what}.`);
  const changes = all.filter((change) => change.patient === patient);
  const told = changes.filter(({ type }) => type === 'new').map(({ setId }) => setId);
  if (told.sort().join() !== ledger.setsFor(patient, user).sort().join())
    wrong('did not tell each new prescription once');
  // Several corrections between two runs are one change.
  const versions = changes.flatMap(({ id }) => ledger.versionOf(patient, id) ?? []);
  if (versions.some((version, index) => version <= versions[index - 1]))
    wrong('repeated or went back');
  if (versions.at(-1) !== ledger.patients.get(patient).madeAt.length - 1)
    wrong('missed a correction');
  if (changes.length !== told.length + versions.length - 1)
    wrong('told of a change that was not made');
}

export async function checkAuditLog({ config, logs }, ledger) {
  const storage = await openStorage(loadSettings(config, {}).storage);
  const textOf = (requestId, patient, user, ids) =>
    [requestId, patient, user, ids?.toSorted()].join();
  const [recorded, requests] = [new Set(), new Set()];
  const repository = new RecordsRepository(storage);
  for await (const page of repository.all({}, await repository.rangeOf({}))) {
    for (const { requestId, patient, context, references } of page) {
      recorded.add(textOf(requestId, patient, context?.userId, references?.map(shortReference)));
      requests.add(requestId);
    }
  }
  for (const { requestId, patient, user, ids } of ledger.disclosures) {
    if (!recorded.has(textOf(requestId, patient, user, ids)))
      ledger.fail(`Request ${requestId}: no audit record.`);
  }
  for (const requestId of ledger.feedReadings) {
    if (!requests.has(requestId)) ledger.fail(`Request ${requestId}: no audit record of a feed.`);
  }

  const [seq, mac] = JSON.parse(logs.findLast((line) => line.includes('"head"'))).head.split(':');
  const log = { chains: new ChainRepository(storage), entries: new EntriesRepository(storage) };
  const { fault, records } = await verifyLog(log, { expect: { seq: Number(seq), mac } });
  await storage.close();
  if (fault) ledger.fail(fault);
  else ledger.count('audit records verified', records);
}

export function checkLogs({ logs }, ledger) {
  for (const line of logs) {
    if (PATIENTS.some((code) => line.includes(code)))
      ledger.fail('An identity code is in the log.');
    if (line.includes('"stack"')) ledger.fail(`An unexpected error: ${line}`);
    if (!line.includes('A sync run ended')) continue;
    const { state } = JSON.parse(line);
    if (state === 'succeeded') ledger.count('runs that succeeded');
    else ledger.fail(`A run ended as ${state}, though every outage was short.`);
  }
  if (ledger.disclosures.length === 0) ledger.fail('Nothing was answered.');
}
