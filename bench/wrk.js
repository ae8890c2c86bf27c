import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

export async function requestsPerSecond(url, headers, options) {
  const fields = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const { stdout } = await promisify(execFile)('wrk', [
    '-t1',
    '-d4s',
    ...options,
    ...fields,
    url,
  ]).catch((error) => {
    throw error.code === 'ENOENT' ? new Error('This benchmark needs wrk on the PATH.') : error;
  });
  if (stdout.includes('Non-2xx')) throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}
