import { expect, test } from '@jest/globals';
import { groupMedicines } from '../../../src/mapping/medicines/medicines.js';
import {
  coding,
  discontinuation,
  documentOid,
  extension,
  OTHER_PATIENT,
  quantityType,
  rawDose,
  rawMedication,
  rawPrescription,
} from '../../support/prescriptions.js';
import { mapAll, mapper } from '../support.js';

const NOON = '2026-06-15T12:00:00+03:00';

/** The prescriptions share a continuum and are a day apart, oldest first, unless they say otherwise. */
function rowsOf(prescriptions, { now = NOON, isComplete = true } = {}) {
  const raws = prescriptions.map((options, index) =>
    rawPrescription({
      number: index + 1,
      continuum: 1,
      authoredOn: `2026-01-1${index}`,
      ...options,
    }),
  );
  const summaries = mapAll(raws, []).prescriptions.map((each) => mapper.summarize(each, 'fi'));
  return groupMedicines(summaries, { now: Date.parse(now), isComplete });
}

const stopped = (date) => ({ more: [discontinuation(date)] });
const dosed = (elements) => ({ dosageInstruction: [rawDose(elements)] });
const paused = (valuePeriod) =>
  dosed({ extension: [extension('medicinePauseInterval', { valuePeriod })] });
const course = (valueDate, value) => {
  const start = extension('boundsDurationStartDate', { valueDate });
  return dosed({
    timing: { repeat: { boundsDuration: { extension: [start], value, code: 'd' } } },
  });
};
const days = (value, more) => ({ value, code: 'd', ...more });
const written = (authoredOn, repeat) => ({ authoredOn, ...dosed({ timing: { repeat } }) });
const ranged = (valueDate) => {
  const start = extension('boundsRangeStartDate', { valueDate });
  return written('2026-01-01', {
    boundsRange: { extension: [start], low: days(5), high: days(10) },
  });
};
const lasting = (value) => ({
  extension: [],
  quantity: [quantityType('3'), extension('validityTime', { valueDuration: days(value) })],
});
const messageOf = (...codes) => ({
  statusReason: { coding: codes.map((code) => coding('5.40105.2006', code)) },
});
const cancelled = { status: 'cancelled' };

test.each([
  ['a valid prescription', [{}], 'in-use'],
  ['nothing to dispense', [{ quantity: [quantityType('9')] }], 'in-use'],
  ['an expired one and its renewal', [{ status: 'stopped' }, {}], 'in-use'],
  ['a valid one and a cancelled renewal', [{}, cancelled], 'in-use'],
  ['a stop tomorrow', [stopped('2026-06-16')], 'in-use'],
  ['a pause that ended yesterday', [paused({ start: '2026-06-01', end: '2026-06-14' })], 'in-use'],
  ['a pause that a newer prescription lacks', [paused({ start: '2026-01-01' }), {}], 'in-use'],
  ['a course on its last day', [course('2026-06-11', 5)], 'in-use'],
  [
    'a course written less than its length ago',
    [written('2026-06-09', { boundsDuration: days(7) })],
    'in-use',
  ],
  ['a course within its shortest length', [ranged('2026-06-11')], 'in-use'],
  ['a length of treatment that has not passed', [lasting(365)], 'in-use'],
  ['a length of treatment of a permanent medicine', [{ quantity: lasting(7).quantity }], 'in-use'],
  ['a dosage that is only text', [{ dosageInstruction: [{ text: 'Ohjeen mukaan' }] }], 'in-use'],
  [
    "an element's id",
    [{ dispenseRequest: { validityPeriod: { id: 'a', end: '2027' } } }],
    'in-use',
  ],
  ['a message type that is left out', [{ statusReason: undefined }], 'in-use'],
  ['a pause that ends today', [paused({ start: '2026-06-01', end: '2026-06-15' })], 'paused'],
  ['a pause without an end', [paused({ start: '2026-06-15' })], 'paused'],
  ['a stop today', [stopped('2026-06-15')], 'discontinued'],
  ['a stop on an expired one', [{ status: 'stopped', ...stopped('2026-02-01') }], 'discontinued'],
  ['a stop on the older of two', [stopped('2026-02-01'), {}], 'discontinued'],
  ['an expired one', [{ status: 'stopped' }], 'no-valid-prescription'],
  [
    'a version and its cancellation',
    [{}, { set: 1, version: 2, ...cancelled }],
    'no-valid-prescription',
  ],
  ['an active one past its last day', [{ validUntil: '2026-06-14' }], 'no-valid-prescription'],
])('the state follows from %s', (_, prescriptions, state) => {
  expect(rowsOf(prescriptions).map((row) => row.state)).toEqual([state]);
});

test.each([
  ['unknown-validity', [{}, { status: undefined }]],
  ['unknown-modifier', [{ modifierExtension: [extension('x', { valueBoolean: true })] }]],
  ['unknown-message-type', [messageOf('23')]],
  ['unknown-message-type', [{ ...messageOf('10'), status: 'stopped' }, {}]],
  ['unknown-message-type', [messageOf('1', '3')]],
  ['unknown-message-type', [{ statusReason: { text: 'Lopetus' } }]],
  [
    'unknown-message-type',
    [{ statusReason: { coding: [{ system: 'urn:test:other', code: '1' }] } }],
  ],
  ['course-may-be-over', [written('2025-09-15', { boundsDuration: days(7) })]],
  ['course-may-be-over', [written('2026-06-08', { boundsDuration: days(7) })]],
  ['course-may-be-over', [written(undefined, { boundsDuration: days(7) })]],
  ['course-may-be-over', [written('2026-06-14', { boundsDuration: days(7, { comparator: '<' }) })]],
  ['course-may-be-over', [written('2025-09-15', { boundsRange: { low: days(5) } })]],
  ['course-may-be-over', [written('2025-09-15', { count: 14 })]],
  ['course-may-be-over', [dosed({ timing: { event: ['2026-01-11'] } })]],
  ['course-may-be-over', [ranged('2026-06-10')]],
  ['course-may-be-over', [lasting(7)]],
  [
    'course-may-be-over',
    [
      {
        dosageInstruction: [{ text: 'Kuuri' }, { timing: { repeat: { boundsDuration: days(7) } } }],
      },
    ],
  ],
  ['outside-dosing-period', [ranged('2026-06-05')]],
  ['unreadable-date', [written('2025-09-15', { boundsDuration: { unit: 'd' } })]],
  ['unreadable-date', [stopped('15.6.2026')]],
  ['unreadable-date', [stopped('2026-06')]],
  ['unreadable-date', [{ validUntil: '2026-02-30' }]],
  ['unreadable-date', [{ validUntil: 20260101 }]],
  ['unreadable-date', [paused({ start: '2026-07-01', end: '2026-06-01' })]],
  ['unreadable-date', [paused({ start: 20260701, end: '2026-08-01' })]],
  ['prescribed-after-stop', [stopped('2026-01-10'), {}]],
  ['outside-dosing-period', [course('2026-06-10', 5)]],
  ['outside-dosing-period', [course('2026-06-16', 5)]],
  ['conflicting-facts', [stopped('2026-02-01'), stopped('2026-12-01')]],
  ['conflicting-facts', [messageOf('2')]],
  ['conflicting-facts', [{}, { set: 1, ...cancelled }]],
  ['conflicting-facts', [{ version: null }, { set: 1, version: 2, ...cancelled }]],
  ['outside-dosing-period', [{ dispenseRequest: { validityPeriod: { start: '2026-06-16' } } }]],
  ['unknown-modifier', [{ contained: [{ ...rawMedication(), status: 'entered-in-error' }] }]],
  ['conflicting-facts', [paused({ start: '2026-01-01' }), { authoredOn: undefined }]],
])('the state is unknown for the reason %s (%#)', (reason, prescriptions) => {
  expect(rowsOf(prescriptions)).toMatchObject([{ state: 'unknown', reason }]);
});

test('a prescription is valid through its last Finnish day', () => {
  const stateAt = (now) => rowsOf([{ validUntil: '2026-01-15' }], { now })[0].state;
  expect(stateAt('2026-01-15T21:59:59Z')).toBe('in-use');
  expect(stateAt('2026-01-15T22:00:00Z')).toBe('no-valid-prescription');
});

test('an incomplete answer gives facts, and no state', () => {
  expect(rowsOf([stopped('2026-02-01')], { isComplete: false })).toMatchObject([
    {
      state: 'unknown',
      reason: 'incomplete-answer',
      facts: { discontinuation: { date: '2026-02-01' } },
    },
  ]);
});

test('a row lists its prescriptions newest first, and names those that decide', () => {
  const [row] = rowsOf([{}, { medicine: 'UUSI', validUntil: '2026-12-01' }, cancelled]);
  expect(row.prescriptions.map(({ id }) => id)).toEqual([3, 2, 1].map(documentOid));
  expect(row).toMatchObject({
    medicine: { name: 'UUSI' },
    facts: { basedOn: [documentOid(2)], lastValidDay: '2026-12-01' },
  });
});

test.each([
  ['patients', [{}, { patient: OTHER_PATIENT }]],
  ['prescriptions whose patients are untold', [{ subject: undefined }, { subject: undefined }]],
  ['parts of one medicine id', [{}, { medicinePart: 2 }]],
  ['prescriptions without a medicine id', [{ continuum: null }, { continuum: null }]],
])('two %s are never joined, and the newest comes first', (_, prescriptions) => {
  const ids = rowsOf(prescriptions).map((row) => row.prescriptions.map(({ id }) => id));
  expect(ids).toEqual([[documentOid(2)], [documentOid(1)]]);
});

test('a replaced version that stands alone is not in use', () => {
  const rows = rowsOf([{ continuum: null }, { continuum: null, set: 1, version: 2, ...cancelled }]);
  expect(rows.map(({ reason }) => reason)).toEqual([
    'cancelled-or-expired',
    'replaced-by-newer-version',
  ]);
});
