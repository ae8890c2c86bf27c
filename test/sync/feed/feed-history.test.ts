import { expect, test } from '@jest/globals';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { matchesOf, PATIENTS, serveHere, startAdapter } from '../../support/adapter.js';
import { copyDatabase, describeOnBothDatabases } from '../../support/databases.js';

const feed = (service, after = '') => service.get(`/v1/sync/lists/ward/changes?after=${after}`);
const typesOf = ({ body }) => body.changes.map(({ type }) => type);

describeOnBothDatabases('the feed', (newDatabase) => {
  async function synced(patients) {
    const url = await newDatabase();
    const service = await startAdapter({
      settings: { storage: { url }, mappings: { dir: 'own' } },
      files: { 'own/README.md': '' },
    });
    await service.putList('ward', { patients });
    await service.runList('ward');
    return { ...service, databaseUrl: url, cursor: (await feed(service)).body.next };
  }

  async function restartWith(service, yaml) {
    await service.close();
    writeFileSync(join(service.dir, 'own/response.yaml'), yaml);
    return serveHere(service);
  }

  test('refuses a cursor from after a restored backup, and follows one from before it', async () => {
    const patients = [0, 1, 2, 3, 4].map(generatedIdentityCode);
    const first = await synced(patients);
    await first.close();
    const backup = await copyDatabase(first.databaseUrl);

    const lost = await serveHere(first);
    for (const patient of patients.slice(0, 2)) first.sandbox.change(patient, 'prescribe');
    await lost.runList('ward');
    const cursors = [
      (await feed(lost, `${first.cursor}&limit=1`)).body.next,
      (await feed(lost, first.cursor)).body.next,
    ];
    await lost.close();

    const restored = await serveHere(first, { KANTA_ADAPTER__STORAGE__URL: backup });
    const expectGone = async () => {
      for (const cursor of cursors) {
        expect((await feed(restored, cursor)).body).toMatchObject({
          status: 410,
          detail: expect.stringContaining('restored'),
        });
      }
    };
    await expectGone();
    for (const patient of patients) first.sandbox.change(patient, 'cancel');
    await restored.runList('ward');
    await expectGone();
    expect(
      typesOf(await feed(restored, first.cursor))
        .sort()
        .join(),
    ).toBe('cancelled,cancelled,cancelled,cancelled,cancelled,new,new');
  });

  test('keeps a cursor whose change went with a dropped patient', async () => {
    const service = await synced([PATIENTS.everyday]);
    await service.putList('ward', { patients: [PATIENTS.contained] });
    await service.runList('ward');
    expect(typesOf(await feed(service, service.cursor))).toEqual(['new']);
  });

  test.each([
    'profile: https://kanta.example/StructureDefinition/Corrected',
    'quantityModes: { 1: none }\nvalidityOfStatus: { active: expired }',
    'identifierSystems: { set: [urn:test:set], document: [urn:test:document] }',
    'extensions: { discontinuation: other, version: otherVersion }',
  ])('reports nothing of a corrected mapping, and then what Kanta changes: %s', async (yaml) => {
    const first = await synced([PATIENTS.everyday, PATIENTS.discontinued]);
    const service = await restartWith(first, yaml);
    await service.runList('ward');
    expect(typesOf(await feed(service, first.cursor))).toEqual([]);
    service.sandbox.change(PATIENTS.everyday, 'prescribe');
    await service.runList('ward');
    expect(typesOf(await feed(service, first.cursor))).toEqual(['new']);
  });

  test('leaves snapshots that are searched by the present mapping', async () => {
    const first = await synced([PATIENTS.contained]);
    const usual = '[urn:test:vnr, urn:oid:1.2.246.537.6.55.2004]';
    const service = await restartWith(first, `identifierSystems: { vnr: ${usual} }`);
    const { body, headers } = await service.search(
      `patient.identifier=${PATIENTS.contained}&code=urn:test:vnr|`,
      { 'Cache-Control': 'max-age=900' },
    );
    expect([matchesOf(body).length, headers['cache-status']]).toEqual([
      1,
      expect.stringContaining('hit'),
    ]);
  });
});
