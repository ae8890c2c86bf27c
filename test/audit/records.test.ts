import { beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { exportText } from '../../src/audit/reading/export.js';
import { RecordsRepository } from '../../src/audit/reading/records.repository.js';
import { finnishClock } from '../../src/finland/time.js';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import {
  asClient,
  matchesOf,
  ORGANIZATION,
  PATIENTS,
  SECOND_ORGANIZATION,
  startAdapter,
} from '../support/adapter.js';
import { describeOnBothDatabases } from '../support/databases.js';
import { recordsOf } from '../support/records.js';
import { dumpOf, expectNoSecrets } from '../support/secrets.js';

describeOnBothDatabases('the audit log', (newDatabase) => {
  let adapter;
  let url;
  let next = 0;
  const newPatient = () => generatedIdentityCode(next++);
  const recordsFor = async ({ headers }) =>
    (await recordsOf(adapter.storage)).filter(
      ({ requestId }) => requestId === headers['x-request-id'],
    );
  const events = async (body, headers) =>
    matchesOf((await adapter.post('/v1/audit/search', body, headers)).body);

  beforeAll(async () => {
    url = await newDatabase();
    adapter = await startAdapter({ settings: { storage: { url } } });
  });

  describe('records', () => {
    test('who asked, why, for whom, what was shown and where it came from, for a hit too', async () => {
      const miss = await adapter.summary(PATIENTS.everyday);
      const hit = await adapter.summary(PATIENTS.everyday);
      const use = {
        action: 'summary',
        client: 'ehr',
        context: {
          userId: '999900',
          userName: 'Testi Hoitaja',
          organizationId: ORGANIZATION.id,
          reason: '1',
        },
        patient: PATIENTS.everyday,
        prescriptions: miss.body.prescriptions.map(({ id }) => id),
        kantaRequestIds: [adapter.sandbox.calls.at(-1).requestId, expect.any(String)],
        outcome: 'success',
        address: '127.0.0.1',
      };
      expect(await recordsFor(miss)).toMatchObject([{ ...use, source: 'kanta' }]);
      expect(await recordsFor(hit)).toMatchObject([{ ...use, source: 'cache' }]);
    });

    test('only the prescriptions of the page that was shown', async () => {
      const page = await adapter.search(`patient.identifier=${PATIENTS.everyday}&_count=1`);
      expect(await recordsFor(page)).toMatchObject([
        { prescriptions: [matchesOf(page.body)[0].id] },
      ]);
    });

    test('each patient apart, naming no other, also one who has no prescriptions', async () => {
      const records = await recordsFor(
        await adapter.summary([PATIENTS.everyday, PATIENTS.noPrescriptions]),
      );
      expect(records.map(({ patient, prescriptions }) => [patient, prescriptions.length])).toEqual([
        [PATIENTS.everyday, 4],
        [PATIENTS.noPrescriptions, 0],
      ]);
      expect(JSON.stringify(records[1])).not.toContain(PATIENTS.everyday);
    });

    test('the patient of a prescription that was read by its id', async () => {
      const [{ id }] = (await adapter.summary(PATIENTS.minor)).body.prescriptions;
      expect(await recordsFor(await adapter.get(`/fhir/MedicationRequest/${id}`))).toMatchObject([
        { action: 'read', patient: PATIENTS.minor, prescriptions: [id] },
      ]);
    });

    test.each([
      ['unauthenticated', PATIENTS.everyday, asClient('nobody'), {}],
      [
        'forbidden',
        PATIENTS.everyday,
        { 'X-Kanta-Organization': SECOND_ORGANIZATION.id },
        {
          client: 'ehr',
          patient: PATIENTS.everyday,
          context: { userId: '999900', statedOrganization: SECOND_ORGANIZATION.id },
        },
      ],
      ['bad-request', '010594-9033', {}, { client: 'ehr', context: { userId: '999900' } }],
      [
        'kanta-rejected',
        PATIENTS.rejected,
        {},
        { patient: PATIENTS.rejected, context: { userId: '999900' } },
      ],
      [
        'kanta-failed',
        PATIENTS.failing,
        {},
        { patient: PATIENTS.failing, kantaRequestIds: expect.any(Array) },
      ],
    ])('a refusal: %s', async (outcome, patient, headers, known) => {
      expect(await recordsFor(await adapter.summary(patient, headers))).toMatchObject([
        { outcome, source: 'none', ...known },
      ]);
    });

    test('a reading of the log itself', async () => {
      const reading = await adapter.post('/v1/audit/search', { patient: PATIENTS.minor });
      expect(await recordsFor(reading)).toMatchObject([
        { action: 'audit-read', patient: PATIENTS.minor, client: 'ehr' },
      ]);
    });
  });

  describe('is searched', () => {
    test('by patient, page by page, and the links work only for the same client', async () => {
      const patient = newPatient();
      for (let count = 0; count < 5; count += 1) await adapter.summary(patient);
      const ids = [];
      let { body } = await adapter.post('/v1/audit/search', { patient, count: 2 });
      for (;;) {
        ids.push(...matchesOf(body).map(({ id }) => id));
        const link = body.link.find(({ relation }) => relation === 'next');
        if (!link) break;
        expect((await adapter.get(link.url, asClient('other'))).status).toBe(400);
        ({ body } = await adapter.get(link.url));
      }
      expect([ids.length, new Set(ids).size]).toEqual([5, 5]);
    });

    test('with a fullUrl for each record that is its own, and the same from any replica', async () => {
      const patients = [newPatient(), newPatient()];
      const user = '999978-user';
      // One request, so the two records differ in neither time nor request id.
      await adapter.summary(patients, { 'X-Kanta-User-Id': user });
      const urlsFrom = async ({ post }, search) =>
        (await post('/v1/audit/search', search)).body.entry.map(({ fullUrl }) => fullUrl);
      const urls = await urlsFrom(adapter, { user });
      const uuid = /^urn:uuid:[\da-f]{8}-[\da-f]{4}-8[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
      expect([...new Set(urls)]).toEqual(Array(2).fill(expect.stringMatching(uuid)));
      const replica = await startAdapter({ settings: { storage: { url } } });
      expect(await urlsFrom(replica, { user, patient: patients[1] })).toEqual([urls[1]]);
      await replica.close();
    });

    test('by user, and the reading says whose records were read', async () => {
      const patients = [newPatient(), newPatient()];
      const looker = { 'X-Kanta-User-Id': '999977-user' };
      for (const patient of patients) await adapter.summary(patient, looker);
      await adapter.summary(patients[0]);
      const reading = await adapter.post('/v1/audit/search', { user: ' 999977-user' });
      expect(matchesOf(reading.body).map(({ entity }) => entity[0].what.identifier.value)).toEqual(
        patients,
      );
      expect(await recordsFor(reading)).toMatchObject([{ query: { user: '999977-user' } }]);
      expect(await events({ user: '999977-user', patient: patients[0] })).toHaveLength(1);
      expect(await events({ user: '999977-user' }, asClient('other'))).toEqual([]);
      expect((await adapter.post('/v1/audit/search', { user: ' ' })).status).toBe(400);
      expect(await dumpOf(url)).not.toContain('999977-user');
    });

    test('by period, in Finnish days', async () => {
      const patient = newPatient();
      await adapter.summary(patient);
      const [{ recorded }] = await events({ patient });
      const day = (offset) => finnishClock(Date.parse(recorded) + offset * 86_400_000).slice(0, 10);
      expect((await events({ patient, from: day(0), to: day(0) }))[0].recorded).toBe(recorded);
      expect(
        (await events({ from: recorded, to: recorded })).map((event) => event.recorded),
      ).toContain(recorded);
      expect([await events({ patient, from: day(2) }), await events({ to: day(-2) })]).toEqual([
        [],
        [],
      ]);
      expect((await adapter.post('/v1/audit/search', { from: day(2), to: day(0) })).status).toBe(
        400,
      );
    });

    test("only within the client's own organisations", async () => {
      const patient = newPatient();
      await adapter.summary(patient);
      expect(await events({ patient }, asClient('other'))).toEqual([]);
    });
  });

  describe('is exported', () => {
    test('as BALP AuditEvents', async () => {
      const patient = newPatient();
      const { prescriptions } = (await adapter.summary(patient)).body;
      const event = JSON.parse((await adapter.post('/v1/audit/export', { patient })).text);
      expect(event.meta.profile).toEqual([
        'https://profiles.ihe.net/ITI/BALP/StructureDefinition/IHE.BasicAudit.PatientQuery',
      ]);
      expect(event.agent.map(({ type }) => type.coding[0].code)).toEqual([
        '110153',
        '110152',
        'IRCP',
        'PROV',
      ]);
      expect(event.purposeOfEvent[0].coding).toMatchObject([{ code: '1', display: 'Hoito' }]);
      expect(event.entity[0].what.identifier.value).toBe(patient);
      expect(event.entity.slice(3).map(({ what }) => what.reference)).toEqual(
        prescriptions.map(({ id }) => `MedicationRequest/${id}`),
      );
    });

    test('as CSV for Finnish Excel, in which a formula stays text', async () => {
      const patient = newPatient();
      for (const name of ['=1+1', 'Åsa; "Määttä"'])
        await adapter.summary(patient, { 'X-Kanta-User-Name': encodeURIComponent(name) });
      let text = '';
      for await (const piece of exportText(
        new RecordsRepository(adapter.storage).all(
          { patient },
          await new RecordsRepository(adapter.storage).rangeOf({}),
        ),
        'csv',
        () => undefined,
      ))
        text += piece;
      expect(text).toMatch(/^\ufeffRecord;.*\r\n/);
      expect(
        parse(text, { bom: true, delimiter: ';', columns: true }).map((row) => row['User name']),
      ).toEqual(["'=1+1", 'Åsa; "Määttä"']);
    });
  });

  test('holds nothing readable', () =>
    expectNoSecrets(
      adapter,
      adapter.logs,
      [0, 1, 2].map((index) => generatedIdentityCode(index)),
    ));
});
