import { expect, test } from '@jest/globals';
import { statSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { packageFile } from '../../src/files/mappings.js';
import { loadMappings, mapperOf } from '../../src/mapping/mapper.js';
import { LARGE_BYTES, SMALL_BYTES, Workers } from '../../src/workers/workers.js';
import { cleanUp } from '../support/cleanup.js';
import { temporaryFolder } from '../support/folders.js';

const folder = temporaryFolder({
  'tasks.mjs': `import { appendFileSync, existsSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
export const where = () => threadId;
export const echo = (bytes) => ({ bytes, text: bytes.toString() });
export const read = ({ bytes, name }) => name + bytes.toString();
export function fail() { throw new Error('010190-900P'); }
export const exit = () => process.exit(3);
export const crash = () => new Promise(() => setTimeout(() => { throw new Error('010190-900P'); }));
const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
export function spin(trace) { for (;; nap()) appendFileSync(trace, '.'); }
export function wait(flag) { while (!existsSync(flag)) nap(); }`,
});
const file = relative(packageFile('dist'), `${folder}/tasks.mjs`);
/** Here it gives 0, which is the main thread's id. */
const task = (name, kind = 'answer') => ({ kind, file, run: { [name]: () => 0 }[name] });

const mappings = loadMappings(undefined);
function start(deadlineSeconds = 120) {
  const workers = new Workers(mappings, mapperOf(mappings), deadlineSeconds);
  cleanUp(() => workers.onApplicationShutdown());
  return workers;
}

test('small work stays here, and a Buffer stays one on its way to a thread and back', async () => {
  const workers = start();
  expect(await workers.run(task('where'), null, SMALL_BYTES)).toBe(0);
  expect(await workers.run(task('where'), null, SMALL_BYTES + 1)).toBeGreaterThan(0);
  const { bytes, text } = await workers.runInThread(task('echo'), Buffer.from('ä'));
  expect([bytes.toString(), text]).toEqual(['ä', 'ä']);
});

test('an upload moves to its thread, unless it shares its memory', async () => {
  const workers = start();
  const read = (bytes) =>
    workers.runInThread({ ...task('read'), takesBytes: true }, { bytes, name: '>' });
  const whole = Buffer.alloc(4, 'abcd');
  expect([await read(whole.subarray(1)), await read(Buffer.from('pooled'))]).toEqual([
    '>bcd',
    '>pooled',
  ]);
  expect([await read(whole), whole.length]).toEqual(['>abcd', 0]);
  expect(await read(Buffer.alloc(0))).toBe('>');
});

test('neither a large answer nor an upload holds up a usual answer', async () => {
  const [workers, flag] = [start(), `${folder}/flag`];
  const held = [
    workers.run(task('wait'), flag, LARGE_BYTES + 1),
    workers.runInThread(task('wait', 'list'), flag),
    workers.runInThread(task('wait', 'validation'), flag),
  ];
  expect(await workers.run(task('where'), null, LARGE_BYTES)).toBeGreaterThan(0);
  writeFileSync(flag, '');
  await Promise.all(held);
});

test.each(['fail', 'exit', 'crash'])(
  'a thread that meets %s fails its own task alone',
  async (name) => {
    const workers = start();
    const results = await Promise.allSettled(
      ['where', name, 'where', 'where'].map((each) => workers.runInThread(task(each), null)),
    );
    expect(results.map(({ status }) => status)).toEqual([
      'fulfilled',
      'rejected',
      'fulfilled',
      'fulfilled',
    ]);
    expect(results[2].value).not.toBe(results[0].value);
  },
);

test('work past its deadline is stopped', async () => {
  const [workers, trace] = [start(5), `${folder}/trace`];
  await expect(workers.runInThread(task('spin'), trace)).rejects.toMatchObject({
    status: 503,
    message: 'The work did not finish within limits.workSeconds.',
  });
  const { size } = statSync(trace);
  await workers.runInThread(task('where'), null);
  expect(statSync(trace).size).toBe(size);
});

test('what waits for a thread is bounded', async () => {
  const workers = start();
  const results = await Promise.allSettled(
    Array.from({ length: 300 }, () => workers.runInThread(task('where'), null)),
  );
  const refused = results.flatMap(({ reason }) => reason?.message ?? []);
  expect(new Set(refused)).toEqual(new Set(['Too much large work is waiting.']));
  expect(results.length - refused.length).toBeGreaterThanOrEqual(256);
});
