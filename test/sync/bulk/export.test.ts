import { beforeAll, describe, expect, test } from '@jest/globals';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { Surveyor } from '../../../src/sync/bulk/surveyor.js';
import { Housekeeping } from '../../../src/sync/housekeeping.js';
import {
  asClient,
  matchesOf,
  NO_USER,
  PATIENTS,
  serveHere,
  startAdapter,
} from '../../support/adapter.js';
import { download, exportOf, kickOff, settled } from '../../support/bulk.js';
import { passSeconds } from '../../support/clock.js';
import { describeOnBothDatabases } from '../../support/databases.js';
import { recordsOf } from '../../support/records.js';
import { expectNoSecrets } from '../../support/secrets.js';

const FRESH = { 'Cache-Control': 'no-cache' };
const idsOf = (resources) => resources.map(({ id }) => id).sort();
const patientOf = ({ extension }) => extension?.[0].valueReference.identifier.value;
const missingIn = (errors) =>
  Object.fromEntries(
    errors
      .filter(({ issue }) => issue[0].severity === 'error')
      .map((each) => [patientOf(each), each.issue[0].diagnostics]),
  );
let next = 0;

describeOnBothDatabases('bulk export', (newDatabase) => {
  let adapter;
  const start = async (settings) =>
    startAdapter({
      sandbox: { prescriptionsPerPatient: 2 },
      settings: { storage: { url: await newDatabase() }, ...settings },
    });
  beforeAll(async () => void (adapter = await start()));

  /** A list that has run once. */
  async function newList(count, others = [], service = adapter) {
    const name = `list-${next++}`;
    const patients = Array.from({ length: count }, () => generatedIdentityCode(next++));
    await service.putList(name, { patients: [...patients, ...others] });
    await service.runList(name);
    return { name, patients };
  }
  const shownFor = async (patient) =>
    matchesOf((await adapter.search(`patient.identifier=${patient}`)).body);
  const rowsIn = async ({ storage }) => {
    const rowsOf = (table) => storage.db.selectFrom(table).selectAll().execute();
    return [(await rowsOf('sync_exports')).length, (await rowsOf('sync_export_omissions')).length];
  };

  describe('of a whole list', () => {
    test('has every prescription once, asks Kanta nothing, and records each download by patient', async () => {
      const { name, patients } = await newList(230);
      const { callCount } = adapter.sandbox;
      const location = await kickOff(
        adapter,
        name,
        '?_type=MedicationRequest&_outputFormat=application/fhir+ndjson',
      );
      const { body, headers } = await settled(adapter, location);
      expect(body).toEqual({
        transactionTime: expect.any(String),
        request: `${adapter.url}/fhir/Group/${name}/$export?_type=MedicationRequest&_outputFormat=application/fhir+ndjson`,
        requiresAccessToken: true,
        output: [{ type: 'MedicationRequest', url: `${location}/output.ndjson` }],
        deleted: [],
        error: [],
        extension: { fetchedAt: expect.any(String), missingPatients: 0 },
      });
      expect(Date.parse(headers.expires) - Date.parse(body.extension.fetchedAt)).toBeCloseTo(
        24 * 3_600_000,
        -4,
      );

      const output = await download(adapter, body.output);
      await download(adapter, body.output);
      expect([new Set(idsOf(output)).size, output.length, adapter.sandbox.callCount]).toEqual([
        460,
        460,
        callCount,
      ]);
      const own = await shownFor(patients[0]);
      expect(output).toEqual(expect.arrayContaining(own));
      const records = (await recordsOf(adapter.storage)).filter(
        ({ action, query }) => action === 'bulk-download' && query.list === name,
      );
      expect(records.flatMap(({ prescriptions = [] }) => prescriptions).sort()).toEqual(
        idsOf([...output, ...output]),
      );
      expect(records.find(({ patient }) => patient === patients[0]).prescriptions.sort()).toEqual(
        idsOf(own),
      );
      await expectNoSecrets(adapter, adapter.logs, patients.slice(0, 5));
    });

    test('names each failed, outdated and unfetched patient in error, and gives none of their data', async () => {
      const { name, patients } = await newList(2, [PATIENTS.rejected]);
      const [whole, outdated] = patients;
      const unfetched = generatedIdentityCode(next++);
      await adapter.putList(name, { patients: [...patients, PATIENTS.rejected, unfetched] });
      adapter.sandbox.change(outdated, 'cancel');
      await adapter.summary(outdated, FRESH);
      const { manifest, output, errors } = await exportOf(adapter, name);
      expect(idsOf(output)).toEqual(idsOf(await shownFor(whole)));
      expect([manifest.extension.missingPatients, missingIn(errors)]).toEqual([
        3,
        {
          [PATIENTS.rejected]: expect.stringContaining('latest fetch failed'),
          [outdated]: expect.stringContaining('outdated'),
          [unfetched]: expect.stringContaining('No run has fetched'),
        },
      ]);
      expect(await recordsOf(adapter.storage, { patient: unfetched })).toMatchObject([
        { action: 'bulk-download', query: { file: 'error' } },
      ]);
    });

    test("does not pass off an earlier run's answer when the latest has failed", async () => {
      const { name, patients } = await newList(1);
      adapter.sandbox.fail('reject-400');
      await adapter.runList(name);
      const { manifest, errors } = await exportOf(adapter, name);
      expect([manifest.output, Object.keys(missingIn(errors))]).toEqual([[], patients]);
    });

    test("passes on a patient's warnings", async () => {
      const { name } = await newList(0, [PATIENTS.unknowns]);
      const { manifest, errors } = await exportOf(adapter, name);
      expect([
        manifest.extension.missingPatients,
        errors.map(patientOf),
        errors[0].issue[0].severity,
      ]).toEqual([0, [PATIENTS.unknowns], 'warning']);
    });

    test('waits for a run that is under way, and tells its progress', async () => {
      const idle = await start({ sync: { workers: 0 } });
      await idle.putList('ward', { patients: [PATIENTS.everyday] });
      expect((await idle.get('/fhir/Group/ward/$export')).status).toBe(409);
      await idle.post('/v1/sync/lists/ward/runs');
      const location = await kickOff(idle, 'ward');
      expect(await idle.server.app.get(Surveyor).step()).toBe(false);
      expect(await idle.get(location)).toMatchObject({
        status: 202,
        text: '',
        headers: {
          'x-progress': "Waiting for the list's run: 0 of 1 patients",
          'retry-after': '1',
        },
      });
      expect((await idle.get(`${location}/output.ndjson`)).status).toBe(404);
      for (let count = 1; count < 20; count += 1) await kickOff(idle, 'ward');
      expect((await idle.get('/fhir/Group/ward/$export')).status).toBe(429);

      await idle.close();
      const restarted = await serveHere(idle, { KANTA_ADAPTER__SYNC__WORKERS: '1' });
      const { body } = await settled(restarted, new URL(location).pathname);
      expect(await download(restarted, body.output)).toHaveLength(4);
    });

    test('counts each page once, however many replicas work on it, and is served by any', async () => {
      const { name, patients } = await newList(1);
      const unfetched = Array.from({ length: 450 }, () => generatedIdentityCode(next++));
      await adapter.putList(name, { patients: [...patients, ...unfetched] });
      const replica = await serveHere(adapter);
      const location = new URL(await kickOff(adapter, name)).pathname;
      const work = async ({ server }) => {
        while (await server.app.get(Surveyor).step());
      };
      await Promise.all([adapter, replica, adapter, replica].map(work));
      const { body } = await replica.get(location);
      expect(body.extension.missingPatients).toBe(450);
      expect((await download(replica, body.error)).map(patientOf).sort()).toEqual(unfetched.sort());
    });
  });

  describe('with _since', () => {
    test('has what has changed, and deletes replaced versions and what is no longer visible', async () => {
      const { name, patients } = await newList(4);
      const first = await exportOf(adapter, name);
      const [cancelled, dispensed, denied] = patients;
      const cancellation = adapter.sandbox.change(cancelled, 'cancel');
      const dispensing = adapter.sandbox.change(dispensed, 'dispense');
      const denial = adapter.sandbox.change(denied, 'deny');
      await adapter.runList(name);
      const second = await exportOf(adapter, name, first.time);
      const replaced = first.output.find(({ identifier }) =>
        identifier.some(({ value }) => value === `urn:oid:${cancellation.setId}`),
      ).id;
      expect([idsOf(second.output), second.deleted.sort(), second.errors]).toEqual([
        idsOf([cancellation, dispensing]),
        [replaced, denial.id].sort(),
        [],
      ]);
      expect((await recordsOf(adapter.storage, { patient: denied })).at(-1)).toMatchObject({
        query: { file: 'deleted' },
        prescriptions: [denial.id],
      });

      await adapter.runList(name);
      expect((await exportOf(adapter, name, second.time)).manifest).toMatchObject({
        output: [],
        deleted: [],
        error: [],
      });
      adapter.sandbox.change(denied, 'allow');
      await adapter.runList(name);
      expect((await exportOf(adapter, name, first.time)).deleted).toEqual([replaced]);
    });

    test('a client that applies each export holds what Kanta shows, whoever was left out on the way', async () => {
      const { name, patients } = await newList(3);
      const held = new Map();
      let since;
      let seed = 7;
      const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
      const follow = async () => {
        const { time, output, deleted, manifest } = await exportOf(adapter, name, since);
        for (const id of deleted) held.delete(id);
        for (const resource of output) held.set(resource.id, resource);
        since = time;
        return manifest.extension.missingPatients;
      };
      let missing = await follow();
      for (let round = 0; round < 8; round += 1) {
        for (const patient of patients)
          adapter.sandbox.change(
            patient,
            pick(['correct', 'dispense', 'deny', 'allow', 'prescribe']),
          );
        await adapter.runList(name);
        // The run's changes are stored, and then one patient's snapshot is outdated.
        const patient = pick(patients);
        adapter.sandbox.change(patient, 'prescribe');
        await adapter.summary(patient, FRESH);
        missing += await follow();
      }
      await adapter.runList(name);
      expect([missing > 0, await follow()]).toEqual([true, 0]);
      expect(held).toEqual(
        new Map((await exportOf(adapter, name)).output.map((each) => [each.id, each])),
      );
    });

    test.each([
      [
        'was deleted and put again',
        (name) => adapter.call('DELETE', `/v1/sync/lists/${name}`),
        'replace all that you hold',
      ],
      [
        'dropped a patient who has come back',
        (name) => adapter.putList(name, { patients: [] }),
        'Patients were dropped',
      ],
    ])('says that deletions are unknown when the list %s', async (_event, interrupt, warning) => {
      const { name, patients } = await newList(1);
      const first = await exportOf(adapter, name);
      await interrupt(name);
      adapter.sandbox.change(patients[0], 'cancel');
      await adapter.putList(name, { patients });
      await adapter.runList(name);
      const { output, errors, time } = await exportOf(adapter, name, first.time);
      expect([output.length, errors[0].issue[0].diagnostics]).toEqual([
        2,
        expect.stringContaining(warning),
      ]);
      expect((await exportOf(adapter, name, time)).manifest).toMatchObject({
        output: [],
        error: [],
      });
    });

    test('says so too of a patient who was missing for longer than changes are kept', async () => {
      const service = await start({ sync: { changeDays: 1 } });
      const { name, patients } = await newList(1, [], service);
      let { time } = await exportOf(service, name);
      service.sandbox.change(patients[0], 'cancel');
      await service.runList(name);
      for (let day = 0; day < 3; day += 1) {
        service.sandbox.fail('reject-400');
        await service.runList(name);
        ({ time } = await exportOf(service, name, time));
        passSeconds(10 * 3600);
        await service.server.app.get(Housekeeping).run();
      }
      await service.runList(name);
      const { output, errors } = await exportOf(service, name, time);
      expect([output.length, errors.map(patientOf), errors[0].issue[0].diagnostics]).toEqual([
        2,
        patients,
        expect.stringContaining('replace what you hold'),
      ]);
    });

    test("never sends a later run's version without the deletion of the one that it replaces", async () => {
      const { name, patients } = await newList(1);
      const { time } = await exportOf(adapter, name);
      adapter.sandbox.change(patients[0], 'dispense');
      await adapter.runList(name);
      const { manifest } = await exportOf(adapter, name, time);
      adapter.sandbox.change(patients[0], 'cancel');
      await adapter.runList(name);
      expect((await adapter.get(manifest.output[0].url)).status).toBe(410);
    });

    test('loses no change to a clock that is behind', async () => {
      const { name, patients } = await newList(1);
      passSeconds(30);
      const { time } = await exportOf(adapter, name);
      passSeconds(-30);
      const { id } = adapter.sandbox.change(patients[0], 'dispense');
      await adapter.runList(name);
      expect(idsOf((await exportOf(adapter, name, time)).output)).toEqual([id]);
    });

    test('older than the changes that are kept, has everything and says what it cannot tell', async () => {
      const service = await start({ sync: { changeDays: 1 } });
      const { name } = await newList(2, [], service);
      passSeconds(2 * 86_400);
      await service.server.app.get(Housekeeping).run();
      await service.runList(name);
      const { output, errors, time } = await exportOf(service, name, '2020-01-01T00:00:00+02:00');
      expect([output.length, errors[0].issue[0].diagnostics]).toEqual([
        4,
        expect.stringContaining('`deleted` may lack some'),
      ]);
      expect((await exportOf(service, name, time)).manifest).toMatchObject({
        output: [],
        error: [],
      });
    });
  });

  describe('after its manifest', () => {
    async function outdate(patient) {
      adapter.sandbox.change(patient, 'cancel');
      await adapter.summary(patient, FRESH);
    }

    test('is 410 rather than older than what a clinician has seen, or short of a patient', async () => {
      const { name, patients } = await newList(2);
      const { location, manifest } = await exportOf(adapter, name);
      await outdate(patients[0]);
      for (const url of [manifest.output[0].url, location]) {
        const { status, body } = await adapter.get(url);
        expect([status, body.issue[0].diagnostics]).toEqual([
          410,
          expect.stringContaining('Start a new export'),
        ]);
      }
    });

    test('cuts the connection when that is found past the first bytes', async () => {
      const { name, patients } = await newList(120);
      const { manifest } = await exportOf(adapter, name);
      const { patient_hash } = await adapter.storage.db
        .selectFrom('sync_patients')
        .select('patient_hash')
        .where(
          'patient_hash',
          'in',
          patients.map((patient) => adapter.storage.keys.hash(patient)),
        )
        .orderBy('patient_hash', 'desc')
        .executeTakeFirst();
      await outdate(
        patients.find((patient) => adapter.storage.keys.hash(patient) === patient_hash),
      );
      await expect(adapter.get(manifest.output[0].url)).rejects.toThrow('terminated');
    });

    test("has a later run's newer version, and nothing of a patient who was dropped", async () => {
      const { name, patients } = await newList(2);
      const { manifest } = await exportOf(adapter, name);
      await adapter.putList(name, { patients: [patients[0]] });
      adapter.sandbox.change(patients[0], 'cancel');
      await adapter.runList(name);
      await adapter.putList(name, { patients: [patients[0], generatedIdentityCode(next++)] });
      expect(idsOf(await download(adapter, manifest.output))).toEqual(
        idsOf(await shownFor(patients[0])),
      );
    });

    test("is only for the list's own client and user", async () => {
      const { name } = await newList(1);
      const { location, manifest } = await exportOf(adapter, name);
      const other = await newList(1);
      const requests = [
        ['GET', `/fhir/Group/${name}/$export`],
        ['GET', location],
        ['GET', manifest.output[0].url],
        ['DELETE', location],
      ];
      for (const [method, url] of requests) {
        const statuses = [];
        for (const headers of [
          { Authorization: undefined },
          asClient('other'),
          { 'X-Kanta-User-Id': '2' },
          { 'X-Kanta-Reason': '2' },
          NO_USER,
        ])
          statuses.push((await adapter.call(method, url, undefined, headers)).status);
        expect([url, statuses]).toEqual([url, [401, 404, 403, 403, 400]]);
      }
      expect((await adapter.get(location.replace(name, other.name))).status).toBe(404);
      expect((await adapter.get(location)).status).toBe(200);
    });

    test.each([
      ['it is cancelled', (service, { location }) => service.call('DELETE', location)],
      [
        'its list is deleted',
        (service, { name }) => service.call('DELETE', `/v1/sync/lists/${name}`),
      ],
      [
        'another user takes its list',
        (service, { name }) => service.putList(name, { patients: [] }, { 'X-Kanta-User-Id': '2' }),
      ],
      [
        'its snapshots expire',
        ({ server }) => (passSeconds(24 * 3600), server.app.get(Housekeeping).run()),
      ],
    ])('leaves nothing once %s', async (_event, end) => {
      const service = await start();
      const { name } = await newList(1, [PATIENTS.rejected], service);
      const { location, manifest } = await exportOf(service, name);
      expect(await rowsIn(service)).toEqual([1, 1]);
      await end(service, { name, location });
      expect(await rowsIn(service)).toEqual([0, 0]);
      for (const url of [location, manifest.output[0].url])
        expect([403, 404]).toContain((await service.get(url)).status);
    });
  });

  test('that meets a damaged snapshot fails, and holds up no other', async () => {
    const [broken, sound] = [await newList(1), await newList(1)];
    await adapter.storage.db
      .updateTable('sync_snapshots')
      .set({ answer: '3.damaged' })
      .where('patient_hash', '=', adapter.storage.keys.hash(broken.patients[0]))
      .execute();
    expect((await settled(adapter, await kickOff(adapter, broken.name))).status).toBe(500);
    expect((await exportOf(adapter, sound.name)).output).toHaveLength(2);
  });
});
