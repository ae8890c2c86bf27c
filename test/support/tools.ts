import { spawnSync } from 'node:child_process';

/** Whether a command is on the PATH. Tests that need one are skipped without it. */
export const hasCommand = (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;
