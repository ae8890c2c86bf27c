import { describe, expect, test } from '@jest/globals';
import { parseJson, stringifyJson } from '../../../src/fhir/json.js';
import { isError } from '../../../src/fhir/outcome.js';
import { loadValidator } from '../../../src/fhir/validation/index.js';
import { createMapper } from '../../../src/mapping/mapper.js';
import { groupMedicines } from '../../../src/mapping/medicines/medicines.js';
import { temporaryFolder } from '../../support/folders.js';
import {
  listAnswer,
  listedDispensation,
  listedPrescription,
  listedStop,
  medicineOf,
  wholeMedicine,
} from '../../support/medication-list.js';
import {
  coding,
  documentOid,
  OTHER_PATIENT,
  PATIENT,
  rawAnswer,
  rawPrescription,
  X,
} from '../../support/prescriptions.js';
import { mapBundle, mapper } from '../support.js';
import { mapList, NOW, rowsOf, servedList, warningsIn } from './support.js';

const rowOf = (...documents) => rowsOf(mapList(medicineOf(...documents)))[0];
const without = (resources, type) => resources.filter(({ resourceType }) => resourceType !== type);

describe('a medicine', () => {
  test("has its prescription in the search's summary, read from the list's own elements", () => {
    const answer = mapList(wholeMedicine());
    const [row, another] = rowsOf(answer, 'en');
    expect([answer.isComplete, warningsIn(answer), another]).toEqual([true, [], undefined]);
    const discontinuation = {
      date: '2026-03-01T09:00:00+02:00',
      reason: { display: 'Adverse effect of the medicine' },
      text: 'Huimaus',
    };
    expect(row).toMatchObject({
      medicineId: { id: `${documentOid(1)}.0`, part: 2100000001 },
      medicine: {
        name: 'TESTILOL',
        strength: '5 mg',
        form: 'tabletti',
        vnr: '999001',
        atc: { code: 'C07AB07' },
        narcotic: false,
      },
      state: 'discontinued',
      discontinuation,
      prescriptions: [
        {
          id: documentOid(1),
          permanent: true,
          doseDispensing: true,
          renewalForbidden: true,
          dosage: { sic: true, textOnly: false },
          quantity: { mode: 'packages', packageCount: 3, packageFactor: 1, packageSize: '100 fol' },
          dispensing: { status: { code: '2' }, cancellationType: { code: '1' } },
          lock: { status: { code: '1' } },
          reservation: { status: { code: '4' } },
          renewal: { code: '4' },
          discontinuation,
          notices: [
            { type: { display: 'Renewal request' }, text: 'Viesti 7' },
            { type: { display: 'Dose dispensing' } },
          ],
        },
      ],
      dispensations: [
        {
          id: documentOid('1.5'),
          prescriptionId: documentOid(1),
          handedOverAt: '2026-01-16T12:00:00+02:00',
          quantity: { value: 100, unit: 'fol' },
          dosageText: '1 tabletti aamuisin.',
          purpose: 'Verenpaineeseen.',
          pharmacy: { name: 'Testiapteekki' },
        },
      ],
    });
  });

  test('is the same in any order of entries, spelling of URLs, or split into pages', () => {
    const rows = (pages) =>
      rowsOf(mapper.mapAnswer(pages.map((page) => parseJson(stringifyJson(page))))).map((row) => ({
        ...row,
        provenances: row.provenances.length,
      }));
    const entries = wholeMedicine();
    const expected = rows([listAnswer(entries)]);
    expect(rows([listAnswer(entries.toReversed())])).toEqual(expected);
    expect(
      rows([
        JSON.parse(
          JSON.stringify(listAnswer(entries))
            .replaceAll('kanta.fi/fhir/Structure', 'kanta.fi/Structure')
            .replaceAll('gen.kanta.fi/', 'gen.kanta.fi/fhir/'),
        ),
      ]),
    ).toEqual(expected);
    expect(
      rows(
        [entries.slice(0, 2), entries.slice(2)].map((page) => ({ ...listAnswer(page), total: 7 })),
      ),
    ).toEqual(expected);
  });

  test('is served as valid FHIR whose references resolve, after the repair of its shape', () => {
    const entries = wholeMedicine();
    entries[1].note = entries[1].note[0];
    entries.at(-1).entry[0].item.reference = `MedicationRequest/${entries[0].id}`;
    const answer = mapList(entries);
    const bundle = parseJson(servedList(answer));
    expect(answer.repairs.map(({ path }) => path)).toEqual(['MedicationDispense.note']);
    expect(loadValidator(['profiles']).validate(bundle).filter(isError)).toEqual([]);
    expect(bundle.entry.at(-1).resource.entry.map(({ item }) => item.reference)).toEqual(
      bundle.entry.slice(0, 3).map(({ fullUrl }) => fullUrl),
    );
  });

  test('has no quantity with type 9, and no guessed one from a part that has not been seen', () => {
    const days = { valueQuantity: { value: 7, unit: 'd' } };
    const nothing = mapList(medicineOf(listedPrescription({ amount: { type: '9' } })));
    expect([
      rowsOf(nothing)[0].prescriptions[0].quantity,
      servedList(nothing).includes('"package"'),
    ]).toEqual([{ mode: 'none' }, false]);
    const course = (parts) =>
      rowOf(
        listedPrescription({
          amount: { type: '3', parts },
          courseOfTherapyType: undefined,
          authoredOn: '2026-05-30',
        }),
      );
    expect(course({ validityTime: days })).toMatchObject({
      state: 'in-use',
      prescriptions: [{ quantity: { duration: { value: 7 } } }],
    });
    expect(course({ other: days })).toMatchObject({
      reason: 'course-may-be-over',
      prescriptions: [{ quantity: { duration: null }, unmapped: [{ value: days }] }],
    });
  });

  test("follows the operator's names for extensions and parts", () => {
    const mappingsDir = temporaryFolder({
      'response.yaml':
        'extensions: { stopDate: endedOn }\nparts: { sic: sicFlag }\nstopStatuses: { active: in-force }',
    });
    const own = createMapper({ mappingsDir });
    const text = JSON.stringify(listAnswer(wholeMedicine()))
      .replace('stopDate', 'endedOn')
      .replace('sicLabel', 'sicFlag');
    const [row] = own.summarizeList(own.mapAnswer([parseJson(text)]).medicationList, 'fi', {
      now: NOW,
      isComplete: true,
    });
    expect([row.state, row.prescriptions[0].dosage.sic]).toEqual(['discontinued', true]);
    expect([mapper.assumedListFields, own.assumedListFields]).toEqual([
      ['substitutionAllowed', 'state', 'permanent'],
      ['substitutionAllowed', 'permanent'],
    ]);
  });
});

describe('a stop', () => {
  const FUTURE = '2026-12-01';
  const type = (code) => ({ coding: [coding('5.40105.2006', code)] });
  const modifierExtension = [{ url: `${X}novel`, valueBoolean: true }];

  test.each([
    ['that is active', {}, 'stop-date-reached'],
    ['that is completed', { status: 'completed' }, 'stop-date-reached'],
    ['without its profile', { meta: undefined }, 'stop-date-reached'],
    ['that is still to come', { date: FUTURE }, 'valid-prescription'],
    [
      'that is completed but still to come',
      { status: 'completed', date: FUTURE },
      'conflicting-facts',
    ],
    ['that is cancelled', { status: 'cancelled' }, 'unknown-validity'],
    ['with a date in another format', { date: '03/01/2026 09:00:00' }, 'unreadable-date'],
    ["with a prescription's message type", { statusReason: type('1') }, 'unknown-message-type'],
    [
      "with a prescription's profile and message type",
      { statusReason: type('1'), meta: listedPrescription().meta },
      'unknown-message-type',
    ],
    ['with a modifier', { modifierExtension }, 'unknown-modifier'],
    ['from before the prescription', { date: '2025-12-01' }, 'prescribed-after-stop'],
  ])('%s is no prescription, and gives its reason', (_name, stop, reason) => {
    const row = rowOf(listedPrescription(), listedStop(stop));
    expect([row.reason, row.prescriptions.length, row.stops.length]).toEqual([reason, 1, 1]);
  });

  test("of a day comes after that day's earlier prescriptions, if it was made then", () => {
    const reasonOf = (authoredOn) =>
      rowOf(listedPrescription({ authoredOn }), listedStop({ date: '2026-01-15' })).reason;
    expect(['2026-01-15T09:00:00+02:00', '2026-01-15T11:00:00+02:00'].map(reasonOf)).toEqual([
      'stop-date-reached',
      'prescribed-after-stop',
    ]);
  });

  test('is not shown on a prescription that was written after it', () => {
    expect(
      rowOf(listedPrescription(), listedStop({ date: '2025-12-01' })).prescriptions[0]
        .discontinuation,
    ).toBeNull();
  });

  test('that is missing from a discontinued medicine does not bring it into use', () => {
    const { medicationList } = mapList(medicineOf(listedPrescription()));
    const [row] = mapper.summarizeList(medicationList, 'fi', {
      now: NOW,
      isComplete: true,
      areDiscontinued: true,
    });
    expect([row.state, row.reason]).toEqual(['unknown', 'conflicting-facts']);
  });

  test.each([[{ status: 'on-hold' }], [{ date: '2025-12-01' }]])(
    "with %j leaves the state unknown to the search's functions",
    (stop) => {
      const summaries = mapList(
        medicineOf(listedPrescription(), listedStop(stop)),
      ).prescriptions.map((each) => mapper.summarize(each, 'fi'));
      expect(groupMedicines(summaries, { now: NOW, isComplete: true })[0].state).toBe('unknown');
    },
  );

  test('alone is never a medicine in use', () => {
    expect(rowOf(listedStop())).toMatchObject({
      state: 'discontinued',
      medicine: { name: 'TESTILOL' },
      prescriptions: [],
    });
    expect(rowOf(listedStop({ date: FUTURE }))).toMatchObject({
      state: 'unknown',
      reason: 'no-prescription',
    });
  });

  test('counts in its latest version only', () => {
    const row = rowOf(
      listedPrescription(),
      listedStop(),
      listedStop({ number: '1.10', set: '1.9', version: 2, date: FUTURE }),
    );
    expect([row.state, row.discontinuation.date]).toEqual(['in-use', FUTURE]);
  });

  test("reaches a program that knows only the search's functions", () => {
    const { prescriptions, isComplete } = mapList(wholeMedicine());
    const summaries = prescriptions.map((each) => mapper.summarize(each, 'fi'));
    expect(groupMedicines(summaries, { now: NOW, isComplete })).toMatchObject([
      { medicine: { name: 'TESTILOL' }, state: 'discontinued', prescriptions: { length: 1 } },
    ]);
  });

  test("is never a prescription of the search's, whose answer is then incomplete", () => {
    const bundle = (stop) =>
      parseJson(stringifyJson(rawAnswer([rawPrescription(), listedStop(stop)])));
    for (const [kind, stop] of [
      ['search'],
      [],
      ['search', { meta: undefined }],
      [undefined, { meta: undefined }],
    ]) {
      const { prescriptions, isComplete } = mapper.mapAnswer([bundle(stop)], { kind });
      expect([prescriptions.map(({ id }) => id), isComplete]).toEqual([[documentOid(1)], false]);
    }
  });
});

describe('an answer is incomplete, and every state unknown, with', () => {
  const edited = (edit) => {
    const entries = wholeMedicine();
    return edit(entries) ?? entries;
  };
  test.each([
    [
      'a List that names a missing stop',
      (all) => all.filter((_, index) => index !== 2 && index !== 5),
      'missing',
    ],
    ['a document in no List', (all) => void all.at(-1).entry.pop(), 'in no List'],
    ['no List', (all) => without(all, 'List'), 'in no List'],
    [
      'a stop that names another medicine than its List',
      (all) => void (all[2] = listedStop({ medicine: 7, number: '1.9' })),
      'same medicine',
    ],
    [
      'a Provenance of a missing document',
      (all) => void (all[3].target[0].reference = 'urn:oid:1.2.3'),
      'cannot be told',
    ],
    [
      'an entry of an unknown kind',
      (all) => [...all, { resourceType: 'MedicationStatement', id: '1' }],
      'beyond repair',
    ],
    [
      'a request that does not say what it is',
      (all) => void Object.assign(all[0], { meta: undefined, statusReason: undefined }),
      'beyond repair',
    ],
  ])('%s', (_name, edit, cause) => {
    const answer = mapList([...edited(edit), ...medicineOf(listedPrescription({ medicine: 2 }))]);
    expect([answer.isComplete, answer.issues.map(({ message }) => message).join()]).toEqual([
      false,
      expect.stringContaining(cause),
    ]);
    expect(new Set(rowsOf(answer).map(({ reason }) => reason))).toEqual(
      new Set(['incomplete-answer']),
    );
  });

  test('fewer entries than its total', () => {
    expect(mapBundle({ ...listAnswer(wholeMedicine()), total: 8 }).isComplete).toBe(false);
  });
});

test.each([
  [{ status: 'retired' }],
  [{ mode: 'changes' }],
  [{ entry: [{ deleted: true, item: { reference: `urn:oid:${documentOid(1)}` } }] }],
])("a List with %j makes its medicine's state unknown", (elements) => {
  const entries = medicineOf(listedPrescription());
  Object.assign(entries.at(-1), elements);
  expect(rowsOf(mapList(entries))[0].reason).toBe('unknown-modifier');
});

describe('a whole medicine is withheld, with its dispensations, Provenances and List, when', () => {
  const nameless = (document) => ({
    ...document,
    subject: undefined,
    contained: document.contained.filter(({ id }) => id !== '3'),
  });
  const other = { medicine: 2, patient: OTHER_PATIENT };
  const dispensation = (elements) => listedDispensation({ medicine: 2, ...elements });
  test.each([
    ["it is someone else's", () => wholeMedicine(other)],
    [
      "its stop is someone else's",
      () => medicineOf(listedPrescription({ medicine: 2 }), dispensation(), listedStop(other)),
    ],
    [
      'its dispensation names someone else',
      () =>
        medicineOf(
          listedPrescription({ medicine: 2 }),
          dispensation({ subject: { identifier: { value: OTHER_PATIENT } } }),
        ),
    ],
    [
      "its dispensation is of someone else's prescription",
      () => [
        ...medicineOf(listedPrescription({ medicine: 2 }), dispensation({ of: 3 })),
        ...wholeMedicine({ ...other, medicine: 3 }),
      ],
    ],
    [
      'its prescription names nobody',
      () => medicineOf(nameless(listedPrescription({ medicine: 2 })), dispensation()),
    ],
    [
      'its dispensation names someone who cannot be identified',
      () =>
        medicineOf(
          listedPrescription({ medicine: 2 }),
          dispensation({ subject: { display: 'Toinen Henkilö' } }),
        ),
    ],
    [
      "it holds an unreadable request of someone else's",
      () =>
        medicineOf(
          listedPrescription({ medicine: 2 }),
          listedPrescription({ ...other, number: 8, meta: undefined, statusReason: undefined }),
          dispensation({ of: 8 }),
        ),
    ],
    ['it has only a dispensation', () => medicineOf(dispensation())],
  ])('%s', (_name, entries) => {
    const answer = mapList([...entries(), ...wholeMedicine()]);
    const own = mapList(wholeMedicine());
    expect([answer.isComplete, answer.medicationList]).toEqual([false, own.medicationList]);
    expect(answer.medicationList.every(({ patient }) => patient === PATIENT)).toBe(true);
  });

  test('nobody was asked for, and it names two patients', () => {
    const entries = [
      ...medicineOf(listedPrescription({ medicine: 2 }), listedStop(other)),
      ...wholeMedicine({ ...other, medicine: 3 }),
    ];
    const answer = mapList(entries, []);
    expect([answer.isComplete, rowsOf(answer).map(({ patient }) => patient.identityCode)]).toEqual([
      false,
      [OTHER_PATIENT],
    ]);
  });
});

test('the identity code of whoever fetched a medicine does not withhold it', () => {
  const note = [{ text: `Noutaja ${OTHER_PATIENT}` }];
  expect(mapList(medicineOf(listedPrescription(), listedDispensation({ note }))).isComplete).toBe(
    true,
  );
});

test('thousands of entries with one name are tied to it once, and not to each other', () => {
  const twins = Array.from({ length: 30_000 }, () => ({
    resourceType: 'Provenance',
    id: 'a',
    target: [{ reference: 'urn:oid:a' }],
  }));
  const { medicationList, issues } = mapList([...wholeMedicine(), ...twins]);
  expect([medicationList.length, issues[0].message]).toEqual([
    7,
    expect.stringContaining('30000 entries'),
  ]);
});
