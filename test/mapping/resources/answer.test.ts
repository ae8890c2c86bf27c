import { describe, expect, test } from '@jest/globals';
import { Decimal, parseJson } from '../../../src/fhir/json.js';
import { NotABundleError } from '../../../src/mapping/mapper.js';
import {
  coding,
  documentOid,
  extension,
  OTHER_PATIENT,
  packages,
  PATIENT,
  quantityType,
  rawAnswer,
  rawDose,
  rawPrescription,
  separated,
} from '../../support/prescriptions.js';
import { baseR4Errors } from '../../support/second-opinions.js';
import { issuesOf, mapAll, mapBundle, mapOne, mapper, served } from '../support.js';

const outcome = (issue) => ({ resourceType: 'OperationOutcome', issue: [issue] });
const paths = ({ issues }) => issues.map(({ path }) => path);

test('a clean prescription gains only its id and profile', () => {
  const raw = rawPrescription();
  const answer = mapAll([raw]);
  const profile = ['http://resepti.kanta.fi/StructureDefinition/MetaDataMedicationRequest'];
  expect(answer).toEqual({
    prescriptions: [
      {
        id: documentOid(1),
        setId: documentOid(1),
        patient: PATIENT,
        resource: { ...raw, id: documentOid(1), meta: { ...raw.meta, profile } },
        // Sync has stored digests made this way. If it must change, so must the fingerprints' format.
        digest: 'p2vjft.1oabbj5',
        issues: [],
      },
    ],
    issues: [],
    isComplete: true,
    needsSingleQueries: false,
    hasStranger: false,
    repairs: [],
    unknowns: [],
  });
  expect(baseR4Errors(JSON.parse(served(answer)))).toEqual([]);
});

test('a dose of 0.50 is served as 0.50', () => {
  const doseAndRate = [{ doseQuantity: { value: new Decimal('0.50') } }];
  const answer = mapAll([rawPrescription({ dosageInstruction: [rawDose({ doseAndRate })] })]);
  expect(served(answer)).toContain('"value":0.50}');
});

test('slips of shape are repaired and counted, without a warning', () => {
  const statusReason = { coding: coding('5.40105.2006', 1) };
  const answer = mapAll([rawPrescription({ status: 1, version: '1', statusReason })]);
  expect(answer.prescriptions).toEqual([{ ...mapOne(), digest: expect.any(String) }]);
  expect(answer.repairs.map(({ kind }) => kind).join()).toBe('number,text,list,text,status');
  expect(answer.repairs[0]).toMatchObject({
    prescription: documentOid(1),
    path: 'MedicationRequest.extension[0].valuePositiveInt',
  });
});

describe('status', () => {
  test.each([undefined, null, '', 'voimassa', 'ACTIVE', 4, { code: '1' }, true])(
    '%j is served as unknown, with one warning',
    (status) => {
      const prescription = mapOne({ status });
      expect(prescription.resource.status).toBe('unknown');
      expect(paths(prescription)).toEqual(['MedicationRequest.status']);
    },
  );

  test("one of FHIR's outside the profile is kept, with one warning", () => {
    const prescription = mapOne({ status: 'on-hold' });
    expect(prescription.resource.status).toBe('on-hold');
    expect(paths(prescription)).toEqual(['MedicationRequest.status']);
  });
});

describe('the unknown', () => {
  test('extensions and codes pass through without a warning, and are counted', () => {
    const news = extension('nextVersion', { valueString: 'uusi' });
    const route = { coding: [coding('6.1403.202001', '9999')] };
    const answer = mapAll([
      rawPrescription({ more: [news], dosageInstruction: [rawDose({ route })] }),
    ]);
    expect(answer.prescriptions[0].resource.extension).toContainEqual(news);
    expect(answer.prescriptions[0].resource.dosageInstruction[0].route).toEqual(route);
    expect(issuesOf(answer)).toEqual([]);
    expect(answer.unknowns).toEqual([
      { kind: 'extension', name: news.url },
      { kind: 'code', name: 'urn:oid:1.2.246.537.6.1403.202001|9999' },
    ]);
  });

  test('what is counted names no diagnosis, medicine or person', () => {
    const { unknowns } = mapAll([
      rawPrescription({
        reasonCode: [{ coding: [coding('6.1.1999', 'F32.1')] }],
        more: [extension(PATIENT, { valueBoolean: true })],
      }),
    ]);
    expect(unknowns).toHaveLength(2);
    expect(JSON.stringify(unknowns)).not.toMatch(/F32|C09AA02|900P/);
  });

  test('a modifier extension warns wherever it is', () => {
    const modifierExtension = [extension('negated', { valueBoolean: true })];
    const raw = rawPrescription({
      modifierExtension,
      dosageInstruction: [rawDose({ modifierExtension })],
    });
    raw.contained[0].modifierExtension = modifierExtension;
    expect(paths(mapAll([raw]).prescriptions[0]).sort()).toEqual([
      'MedicationRequest.contained[0].modifierExtension',
      'MedicationRequest.dosageInstruction[0].modifierExtension',
      'MedicationRequest.modifierExtension',
    ]);
  });
});

test('with nothing to dispense, the quantity is removed with a warning', () => {
  const dispensed = extension('previousDispense', { valueString: '30 fol' });
  const prescription = mapOne({
    quantity: [
      quantityType('9'),
      packages(),
      extension('totalAmount', { valueQuantity: { value: 5 } }),
      { url: 'http://resepti.kanta.fi/fhir/StructureDefinition/extension/validityTime' },
      extension('drugPrescribedQuantityText', { valueString: '3 x 100' }),
      dispensed,
    ],
  });
  expect(prescription.resource.dispenseRequest.extension).toEqual([quantityType('9'), dispensed]);
  expect(paths(prescription)).toEqual(['MedicationRequest.dispenseRequest.extension']);
  expect(mapOne({ quantity: [quantityType('9')] }).issues).toEqual([]);
});

test('an order not to give the medicine warns', () => {
  expect(paths(mapOne({ doNotPerform: true }))).toEqual(['MedicationRequest.doNotPerform']);
});

test('a breach of the profile is served, with a warning that names prescription and path', () => {
  const answer = mapAll([rawPrescription({ intent: 'plan' })]);
  expect(answer.isComplete).toBe(true);
  expect(answer.prescriptions[0].issues).toMatchObject([
    { severity: 'warning', prescription: documentOid(1), path: 'MedicationRequest.intent' },
  ]);
});

describe('ids', () => {
  test('two prescriptions with one id are both served, with a warning', () => {
    const answer = mapAll([rawPrescription(), rawPrescription({ medicine: 'TESTIOLOL' })]);
    expect(answer.prescriptions.map(({ issues }) => issues[0].code)).toEqual([
      'duplicate',
      'duplicate',
    ]);
    expect(answer.isComplete).toBe(true);
  });

  test('without a document id, the id follows the content', () => {
    const idOf = (medicine) => mapOne({ identifier: undefined, medicine }).id;
    expect(idOf('A')).toMatch(/^content-[a-z]{24}$/);
    expect(idOf('A')).toBe(idOf('A'));
    expect(idOf('A')).not.toBe(idOf('B'));
  });

  test("the document system's other spelling is read, and found by the usual one", () => {
    const value = `urn:oid:${documentOid(7)}`;
    const prescription = mapOne({
      identifier: [{ system: 'http://resepti.kanta.fi/fhir/id', value }],
    });
    expect(prescription.id).toBe(documentOid(7));
    expect(mapper.factsOf(prescription).identifiers).toContainEqual({
      system: 'http://resepti.kanta.fi/fhir/id/id',
      code: value,
    });
  });
});

describe('completeness', () => {
  test('no prescriptions is total 0 without an entry key', () => {
    const answer = mapAll([]);
    expect(answer.isComplete).toBe(true);
    expect(served(answer)).toBe('{"resourceType":"Bundle","type":"searchset","total":0}');
  });

  test.each([
    ['null', null],
    ['an empty object', {}],
    ['an OperationOutcome', outcome({ severity: 'error', code: 'exception' })],
    ['another type of Bundle', rawAnswer([], { type: 'batch-response' })],
    ['an entry that is text', rawAnswer([], { entry: 'none' })],
    ['no entries and no total', rawAnswer([], { total: undefined })],
    ['no entries and an unreadable total', rawAnswer([], { total: 'none', entry: [] })],
  ])('%s is refused, never an empty list', (_, body) => {
    expect(() => mapBundle(body)).toThrow(NotABundleError);
  });

  test.each([
    ['text', 'x'],
    ['no resource', {}],
    ['no resource type', { resource: { status: 'active' } }],
    ['a misspelt resource type', { resource: { resourceType: 'MedicationRequests' } }],
    ['an empty prescription', { resource: { resourceType: 'MedicationRequest' } }],
    ['a match of another kind', { resource: { resourceType: 'List' }, search: { mode: 'match' } }],
  ])('an entry with %s is withheld, and the rest served', (_, entry) => {
    const answer = mapBundle(
      rawAnswer([], { total: 2, entry: [entry, { resource: rawPrescription() }] }),
    );
    expect(answer.prescriptions).toHaveLength(1);
    expect(answer).toMatchObject({ isComplete: false, issues: [{ code: 'incomplete' }] });
  });

  test.each([
    ['fewer prescriptions than the total', { total: 2 }],
    ['a total in text that is not reached', { total: '2' }],
    ['an unreadable total', { total: -1 }],
    ['a next page that did not come', { link: [{ relation: 'next', url: 'page/2' }] }],
  ])('%s makes the answer incomplete', (_, elements) => {
    const answer = mapBundle(rawAnswer(separated(rawPrescription()), elements));
    expect(answer.prescriptions).toHaveLength(1);
    expect(answer).toMatchObject({ isComplete: false, issues: [{ code: 'incomplete' }] });
  });

  test('a prescription repeated on the next page does not make up for a missing one', () => {
    const page = () => rawAnswer([rawPrescription()], { total: 2 });
    expect(mapper.mapAnswer([page(), page()]).isComplete).toBe(false);
  });

  test('an included prescription does not make up for a missing match', () => {
    const bundle = rawAnswer([rawPrescription(), rawPrescription({ number: 2 })]);
    bundle.entry[1].search = { mode: 'include' };
    expect(mapBundle(bundle).isComplete).toBe(false);
  });

  test("an entry's modifier extension stays with its prescription", () => {
    const bundle = rawAnswer([rawPrescription()]);
    bundle.entry[0].modifierExtension = [extension('x', { valueBoolean: true })];
    const [prescription] = mapBundle(bundle).prescriptions;
    expect(prescription.resource.modifierExtension).toEqual(bundle.entry[0].modifierExtension);
    expect(paths(prescription)).toEqual(['MedicationRequest.modifierExtension']);
  });

  test('pages are counted together', () => {
    const page = (number) => rawAnswer([rawPrescription({ number })], { total: 2 });
    expect(mapper.mapAnswer([page(1), page(2)]).isComplete).toBe(true);
  });

  test("Kanta's outcome entry is a warning, uncounted and without identity codes", () => {
    const details = { coding: [coding('5.40112.2006', '1X')], text: `Kielto: ${PATIENT}` };
    const answer = mapAll([
      rawPrescription(),
      outcome({ severity: 'information', code: 'suppressed', details }),
    ]);
    expect(answer.isComplete).toBe(true);
    expect(answer.issues).toEqual([
      {
        severity: 'warning',
        code: 'suppressed',
        message: 'Kanta reports: Kielto: [identity code]',
        codings: details.coding,
      },
    ]);
    const bundle = JSON.parse(served(answer));
    expect(bundle.total).toBe(1);
    expect(bundle.entry.map(({ search }) => search.mode)).toEqual(['match', 'outcome']);
    expect(baseR4Errors(bundle)).toEqual([]);
  });

  test.each([
    { severity: 'error', code: 'exception' },
    { severity: 'fatal', code: 'timeout' },
    { severity: 'warning', code: 'incomplete' },
    'unreadable',
  ])('the outcome %j makes even a total of 0 incomplete', (issue) => {
    expect(mapAll([outcome(issue)]).isComplete).toBe(false);
  });
});

test('mapping a served Bundle changes nothing, warnings included', () => {
  const first = mapAll([
    ...separated(rawPrescription({ status: 'kesken', intent: 'plan' })),
    rawPrescription({ quantity: [quantityType('9'), packages()] }),
    rawPrescription({ identifier: undefined, requester: { reference: '#gone' } }),
    rawPrescription({ number: 4, subject: undefined }),
    rawPrescription({ number: 5, patient: OTHER_PATIENT }),
    outcome({ severity: 'warning', code: 'processing', diagnostics: 'Huom.' }),
  ]);
  const second = mapBundle(parseJson(served(first)));
  expect(served(second)).toBe(served(first));
  expect(second).toMatchObject({ isComplete: false, repairs: [] });
});

test('facts are the plain data that filters need', () => {
  expect(mapper.factsOf(mapOne({ version: 2, set: 9 }))).toEqual({
    status: 'active',
    intent: 'order',
    hasDiscontinuation: false,
    authoredOn: '2026-01-10T09:00:00+02:00',
    messageType: '1',
    prescriberId: '999992',
    prescribingUnitId: '1.2.246.10.99999999.10.1',
    identifiers: [
      { system: 'http://resepti.kanta.fi/fhir/id/id', code: `urn:oid:${documentOid(1)}` },
      { system: 'http://resepti.kanta.fi/fhir/id/setId', code: `urn:oid:${documentOid(9)}` },
    ],
    medicineCodes: [coding('6.32.2007', 'C09AA02'), coding('6.55.2004', '999001')],
  });
});
