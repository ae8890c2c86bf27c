import { afterEach, expect, jest, test } from '@jest/globals';
import { FORMAT_VERSION } from '../../src/storage/migrations.js';
import { PATIENTS, prepare, serveHere } from '../support/adapter.js';
import { download, exportOf } from '../support/bulk.js';
import { describeOnBothDatabases, restoreFormat } from '../support/databases.js';
import { recordsOf, verifyLog } from '../support/records.js';

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);
const realNow = Date.now;
afterEach(() => jest.restoreAllMocks());

describeOnBothDatabases('what a release stored', (newDatabase) => {
  async function serveStored(version, { settings, files } = {}) {
    const url = await newDatabase();
    const dump = await restoreFormat(url, version);
    const prepared = await prepare({ settings: { storage: { url }, ...settings }, files });
    // Ten minutes after it was stored, so that nothing in it is past retention.
    const shift = Date.parse(`${/\d{4}-\d\d-\d\d/.exec(dump)}T12:10:00Z`) - realNow();
    jest.spyOn(Date, 'now').mockImplementation(() => realNow() + shift);
    return serveHere(prepared);
  }

  const CORRECTED = {
    settings: { mappings: { dir: 'own' } },
    files: { 'own/response.yaml': 'profile: https://kanta.example/StructureDefinition/Corrected' },
  };

  test.each(
    VERSIONS.flatMap((version) => [
      [version, {}],
      [version, CORRECTED],
    ]),
  )(
    'from format %i, what Kanta still says is no change and supersedes nothing (%#)',
    async (version, options) => {
      const { get, summary, runList, sandbox } = await serveStored(version, options);
      const exported = async () => JSON.parse((await get('/v1/sync/lists/ward/export')).text);
      const stored = await exported();
      sandbox.load([{ ...stored, meta: { ...stored.meta, profile: undefined } }]);
      const { next } = (await get('/v1/sync/lists/ward/changes')).body;

      await summary(PATIENTS.contained);
      expect(await exported()).toEqual(stored);
      expect((await runList('ward')).state).toBe('succeeded');
      expect((await get(`/v1/sync/lists/ward/changes?after=${next}`)).body.changes).toEqual([]);
    },
  );

  test('cursors of format 1 go on, but none from past its end', async () => {
    const { get, runList, sandbox, storage } = await serveStored(1);
    const { id } = await storage.db.selectFrom('sync_lists').select('id').executeTakeFirst();
    sandbox.change(PATIENTS.contained, 'cancel');
    sandbox.change(PATIENTS.contained, 'prescribe');
    await runList('ward');
    const after = async (seq) => {
      const cursor = Buffer.from(`${id} ${seq}`).toString('base64url');
      const { status, body } = await get(`/v1/sync/lists/ward/changes?after=${cursor}`);
      return body.changes?.length ?? status;
    };
    expect([await after(0), await after(1), await after(2)]).toEqual([3, 2, 410]);
  });

  test.each(VERSIONS)(
    'a list of format %i is exported in bulk, and later changes follow',
    async (version) => {
      const service = await serveStored(version);
      const first = await exportOf(service, 'ward', '2000');
      // Earlier formats' changes do not name the versions that they replaced.
      expect([first.output.length, first.errors.length]).toEqual([1, version < 4 ? 1 : 0]);
      const { id } = service.sandbox.change(PATIENTS.contained, 'cancel');
      await service.runList('ward');
      const { output, deleted, errors } = await exportOf(service, 'ward', first.time);
      expect([output[0].id, deleted, errors]).toEqual([id, [first.output[0].id], []]);
    },
  );

  test('an export of format 4 is still served', async () => {
    const service = await serveStored(4);
    const { id } = await service.storage.db
      .selectFrom('sync_exports')
      .select('id')
      .executeTakeFirst();
    const { output } = (await service.get(`/fhir/Group/ward/exports/${id}`)).body;
    expect(await download(service, output)).toHaveLength(1);
  });

  test.each(VERSIONS)('opens whole from format %i', async (version) => {
    const { get, summary, runList, storage, sandbox } = await serveStored(version);
    const patient = PATIENTS.contained;

    expect((await recordsOf(storage)).map(({ action }) => action)).toEqual([
      'list-write',
      'sync-run',
      'sync-fetch',
      'summary',
      ...(version >= 4 ? ['bulk-export'] : []),
    ]);
    expect((await get('/v1/sync/lists/ward')).body).toMatchObject({
      patients: [patient],
      schedule: '30 3 * * *',
      lastRun: { state: 'succeeded' },
    });
    const [{ type, setId }] = (await get('/v1/sync/lists/ward/changes')).body.changes;
    const { prescriptions } = (await summary(patient, { 'Cache-Control': 'max-age=900' })).body;
    expect([type, prescriptions[0].setId, sandbox.callCount]).toEqual(['new', setId, 0]);

    sandbox.change(patient, 'cancel');
    await runList('ward');
    expect((await get('/v1/sync/lists/ward/changes')).body.changes.at(-1)).toMatchObject({
      type: 'cancelled',
      setId,
    });
    expect(await verifyLog(storage)).toHaveProperty('records');
  });
});
