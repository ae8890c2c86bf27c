import {
  withShapeErrors,
  withUnknownCategory,
  withUnknownExtension,
} from '../resources/distortions.js';
import { MEDICINES } from '../resources/medicines.js';
import { extensionUrl, MESSAGE_TYPES, ucum } from '../resources/vocabulary.js';
import { day, morning } from './calendar.js';
import { setIdOf } from './ids.js';
import { TEST_PATIENTS, type TestPatient } from './patients.js';
import { type Dosage, newPrescription, type Prescription } from './prescription.js';

/** A medicine, the prescription's age in days, and how it differs from a new one. */
type Row = [keyof typeof MEDICINES, number, Partial<Prescription>?];

const VARYING: Dosage = {
  text: '2 tablettia aamuisin ja 1 tabletti iltaisin.',
  instruction: 'Aterian kanssa.',
  doses: [
    { amount: '2', repeat: { when: ['MORN'] } },
    { amount: '1', repeat: { when: ['EVE'] } },
  ],
};
const ALL_AS_NEEDED: Dosage = {
  text: 'Tarvittaessa 1-2 tablettia 1-3 kertaa päivässä.',
  asNeeded: true,
  doses: [{ amountUpTo: '2', repeat: { frequencyMax: 3 } }],
};
const ONE_DOSE_AS_NEEDED: Dosage = {
  text: '1 tabletti klo 8 ja tarvittaessa 1 tabletti klo 20.',
  doses: [
    { repeat: { timeOfDay: ['08:00:00'] } },
    { repeat: { timeOfDay: ['20:00:00'] }, asNeeded: true },
  ],
};
const LEFT = { system: 'http://snomed.info/sct', code: '7771000', display: 'Left' };
const LEFT_EYE: Dosage = {
  text: '1 tippa vasempaan silmään 12 tunnin välein.',
  doses: [{ site: { coding: [LEFT], text: 'vasen' }, repeat: { period: 12, periodUnit: 'h' } }],
};
const COURSE_START = { url: extensionUrl('boundsDurationStartDate'), valueDate: day(-2) };
const COURSE: Dosage = {
  text: '1 tabletti kerran päivässä 14 päivän ajan.',
  doses: [{ repeat: { boundsDuration: { extension: [COURSE_START], ...ucum(14, 'd') } } }],
};

const continuum = (part: number): Prescription['continuum'] => ({
  id: `${setIdOf(TEST_PATIENTS.discontinued.identityCode, 2)}.0`,
  part,
});

const ROWS: Record<TestPatient, Row[]> = {
  everyday: [
    ['ramipril', 30],
    ['bisoprolol', 60, { dispensed: { packages: 1, at: morning(-58) } }],
    ['insulin', 90, { quantity: 'duration' }],
    ['paracetamol', 120, { dosage: ALL_AS_NEEDED }],
  ],
  noPrescriptions: [],
  statuses: [
    ['ramipril', 30],
    [
      'cetirizine',
      60,
      { status: 'cancelled', messageType: MESSAGE_TYPES.cancellation, version: 2 },
    ],
    ['paracetamol', 800, { status: 'stopped' }],
    ['metformin', 90, { messageType: MESSAGE_TYPES.correction, version: 2 }],
    ['oxazepam', 10, { isReserved: true, isLocked: true, isRenewalForbidden: true }],
    ['atorvastatin', 20, { savedByPharmacy: '2', renewal: '0' }],
  ],
  quantityTypes: [
    ['ramipril', 10, { repeats: 2 }],
    ['metformin', 20, { quantity: 'total' }],
    ['insulin', 30, { quantity: 'duration' }],
    ['paracetamol', 40, { quantity: 'none' }],
    ['cetirizine', 50, { quantity: 'none', hasLeftoverQuantities: true }],
  ],
  discontinued: [
    ['atorvastatin', 200, { discontinuation: { date: day(-30), reason: '3', text: 'Lihaskipu.' } }],
    ['cetirizine', 20, { discontinuation: { date: day(60), reason: '1', text: 'Kausi päättyy.' } }],
    ['ramipril', 1500, { continuum: continuum(1), status: 'stopped' }],
    ['ramipril', 780, { continuum: continuum(2), status: 'stopped' }],
    ['ramipril', 55, { continuum: continuum(3) }],
    ['metformin', 100, { dosage: { pause: { start: day(-7), end: day(60) } } }],
  ],
  minor: [
    ['cetirizine', 10, { guardianDisclosure: '1', dosage: { weightKg: 24 } }],
    ['paracetamol', 20, { guardianDisclosure: '2' }],
    ['insulin', 30, { guardianDisclosure: '3' }],
    ['timolol', 40, { guardianDisclosure: '4' }],
  ],
  slips: [
    ['ramipril', 30, { distort: withShapeErrors, hasLeftoverQuantities: true }],
    ['metformin', 60, { distort: withShapeErrors, dosage: VARYING }],
  ],
  contained: [['ramipril', 30]],
  separateEntries: [['ramipril', 30, { layout: 'entries' }]],
  inlineMedicine: [['ramipril', 30, { layout: 'inline-medicine' }]],
  dosages: [
    ['metformin', 10, { dosage: VARYING }],
    ['paracetamol', 20, { dosage: ALL_AS_NEEDED }],
    ['oxazepam', 30, { dosage: ONE_DOSE_AS_NEEDED }],
    ['timolol', 40, { dosage: LEFT_EYE }],
    ['cetirizine', 2, { dosage: COURSE }],
    ['insulin', 50, { dosage: { text: 'Erillisen ohjeen mukaan.', doses: [] } }],
  ],
  unknowns: [
    ['ramipril', 10, { distort: withUnknownExtension }],
    ['metformin', 20, { distort: withUnknownCategory }],
    ['atorvastatin', 30, { status: 'on-hold' }],
    ['cetirizine', 40, { status: 'tuntematon' }],
  ],
  denials: [
    ['ramipril', 30],
    ['oxazepam', 10, { isDenied: true }],
  ],
  slow: [['ramipril', 30]],
  failing: [],
  rejected: [],
};

/** Each test patient's prescriptions, by identity code. */
export const SCENARIOS: ReadonlyMap<string, readonly Prescription[]> = new Map(
  Object.entries(TEST_PATIENTS).map(([name, { identityCode }]) => [
    identityCode,
    ROWS[name as TestPatient].map(([medicine, age, differences], index) => ({
      ...newPrescription(identityCode, index, MEDICINES[medicine], age),
      ...differences,
    })),
  ]),
);
