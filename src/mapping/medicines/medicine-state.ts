import { sole } from '../../fhir/elements.js';
import { timeSpan } from '../../finland/time.js';
import type { Discontinuation, PrescriptionSummary } from '../summary/summary-types.js';
import { dosingReason } from './course.js';
import { authored, covers, hasBegun, hasEnded } from './dates.js';

/** Each reason belongs to one state. */
export const STATE_OF_REASON = {
  'valid-prescription': 'in-use',
  'pause-in-force': 'paused',
  'stop-date-reached': 'discontinued',
  'cancelled-or-expired': 'no-valid-prescription',
  'last-valid-day-passed': 'no-valid-prescription',
  'incomplete-answer': 'unknown',
  'replaced-by-newer-version': 'unknown',
  'unknown-modifier': 'unknown',
  'unknown-validity': 'unknown',
  'unknown-message-type': 'unknown',
  'unreadable-date': 'unknown',
  'prescribed-after-stop': 'unknown',
  'outside-dosing-period': 'unknown',
  'course-may-be-over': 'unknown',
  'conflicting-facts': 'unknown',
  'no-prescription': 'unknown',
} as const;

export type Reason = keyof typeof STATE_OF_REASON;
export type MedicineState = (typeof STATE_OF_REASON)[Reason];

export interface Verdict {
  reason: Reason;
  basedOn: readonly PrescriptionSummary[];
}

/** Something unread here may be a date that the summary therefore lacks. */
const DECIDING_DATES =
  /\.(?:validityPeriod|bounds)(?!.*\.id$)|\.(?:dispenseRequest|timing|repeat)$/;

/** What a medication list says of a continuum apart from its prescriptions. */
export interface ListFacts {
  stops: readonly Discontinuation[];
  /** Why its stops or its List cannot be judged. */
  doubt?: Reason;
}

/** `current` holds the latest version of each prescription of one continuum. */
export function verdictOn(
  current: readonly PrescriptionSummary[],
  { stops, doubt }: ListFacts,
  now: number,
): Verdict {
  if (doubt) return { reason: doubt, basedOn: current };
  const modified = current.filter(({ unmapped }) => unmapped.some((each) => each.isModifier));
  if (modified.length > 0) return { reason: 'unknown-modifier', basedOn: modified };
  const strange = current.filter(hasUnknownMessageType);
  if (strange.length > 0) return { reason: 'unknown-message-type', basedOn: strange };
  return stopVerdict(current, stops, now) ?? useVerdict(current, now);
}

function hasUnknownMessageType({
  messageType,
  isCancellationMessage,
  unmapped,
}: PrescriptionSummary): boolean {
  const isGiven =
    messageType !== null ||
    unmapped.some(({ path }) => path.startsWith('MedicationRequest.statusReason'));
  return isGiven && isCancellationMessage === null;
}

/** A discontinuation is the continuum's, whatever the status of the prescription that carries it. */
function stopVerdict(
  current: readonly PrescriptionSummary[],
  stops: readonly Discontinuation[],
  now: number,
): Verdict | undefined {
  const basedOn = current.filter(({ discontinuation }) => discontinuation !== null);
  const dates = [...basedOn.map(({ discontinuation }) => discontinuation), ...stops].map(
    (stop) => stop?.date ?? '',
  );
  const reached = dates.map((date) => hasBegun(date, now));
  if (reached.includes(undefined)) return { reason: 'unreadable-date', basedOn };
  if (!reached.includes(true)) return undefined;
  if (reached.includes(false)) return { reason: 'conflicting-facts', basedOn };
  const stop = dates.reduce((last, date) => Math.max(last, timeSpan(date)?.start ?? 0), -Infinity);
  const later = current.filter(
    (each) =>
      each.discontinuation === null &&
      !isVoid(each, now) &&
      (authored(each)?.end ?? Infinity) > stop,
  );
  if (later.length > 0) return { reason: 'prescribed-after-stop', basedOn: [...later, ...basedOn] };
  return { reason: 'stop-date-reached', basedOn };
}

/** The newest prescription that may be valid decides. If several may be the newest, all must agree. */
function useVerdict(current: readonly PrescriptionSummary[], now: number): Verdict {
  if (current.length === 0) return { reason: 'no-prescription', basedOn: current };
  const live = current.filter((each) => !isVoid(each, now));
  if (live.length === 0) {
    const isLapsed = current.some(({ validity }) => validity === 'valid');
    return {
      reason: isLapsed ? 'last-valid-day-passed' : 'cancelled-or-expired',
      basedOn: current,
    };
  }
  const spans = live.map(authored);
  const newest = spans.reduce((last, span) => Math.max(last, span?.start ?? last), -Infinity);
  const basedOn = live.filter((_, index) => (spans[index]?.end ?? Infinity) > newest);
  const reason = sole(basedOn.map((each) => reasonOf(each, now))) ?? 'conflicting-facts';
  return { reason, basedOn };
}

function reasonOf(prescription: PrescriptionSummary, now: number): Reason {
  const { validity, validFrom, validUntil, lastValidDay, dosage, unmapped } = prescription;
  if (validity !== 'valid') return 'unknown-validity';
  if (prescription.isCancellationMessage) return 'conflicting-facts';
  if (validUntil !== null && lastValidDay === null) return 'unreadable-date';
  if (unmapped.some(({ path }) => DECIDING_DATES.test(path))) return 'unreadable-date';
  const isValidYet = validFrom === null || hasBegun(validFrom, now);
  if (!isValidYet) return isValidYet === false ? 'outside-dosing-period' : 'unreadable-date';
  const paused = dosage.pauses.map((pause) =>
    pause.start === null && pause.end === null ? undefined : covers(pause, now),
  );
  if (paused.includes(true)) return 'pause-in-force';
  if (paused.includes(undefined)) return 'unreadable-date';
  return dosingReason(prescription, now);
}

function isVoid({ validity, lastValidDay }: PrescriptionSummary, now: number): boolean {
  if (validity === 'cancelled' || validity === 'expired') return true;
  return validity === 'valid' && lastValidDay !== null && hasEnded(lastValidDay, now) === true;
}
