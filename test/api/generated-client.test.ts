import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { packageFile } from '../../src/files/mappings.js';
import { INPUTS } from '../profiles/inputs.js';
import { startAdapter } from '../support/adapter.js';
import { temporaryFolder } from '../support/folders.js';

const CALLS = `
import type { operations as O } from './api';
type Body<Id extends keyof O> = O[Id] extends { requestBody: { content: { 'application/json': infer B } } } ? B : never;
type Query<Id extends keyof O> = O[Id]['parameters']['query'];

const builds: Body<'build'>[] = ${JSON.stringify(Object.values(INPUTS))};
const list: Body<'putList'> = { patients: [], schedule: null };
const search: Body<'searchAuditLog'> = {};
const exported: Body<'exportAuditLog'> = { from: '2026' };
const summary: Body<'searchPrescriptions'> = { patients: ['x'], parameters: { a: ['1'] } };
const page: Query<'search'> = { 'patient.identifier': 'x', _count: 10 };
const changes: Query<'getChanges'> = {};
declare const answer: O['searchPrescriptions']['responses'][200]['content']['application/json'];
const dose: number | null | undefined = answer.prescriptions[0].dosage.doses[0].amount?.value;
// @ts-expect-error
const noProfile: Body<'build'> = { wrong: 1 };
// @ts-expect-error
const noValidity: Body<'searchPrescriptions'> = { patients: ['x'], validity: ['good'] };
`;

test('a client made by openapi-typescript takes valid calls, and no others', async () => {
  const { text } = await (await startAdapter()).get('/openapi.json');
  const cwd = temporaryFolder({ 'api.json': text, 'calls.ts': CALLS });
  const run = (tool, ...args) =>
    promisify(execFile)(packageFile(`node_modules/.bin/${tool}`), args, { cwd });
  await run('openapi-typescript', 'api.json', '-o', 'api.ts');
  const checked = await run('tsc', '--strict', '--noEmit', 'calls.ts').catch((error) => error);
  expect([checked.code, checked.stdout]).toEqual([undefined, '']);
});
