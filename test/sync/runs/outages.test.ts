import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { asClient, serveHere, startAdapter } from '../../support/adapter.js';
import { sleep, until } from '../../support/cleanup.js';
import { passSeconds } from '../../support/clock.js';
import { describeOnBothDatabases } from '../../support/databases.js';
import { NO_PRESCRIPTIONS, startPlainKanta } from '../../support/plain-kanta.js';

const patientsFrom = (first, count) =>
  Array.from({ length: count }, (_, index) => generatedIdentityCode(first + index));

/** Gives the run's URL. */
async function startRun(adapter, name, patients, headers) {
  await adapter.putList(name, { patients }, headers);
  return (await adapter.post(`/v1/sync/lists/${name}/runs`, undefined, headers)).headers.location;
}

describeOnBothDatabases('a run', (newDatabase) => {
  async function start(sync = {}, limits = {}) {
    const kanta = await startPlainKanta();
    const adapter = await startAdapter({
      settings: {
        kanta: { ...kanta.settings, retries: 2, ...limits },
        storage: { url: await newDatabase() },
        sync,
      },
    });
    const failFor = (bad) => {
      kanta.answer = (response, { patients }) =>
        patients.some((patient) => bad.includes(patient))
          ? response.writeHead(500).end()
          : response.end(NO_PRESCRIPTIONS);
    };
    const callsBetween = (from, to) =>
      kanta.calls.filter(({ at }) => from <= at - kanta.calls[0].at && at - kanta.calls[0].at < to);
    return { kanta, adapter, failFor, callsBetween };
  }

  describe("in Kanta's outage", () => {
    test.each([500, 429])(
      'of %i makes few calls from two replicas, says that it is paused, and goes on by itself',
      async (status) => {
        const { kanta, adapter, callsBetween } = await start();
        await serveHere(adapter);
        kanta.fail(status);
        const runs = await Promise.all(
          [0, 1, 2].map((list) => startRun(adapter, `l${list}`, patientsFrom(list * 200, 200))),
        );
        await until(() => Date.now() - kanta.calls[0]?.at >= 8000);
        expect(callsBetween(0, 8000).length).toBeLessThanOrEqual(16);
        expect((await adapter.get(runs[0])).body).toMatchObject({
          patients: { done: 0, failed: 0 },
          pause: { since: expect.any(String), cause: expect.stringContaining(String(status)) },
        });

        kanta.recover();
        expect((await adapter.summary(generatedIdentityCode(0))).status).toBe(200);
        for (const run of runs)
          expect(await adapter.finished(run)).toMatchObject({
            state: 'succeeded',
            patients: { done: 200 },
            error: null,
            pause: null,
          });
        if (status === 429)
          expect(kanta.calls.filter(({ patients }) => patients.length !== 20)).toHaveLength(1);
      },
    );

    test.each([1, 3])('of %i patients blames none of them', async (count) => {
      const { kanta, adapter } = await start();
      kanta.fail(500);
      const run = await startRun(adapter, 'ward', patientsFrom(0, count));
      await until(() => kanta.calls.length >= 5);
      kanta.recover();
      expect((await adapter.finished(run)).state).toBe('succeeded');
    });

    test('calls ever less often, and at its limit fails the rest without a call', async () => {
      const { kanta, adapter, callsBetween } = await start({ outageSeconds: 150 });
      kanta.fail(503);
      const run = await startRun(adapter, 'ward', patientsFrom(0, 400));
      await until(() => kanta.calls.length >= 3);
      const ended = await until(async () => {
        passSeconds(2);
        await sleep(50);
        const { body } = await adapter.get(run);
        return body.finishedAt && body;
      });
      expect(ended).toMatchObject({
        state: 'failed',
        patients: { failed: 400 },
        error: expect.stringMatching(/sync.outageSeconds.*503/),
      });
      expect(Date.parse(ended.finishedAt) - kanta.calls[0].at).toBeGreaterThanOrEqual(150_000);
      expect(callsBetween(50_000, Infinity).length).toBeLessThanOrEqual(5);
      expect((await adapter.get('/v1/sync/lists/ward')).body.failingCount).toBe(400);

      kanta.recover();
      passSeconds(60);
      expect((await adapter.runList('ward')).state).toBe('succeeded');
    });
  });

  describe('blames only the patients whom Kanta cannot answer for', () => {
    test.each([
      ['three of one batch', 20, 20, [0, 7, 8]],
      ['all but one', 20, 3, [0, 1]],
      ['one in a batch of their own', 1, 4, [2]],
    ])('%s', async (_, batchSize, count, indexes) => {
      const { adapter, failFor } = await start({ batchSize });
      const patients = patientsFrom(0, count);
      const bad = indexes.map((index) => patients[index]);
      failFor(bad);
      const run = await adapter.finished(await startRun(adapter, 'ward', patients));
      const { failures } = (await adapter.get('/v1/sync/lists/ward')).body;
      expect([run.state, failures.map(({ patient }) => patient).sort()]).toEqual([
        'partial',
        bad.sort(),
      ]);
    });

    test("a list's only patient, once Kanta has answered for others", async () => {
      const { kanta, adapter, failFor } = await start();
      failFor(patientsFrom(0, 1));
      const run = await startRun(adapter, 'lone', patientsFrom(0, 1));
      await until(() => kanta.calls.length >= 3);
      await until(async () => {
        await adapter.summary(generatedIdentityCode(1), { 'Cache-Control': 'no-cache' });
        return (await adapter.get(run)).body.state === 'failed';
      });
      expect((await adapter.get(run)).body.error).toBe('Kanta failed (HTTP 500).');
    });

    test('nobody, when calls fail at random', async () => {
      const { kanta, adapter } = await start({ workers: 1 });
      const fates = fc.sample(fc.nat(9), { seed: 1, numRuns: 500, unbiased: true });
      kanta.answer = (response) =>
        fates.shift() < 4 ? response.writeHead(500).end() : response.end(NO_PRESCRIPTIONS);
      const run = await adapter.finished(await startRun(adapter, 'ward', patientsFrom(0, 400)));
      expect(run.state).toBe('succeeded');
      expect(kanta.calls.length).toBeLessThanOrEqual(60);
    });
  });

  test("ends at its limit when one patient's connection is always cut", async () => {
    const { kanta, adapter } = await start({ batchSize: 1, outageSeconds: 2 });
    const patients = patientsFrom(0, 3);
    kanta.answer = (response, call) =>
      call.patients.includes(patients[0]) ? response.destroy() : response.end(NO_PRESCRIPTIONS);
    expect(await adapter.finished(await startRun(adapter, 'ward', patients))).toMatchObject({
      patients: { done: 2, failed: 1 },
      error: expect.stringContaining('sync.outageSeconds'),
    });
  });

  test('tries smaller batches soon, when Kanta can answer for no whole one', async () => {
    const { kanta, adapter } = await start({ workers: 1 });
    kanta.answer = (response, { patients }) =>
      patients.length > 10 ? response.writeHead(500).end() : response.end(NO_PRESCRIPTIONS);
    const run = await startRun(adapter, 'ward', patientsFrom(0, 1200));
    await until(async () => (await adapter.get(run)).body.patients.done >= 40);
    const fourth = kanta.calls.filter(({ patients }) => patients.length === 10)[3];
    expect(kanta.calls.indexOf(fourth)).toBeLessThan(16);
  });

  test('whose every call fails pauses alone, and holds up no other', async () => {
    const { kanta, adapter, failFor } = await start();
    const bad = patientsFrom(0, 100);
    failFor(bad);
    const failing = await startRun(adapter, 'bad', bad);
    await until(async () => (await adapter.get(failing)).body.pause);
    await adapter.putList('good', { patients: patientsFrom(100, 400) });
    const { body, headers } = await adapter.post('/v1/sync/lists/good/runs');
    expect([body.pause, (await adapter.finished(headers.location)).state]).toEqual([
      null,
      'succeeded',
    ]);
    const early = kanta.calls.filter(({ at }) => at < kanta.calls[0].at + 8000);
    expect(early.filter(({ patients }) => bad.includes(patients[0])).length).toBeLessThanOrEqual(
      16,
    );
  });

  test('keeps to its rate with every call that fails', async () => {
    const { kanta, adapter, failFor } = await start({ callsPerSecond: 4 });
    failFor(patientsFrom(0, 1));
    const startedAt = Date.now();
    await adapter.finished(await startRun(adapter, 'ward', patientsFrom(0, 20)));
    expect(kanta.calls.length).toBeLessThanOrEqual(1 + (Date.now() - startedAt) / 250);
  });

  test('fetches a batch once, though it takes longer than its lease', async () => {
    const { kanta, adapter } = await start({ leaseSeconds: 3 }, { timeoutMs: 60_000 });
    await serveHere(adapter);
    kanta.answer = (response) => setTimeout(() => response.end(NO_PRESCRIPTIONS), 7000);
    await adapter.finished(await startRun(adapter, 'ward', patientsFrom(0, 3)));
    expect(kanta.calls).toHaveLength(1);
  });

  test("takes turns with another client's many runs, which take turns among themselves", async () => {
    const { kanta, adapter } = await start({ batchSize: 1, workers: 0 });
    const lists = [0, 1, 2, 3].map((list) => patientsFrom(list * 12, 12));
    for (const list of [0, 1, 2]) await startRun(adapter, `l${list}`, lists[list]);
    await startRun(adapter, 'quiet', lists[3], asClient('other'));
    await serveHere(adapter, { KANTA_ADAPTER__SYNC__WORKERS: '1' });
    await until(() => kanta.calls.length >= 12);
    const asked = kanta.calls.slice(0, 12).flatMap(({ patients }) => patients);
    expect(lists.map((list) => list.filter((each) => asked.includes(each)).length)).toEqual([
      2, 2, 2, 6,
    ]);
  });
});
