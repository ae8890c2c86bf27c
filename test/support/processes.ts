import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { packageFile } from '../../src/files/mappings.js';
import { callsTo } from './adapter.js';
import { cleanUp, until } from './cleanup.js';

/** The built command, as a process of its own. */
export function startCommand(args, { input = '', env = {}, cwd } = {}) {
  const child = spawn(process.execPath, [packageFile('dist/cli/main.js'), ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const running = { child, stdout: '', stderr: '', ended: once(child, 'close') };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  child.stdin.on('error', () => undefined).end(input);
  running.stop = async (signal = 'SIGKILL') => {
    child.kill(signal);
    return (await running.ended)[0];
  };
  running.printed = (stream, pattern) =>
    until(() => {
      const match = pattern.exec(running[stream]);
      if (!match && child.exitCode !== null) throw new Error(`It ended: ${running.stderr}`);
      return match;
    }, String(pattern));
  cleanUp(running.stop);
  return running;
}

export async function runCommand(args, options) {
  const running = startCommand(args, options);
  const [status] = await running.ended;
  return { status, stdout: running.stdout, stderr: running.stderr };
}

export async function serveInProcess(config, options) {
  const running = startCommand(['serve', '--config', config], options);
  const [, url] = await running.printed('stderr', /"url":"(.*?)"/);
  return Object.assign(running, callsTo(url));
}
