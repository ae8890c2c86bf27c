import { expect, test } from '@jest/globals';
import { once } from 'node:events';
import { STRANGER } from '../../../src/sandbox/protocol/faults.js';
import { call, open, parameters, patient, prescriptionsIn, search, start } from '../client.js';

const EVERYDAY = [patient('010190-900P')];

async function failing(fault, times = 1, options = {}) {
  const sandbox = await start(options);
  sandbox.fail(fault, times);
  return sandbox;
}

const answerWith = async (fault, options = {}) =>
  search(await failing(fault, 1, options), EVERYDAY);

test('a fault lasts as many searches as asked, or until recovery', async () => {
  const sandbox = await failing('error-500', 2);
  const status = async () => (await search(sandbox, EVERYDAY)).status;
  expect([await status(), await status(), await status()]).toEqual([500, 500, 200]);
  sandbox.fail('error-500', Infinity);
  expect([await status(), await status()]).toEqual([500, 500]);
  sandbox.recover();
  expect(await status()).toBe(200);
});

test.each([
  ['reject-400', 400, /"OperationOutcome".*"4Y00007"/],
  ['unauthorized-401', 401, /"OperationOutcome".*"5Y00009"/],
  ['throttle-429', 429, /"OperationOutcome".*"throttled"/],
  ['html-403', 403, /^<html>/],
  ['empty-body', 200, /^$/],
])('%s has its status and body', async (fault, status, body) => {
  expect(await answerWith(fault)).toMatchObject({ status, text: expect.stringMatching(body) });
});

test('cut JSON is the start of a Bundle in a complete response', async () => {
  const answer = await answerWith('cut-json');
  expect(answer.text).toMatch(/^{"resourceType":"Bundle"/);
  expect(() => answer.json).toThrow();
});

test('a reset comes after the headers', async () => {
  const response = await open(await failing('reset'), { body: parameters(EVERYDAY) });
  expect(response.statusCode).toBe(200);
  await expect(response.toArray()).rejects.toMatchObject({ code: 'ECONNRESET' });
});

test('a dripping answer keeps sending and does not end', async () => {
  const response = await open(await failing('drip'), { body: parameters(EVERYDAY) });
  for (let drop = 0; drop < 3; drop += 1) await once(response, 'data');
  expect(response.complete).toBe(false);
  response.destroy();
});

test('a hanging search is never answered, and closing the sandbox ends it', async () => {
  const sandbox = await failing('hang', 1, { recordCalls: true });
  const hanging = open(sandbox, { body: parameters(EVERYDAY) }).catch(({ code }) => code);
  while (!sandbox.calls[0]?.patients.length) await new Promise((done) => setTimeout(done, 5));
  expect((await search(sandbox, EVERYDAY)).status).toBe(200);
  await sandbox.close();
  expect(await hanging).toBe('ECONNRESET');
});

test('an oversized answer goes on until the client hangs up', async () => {
  const sandbox = await failing('oversized');
  let size = 0;
  for await (const chunk of await open(sandbox, { body: parameters(EVERYDAY) })) {
    size += chunk.length;
    if (size > 20e6) break;
  }
  expect(size).toBeGreaterThan(20e6);
  expect((await search(sandbox, EVERYDAY)).json.total).toBe(4);
});

test('a short answer has fewer entries than its total', async () => {
  const { json } = await answerWith('short');
  expect([json.total, json.entry.length]).toEqual([4, 3]);
});

test("a stranger's prescription joins the patient's", async () => {
  const { json } = await answerWith('stranger');
  expect([json.total, json.entry.length]).toEqual([5, 5]);
  expect(JSON.stringify(json.entry[4])).toContain(STRANGER);
});

test('one prescription does not tell its patient', async () => {
  const { json } = await answerWith('untold-patient');
  const tells = json.entry.map((entry) => JSON.stringify(entry).includes('010190-900P'));
  expect(tells).toEqual([false, true, true, true]);
});

test('an outcome entry is not counted', async () => {
  const { json } = await answerWith('outcome-entry');
  expect([json.total, prescriptionsIn(json).length]).toEqual([4, 4]);
  expect(json.entry[4].resource.resourceType).toBe('OperationOutcome');
});

test('a foreign next link points to the given loopback port', async () => {
  const origin = async (options) =>
    new URL((await answerWith('next-foreign', options)).json.link[0].url).origin;
  expect(await origin({})).toBe('https://127.0.0.1:1');
  expect(await origin({ foreignPort: 4321 })).toBe('https://127.0.0.1:4321');
});

test('a failing next link fails on a retry too', async () => {
  const sandbox = await failing('next-failing');
  const path = (await search(sandbox, EVERYDAY)).json.link[0].url;
  expect((await call(sandbox, { path })).status).toBe(500);
  expect((await call(sandbox, { path })).status).toBe(500);
});
