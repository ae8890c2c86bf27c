import { PRESCRIBED_PACKAGES } from '../resources/dispensing.js';
import { MESSAGE_TYPES } from '../resources/vocabulary.js';
import { day } from './calendar.js';
import { dispensingTimes, type Prescription } from './prescription.js';

/** What each change does to a prescription that exists. */
export const EDITS = {
  correct: ({ version, dosage, medicine }) => {
    const amount = String(Number(dosage.doses?.[0]?.amount ?? medicine.dose) + 1);
    return {
      version: version + 1,
      messageType: MESSAGE_TYPES.correction,
      dosage: { ...dosage, text: undefined, asNeeded: false, doses: [{ amount }] },
    };
  },
  cancel: ({ version }) => ({
    version: version + 1,
    messageType: MESSAGE_TYPES.cancellation,
    status: 'cancelled',
  }),
  expire: () => ({ status: 'stopped', validUntil: day(-1) }),
  discontinue: () => ({
    discontinuation: {
      date: day(0),
      reason: '2',
      text: 'Lääkettä ei enää tarvita.',
      at: new Date().toISOString(),
    },
  }),
  dispense: (prescription) => ({
    dispensed: {
      packages: Math.min((prescription.dispensed?.packages ?? 0) + 1, PRESCRIBED_PACKAGES),
      at: new Date().toISOString(),
      earlier: dispensingTimes(prescription),
    },
  }),
  reserve: () => ({ isReserved: true, reservedAt: new Date().toISOString() }),
  deny: () => ({ isDenied: true }),
  allow: () => ({ isDenied: false }),
  reorder: ({ rotation = 0 }) => ({ rotation: rotation + 1 }),
} satisfies Record<string, (prescription: Prescription) => Partial<Prescription>>;

export type Change = 'prescribe' | keyof typeof EDITS;

export const CHANGES = ['prescribe', ...Object.keys(EDITS)] as Change[];

/** The prescription that was changed, and its newest document. */
export interface Changed {
  setId: string;
  id: string;
}
