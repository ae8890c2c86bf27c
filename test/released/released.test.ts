// surface.txt and mappings/ are of the release 6a9cf99. Never edit them.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { PATIENTS, startAdapter } from '../support/adapter.js';

/** A form's `_count` may be a number too. */
const WIDENED = ['schema SearchForm; ._count?: string'];

const factsIn = (text) =>
  text.split('\n').flatMap((line) => {
    const [subject, ...facts] = line.split('; ');
    return facts.map((fact) => `${subject}; ${fact}`);
  });

test('every released route, field, setting, command, flag, metric and export is there, with its type', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['test/released/surface.js', '.']);
  const present = new Set(factsIn(stdout));
  const released = factsIn(readFileSync('test/released/surface.txt', 'utf8'));
  expect(released).toHaveLength(1925);
  expect(released.filter((fact) => !present.has(fact))).toEqual(WIDENED);
});

test("an operator's copy of the released mappings asks and answers as the packaged ones do", async () => {
  const seenWith = async (settings) => {
    const { post, sandbox } = await startAdapter({ settings });
    const patients = Object.values(PATIENTS).filter(
      (code) => ![PATIENTS.failing, PATIENTS.rejected, PATIENTS.slow].includes(code),
    );
    const { status, body } = await post('/v1/medications/search', { patients });
    expect([status, body.medications.length > 10]).toEqual([200, true]);
    const calls = sandbox.calls.map(({ authorization, parameters }) => [authorization, parameters]);
    return { calls, issues: body.issues, medications: body.medications };
  };
  const own = await seenWith({ mappings: { dir: resolve('test/released/mappings') } });
  expect(own).toEqual(await seenWith({}));
});
