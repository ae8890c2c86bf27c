import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { writeFirstSettings } from '../dist/cli/init.js';
import { contextHeaders } from '../dist/client/client.js';
import { packageFile } from '../dist/files/mappings.js';

export const COMMAND = packageFile('dist/cli/main.js');
export const USER = { userId: '999900', userName: 'Testi Lääkäri', authMethod: '1', reason: '1' };
const undo = [];

export const atEnd = (step) => void undo.push(step);

export async function stopAll() {
  for (const step of undo.splice(0).reverse()) await step();
}

export function newFolder() {
  const dir = mkdtempSync(join(tmpdir(), 'kanta-bench-'));
  undo.push(() => rmSync(dir, { recursive: true }));
  return dir;
}

/** Starts a Node process that logs to a file, and waits for it to print its URL. */
export async function start(args, env = {}) {
  const log = join(newFolder(), 'log');
  const output = openSync(log, 'a');
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', output, output],
  });
  const ended = once(child, 'exit');
  const stop = () => (child.kill(), ended);
  undo.push(stop);
  while (child.exitCode === null) {
    const url = /https?:\/\/[^\s"]+(?=[\s"])/.exec(readFileSync(log, 'utf8'))?.[0];
    if (url) return { url, pid: child.pid, stop };
    await setTimeout(100);
  }
  throw new Error(readFileSync(log, 'utf8'));
}

/** The sandbox and the real `serve` command, with the settings that `init` writes. */
export async function startService(sandboxOptions, settings = {}) {
  const dir = newFolder();
  const { file, apiKey } = writeFirstSettings(dir);
  const sandbox = await start([
    COMMAND,
    'sandbox',
    '--port',
    '0',
    '--dir',
    join(dir, 'sandbox'),
    ...sandboxOptions.split(' '),
  ]);
  const all = {
    KANTA__BASE_URL: sandbox.url,
    SERVER__PORT: 0,
    SERVER__UNREADY_SECONDS: 0,
    LIMITS__REQUESTS_PER_SECOND: 1_000_000,
    ...settings,
  };
  const env = Object.fromEntries(
    Object.entries(all).map(([name, value]) => [`KANTA_ADAPTER__${name}`, value]),
  );
  const startReplica = () => start([COMMAND, 'serve', '--config', file], env);
  const { url, pid, stop } = await startReplica();

  const headers = {
    Authorization: `Bearer ${apiKey}`,
    'Content-Type': 'application/json',
    ...contextHeaders(USER),
  };
  async function call(method, path, body) {
    const response = await fetch(url + path, {
      method,
      headers,
      body: JSON.stringify(body ?? (method === 'GET' ? undefined : {})),
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw new Error(`${path}: ${bytes}`);
    return bytes;
  }
  const metric = async (sample) => {
    const lines = (await call('GET', '/metrics')).toString().split('\n');
    return Number(
      lines.find((line) => line.startsWith(`kanta_adapter_${sample} `))?.split(' ')[1] ?? 0,
    );
  };
  return {
    url,
    sandbox: { url: sandbox.url, dir: join(dir, 'sandbox') },
    settingsFile: file,
    headers,
    call,
    metric,
    startReplica,
    peakMegabytes: () => peakMegabytes(pid),
    stop: () => stop().then(sandbox.stop),
  };
}

/** Linux's own high-water mark of resident memory. */
export function peakMegabytes(pid) {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}
