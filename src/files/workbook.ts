import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { InputError } from '../failures/command.js';
import { Failure } from '../failures/failure.js';
import { packageFile } from './mappings.js';

const DEADLINE_MS = 60_000;
const MIN_HEAP_MEGABYTES = 128;
const HEAP_PER_UNPACKED_MEGABYTE = 8;

let lastTurn = Promise.resolve();

/** The sheets of an .xlsx file without their blank rows, as the JSON of a `TableRow[][]` for a thread to parse. */
export async function readWorkbook(
  bytes: Uint8Array,
  name: string,
  maxMegabytes: number,
): Promise<Buffer> {
  const unreadable = new InputError(
    `${name} cannot be read as an .xlsx workbook: it is of another kind, damaged, or has too many cells. Save it as CSV.`,
  );
  const size = unpackedSize(bytes);
  if (size === undefined) throw unreadable;
  if (size > maxMegabytes * 2 ** 20) {
    const message = `${name} unpacks to more than ${maxMegabytes} MB (limits.workbookMegabytes). Save it as CSV.`;
    throw new Failure('too-large', message);
  }
  // One at a time, so that many uploads take no more memory than one.
  const turn = lastTurn.then(() => readInOwnProcess(bytes, maxMegabytes));
  lastTurn = turn.catch(() => undefined).then(() => undefined);
  // The reader's own message may quote a cell.
  return turn.catch(() => Promise.reject(unreadable));
}

/** As the archive declares it. The reader never unpacks a file past its declared size. */
function unpackedSize(bytes: Uint8Array): number | undefined {
  let total = 0;
  try {
    unzipSync(bytes, {
      filter: ({ size, originalSize }) => {
        total += Math.max(size, originalSize);
        return false;
      },
    });
    return total;
  } catch {
    return undefined;
  }
}

/**
 * The reader fills a grid out to the farthest cell, so a file of a few bytes can exhaust any heap.
 * That can end a whole process even from a worker thread, so it gets a process of its own.
 */
async function readInOwnProcess(bytes: Uint8Array, maxMegabytes: number): Promise<Buffer> {
  const heap = Math.max(MIN_HEAP_MEGABYTES, maxMegabytes * HEAP_PER_UNPACKED_MEGABYTE);
  const running = promisify(execFile)(
    process.execPath,
    [`--max-old-space-size=${heap}`, packageFile('dist/files/workbook-process.js')],
    { env: {}, encoding: 'buffer', timeout: DEADLINE_MS, maxBuffer: maxMegabytes * 2 ** 20 },
  );
  running.child.stdin?.on('error', () => undefined).end(bytes);
  return (await running).stdout;
}
