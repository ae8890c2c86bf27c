import { expect, test } from '@jest/globals';
import {
  documentOid,
  OTHER_PATIENT,
  PATIENT,
  rawAnswer,
  rawMedication,
  rawPatient,
  rawPrescription,
  separated,
} from '../../support/prescriptions.js';
import { mapAll, mapper } from '../support.js';

const identifier = (value, use) => ({ system: 'urn:oid:1.2.246.21', value, use });
const withPatient = (elements, options = {}) => {
  const raw = rawPrescription(options);
  Object.assign(raw.contained[1], elements);
  return raw;
};
const untold = () => withPatient({ identifier: undefined });

test("a stranger's prescription is withheld, and nothing of it shows", () => {
  const stranger = rawPrescription({ number: 77, patient: OTHER_PATIENT, status: 1, extra: 1 });
  const answer = mapAll([stranger, rawPrescription()]);
  expect(answer.prescriptions.map(({ id }) => id)).toEqual([documentOid(1)]);
  expect(answer).toMatchObject({ isComplete: false, issues: [{ code: 'incomplete' }] });
  expect(JSON.stringify(answer)).not.toMatch(/2026\.77|9032/);
});

test('the century sign tells people apart, and case and spaces do not', () => {
  const raw = rawPrescription({ patient: ' 010594y9032 ' });
  expect(mapAll([raw], ['010594Y9032']).prescriptions[0].patient).toBe('010594Y9032');
  expect(mapAll([raw], ['010594-9032']).prescriptions).toEqual([]);
});

test('each of several patients gets their own, though contained ids repeat', () => {
  const raws = [rawPrescription(), rawPrescription({ number: 2, patient: OTHER_PATIENT })];
  const { prescriptions } = mapAll(raws, [OTHER_PATIENT, PATIENT]);
  expect(prescriptions.map(({ patient }) => patient)).toEqual([PATIENT, OTHER_PATIENT]);
});

test('a subject given by identifier alone is told', () => {
  const raw = rawPrescription({ subject: { identifier: identifier(PATIENT) } });
  raw.contained.splice(1, 1);
  expect(mapAll([raw], [PATIENT, OTHER_PATIENT]).prescriptions[0].patient).toBe(PATIENT);
});

test.each([
  ['one patient was asked for', [PATIENT], PATIENT],
  ['no patient was asked for', [], null],
])('an untold patient is served with a warning when %s', (_, asked, patient) => {
  const answer = mapAll([untold()], asked);
  expect(answer.isComplete).toBe(true);
  expect(answer.prescriptions).toMatchObject([
    { patient, issues: [{ path: 'MedicationRequest.subject' }] },
  ]);
});

test('an untold patient among several calls for single queries', () => {
  expect(mapAll([untold()], [PATIENT, OTHER_PATIENT])).toMatchObject({
    prescriptions: [],
    isComplete: false,
    needsSingleQueries: true,
  });
});

test.each([
  [
    "the subject's own identifier",
    [rawPrescription({ subject: { reference: '#2', identifier: identifier(OTHER_PATIENT) } })],
  ],
  [
    "the subject's display",
    [rawPrescription({ subject: { reference: '#2', display: OTHER_PATIENT } })],
  ],
  [
    'a second code of the Patient',
    [withPatient({ identifier: [identifier(PATIENT), identifier(OTHER_PATIENT)] })],
  ],
  [
    'a second contained Patient',
    [
      rawPrescription({
        contained: [rawMedication(), rawPatient(), rawPatient(OTHER_PATIENT, '9')],
      }),
    ],
  ],
  [
    'a dangling reference',
    [
      withPatient(
        { identifier: undefined },
        { subject: { reference: `Patient/${OTHER_PATIENT}` } },
      ),
    ],
  ],
  [
    'a code in a misspelt system',
    [withPatient({ identifier: [{ system: '1.2.246.21', value: OTHER_PATIENT }] })],
  ],
  ['a date of birth', [withPatient({ identifier: undefined, birthDate: '1994-05-01' })]],
  ['one of two entries with one id', [...separated(rawPrescription()), rawPatient(OTHER_PATIENT)]],
  [
    'the only entry that a dangling subject could mean',
    [
      withPatient(
        { resourceType: 'Basic', identifier: undefined },
        { subject: { reference: 'Patient/x' } },
      ),
      rawPatient(OTHER_PATIENT),
    ],
  ],
  [
    'an entry that there was no room to contain',
    [
      rawPrescription({
        contained: Array.from({ length: 100 }, () => rawMedication()),
        subject: { reference: 'Patient/2' },
      }),
      rawPatient(OTHER_PATIENT),
    ],
  ],
  [
    'the subject of a contained resource',
    [
      rawPrescription({
        contained: [
          ...rawPrescription().contained,
          { resourceType: 'Observation', subject: { identifier: identifier(OTHER_PATIENT) } },
        ],
      }),
    ],
  ],
  [
    'a Patient that lost its type',
    [withPatient({ resourceType: undefined }, { patient: OTHER_PATIENT })],
  ],
])('a prescription is withheld when %s points to another person', (_, resources) => {
  expect(mapAll(resources)).toMatchObject({ prescriptions: [], isComplete: false });
});

test("a subject whose Patient came on another page is not taken for the asked patient's", () => {
  const [request, ...parts] = separated(rawPrescription({ patient: OTHER_PATIENT }));
  const pages = [rawAnswer(parts, { total: 1 }), rawAnswer([request])];
  expect(mapper.mapAnswer(pages, { patients: [PATIENT] })).toMatchObject({
    prescriptions: [],
    isComplete: false,
  });
});

test('a UUID is not taken for an identity code', () => {
  const subject = { reference: 'urn:uuid:aa010594-9032-4000-8000-000000000000' };
  expect(mapAll([withPatient({ identifier: undefined }, { subject })]).isComplete).toBe(true);
});

test('a person whose code has changed is found by either code', () => {
  const raw = withPatient({ identifier: [identifier(PATIENT, 'old'), identifier(OTHER_PATIENT)] });
  const patientWhenAsking = (asked) => mapAll([raw], asked).prescriptions[0]?.patient;
  expect(patientWhenAsking([PATIENT])).toBe(PATIENT);
  expect(patientWhenAsking([OTHER_PATIENT])).toBe(OTHER_PATIENT);
  expect(patientWhenAsking([])).toBe(OTHER_PATIENT);
  expect(patientWhenAsking(['290200A900B'])).toBeUndefined();
});
