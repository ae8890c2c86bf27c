import { randomUUID } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { AuditLog } from '../audit/audit-log.js';
import { type Link, linkText } from '../audit/chain/chain.js';
import { ChainRepository } from '../audit/chain/chain.repository.js';
import { EntriesRepository } from '../audit/chain/entries.repository.js';
import { verifyLog } from '../audit/chain/verify.js';
import type { CodeNames } from '../audit/reading/audit-event.js';
import { exportText } from '../audit/reading/export.js';
import { type AuditFilter, checkedFilter, readingOf } from '../audit/reading/filter.js';
import { RecordsRepository } from '../audit/reading/records.repository.js';
import type { ExportFormat } from '../dto/audit.dto.js';
import { InputError, SetupError } from '../failures/command.js';
import { readText } from '../files/text.js';
import { finnishClock } from '../finland/time.js';
import { finnishNames, loadCodeLists } from '../mapping/rules/code-lists.js';
import { loadSettings } from '../settings/load.js';
import type { Settings } from '../settings/settings.js';
import { openStorage, type Storage } from '../storage/storage.js';
import { print, tell } from './output.js';
import { showProgress } from './progress.js';

interface VerifyOptions {
  config?: string;
  expect?: string;
  from?: string;
}

export function runAuditVerify({ config, expect, from }: VerifyOptions): Promise<number> {
  const known = { expect: parseHead(expect, '--expect'), from: parseHead(from, '--from') };
  return withLog(config, async (storage) => {
    const chains = new ChainRepository(storage);
    const entries = new EntriesRepository(storage);
    // Counting the log first would take long, so the records' dates tell how far it has come.
    let verified = 0;
    const onVerified = (records: number, at: number): void => {
      verified += records;
      showProgress(`Verified ${verified} records, up to ${finnishClock(at)}`);
    };
    const verdict = await verifyLog({ chains, entries, onVerified }, known);
    if ('fault' in verdict) {
      print(verdict.fault);
      return 1;
    }
    const since = known.from ? ` since record ${known.from.seq}` : '';
    print(`The audit log is intact${since}: ${verdict.records} records.`);
    // Status 1 would say that the log has been tampered with.
    await new AuditLog(chains).seal(verdict.heads).then(
      (head) => print(`Head: ${linkText(head)}`),
      () => tell('There is no new head, because the database takes no writes.'),
    );
    return 0;
  });
}

interface ExportOptions extends AuditFilter {
  config?: string;
  format: ExportFormat;
}

export function runAuditExport({ config, format, ...given }: ExportOptions): Promise<number> {
  const patient = given.patient === '-' ? readText('-') : given.patient;
  const filter = checkedFilter({ ...given, patient }, '--');
  return withLog(config, async (storage, { mappings }) => {
    const nameOf = codeNames(mappings.dir);
    const records = new RecordsRepository(storage);
    const range = await records.rangeOf(filter, Infinity);
    const log = new AuditLog(new ChainRepository(storage));
    await log.record([readingOf(filter)], { requestId: randomUUID() }, 'database', 'success');
    const text = exportText(records.all(filter, range), format, nameOf);
    await pipeline(text, process.stdout, { end: false });
    return 0;
  });
}

/** A broken code list must not keep the log from whoever has a right to it. */
function codeNames(mappingsDir: string | undefined): CodeNames {
  try {
    return finnishNames(loadCodeLists(mappingsDir));
  } catch (error) {
    if (!(error instanceof SetupError || error instanceof InputError)) throw error;
    tell(`${error.message} The packaged code names are used.`);
    return finnishNames(loadCodeLists());
  }
}

async function withLog(
  config: string | undefined,
  work: (storage: Storage, settings: Settings) => Promise<number>,
): Promise<number> {
  const settings = loadSettings(config);
  // A new, empty log would pass for an intact one.
  const storage = await openStorage(settings.storage, { mayCreate: false });
  return work(storage, settings).finally(() => storage.close());
}

function parseHead(text: string | undefined, option: string): Link | undefined {
  if (text === undefined) return undefined;
  const [, seq, mac = ''] = /^(\d{1,15}):([0-9a-f]{64})?$/.exec(text.trim()) ?? [];
  if (seq === undefined)
    throw new SetupError(`${option} must be a head as "audit verify" prints it.`);
  return { seq: Number(seq), mac };
}
