import { sole } from '../fhir/elements.js';
import { finnishClock, type TimeSpan, timeSpan } from '../finland/time.js';
import type { Amount, Dose, Period, PrescriptionSummary } from './summary-types.js';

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

/** A number of doses, or their dates, also ends a course. The summary holds neither. */
const COUNTED_DOSES = /\.dosageInstruction\[(\d+)\]\.timing\.(?:event|repeat\.count)/;
/** What one dose can say of today. The first that any dose says holds for the dosage. */
const DOSING_REASONS = [
  'valid-prescription',
  'unreadable-date',
  'course-may-be-over',
  'outside-dosing-period',
] as const;

/** Undefined when the facts don't decide. */
type Maybe = boolean | undefined;

/** `current` holds the latest version of each prescription of one continuum. */
export function verdictOn(current: readonly PrescriptionSummary[], now: number): Verdict {
  const modified = current.filter(({ unmapped }) => unmapped.some((each) => each.isModifier));
  if (modified.length > 0) return { reason: 'unknown-modifier', basedOn: modified };
  const strange = current.filter(hasUnknownMessageType);
  if (strange.length > 0) return { reason: 'unknown-message-type', basedOn: strange };
  return stopVerdict(current, now) ?? useVerdict(current, now);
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
function stopVerdict(current: readonly PrescriptionSummary[], now: number): Verdict | undefined {
  const basedOn = current.filter(({ discontinuation }) => discontinuation !== null);
  const dates = basedOn.map(({ discontinuation }) => discontinuation?.date ?? '');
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
  const dosing = dosage.doses.flatMap((dose, index) => {
    const isCounted = unmapped.some(({ path }) => COUNTED_DOSES.exec(path)?.[1] === String(index));
    return isCounted || isDose(dose) ? dosingOf(dose, isCounted, authored(prescription), now) : [];
  });
  const reason = DOSING_REASONS.find((each) => dosing.includes(each)) ?? 'valid-prescription';
  return reason === 'valid-prescription' && mayBeUsedUp(prescription, now)
    ? 'course-may-be-over'
    : reason;
}

/** An instruction with no amount, timing or bounds is a remark, and keeps no course going. */
function isDose(dose: Dose): boolean {
  const { amount, amountRange, frequency, period, start, end, duration, durationRange } = dose;
  const times = [...dose.when, ...dose.timesOfDay, ...dose.daysOfWeek];
  return [
    amount,
    amountRange,
    frequency,
    period,
    start,
    end,
    duration,
    durationRange,
    ...times,
  ].some((each) => each !== null);
}

/** A medicine that is prescribed for a length of treatment is a course, unless it is permanent. */
function mayBeUsedUp(prescription: PrescriptionSummary, now: number): boolean {
  const { quantity, permanent, dispensing } = prescription;
  if (quantity.mode !== 'duration' || !quantity.duration || permanent === true) return false;
  const days = daysIn(quantity.duration, '<', 0) * (1 + Number(dispensing.repeatsAllowed ?? 0));
  const written = authored(prescription);
  return !(written && daysBetween(written.start, now) < days);
}

function isVoid({ validity, lastValidDay }: PrescriptionSummary, now: number): boolean {
  if (validity === 'cancelled' || validity === 'expired') return true;
  return validity === 'valid' && lastValidDay !== null && hasEnded(lastValidDay, now) === true;
}

export function authored({ authoredOn }: PrescriptionSummary): TimeSpan | undefined {
  return timeSpan(authoredOn ?? '');
}

const DAY = 86_400_000;
/** UCUM's units of time, in days. */
const DAYS = new Map(Object.entries({ h: 1 / 24, d: 1, wk: 7, mo: 30.4375, a: 365.25 }));

function dosingOf(
  dose: Dose,
  isCounted: boolean,
  written: TimeSpan | undefined,
  now: number,
): (typeof DOSING_REASONS)[number] {
  const isWithin = covers(dose, now);
  if (!isWithin) return isWithin === false ? 'outside-dosing-period' : 'unreadable-date';
  const { duration, durationRange: range, start } = dose;
  if (!duration && !range) return isCounted ? 'course-may-be-over' : 'valid-prescription';
  const shortest = daysIn(duration ?? range?.low, '<', 0);
  const longest = daysIn(duration ?? range?.high, '>', Infinity);
  if (Number.isNaN(shortest + longest)) return 'unreadable-date';

  // A course without a start date began when it was written at the earliest, and on any day since.
  const begun = start === null ? undefined : timeSpan(start);
  const earliest = (begun ?? written)?.start;
  if (earliest === undefined) return 'course-may-be-over';
  if (daysBetween(earliest, now) < shortest && !isCounted) return 'valid-prescription';
  const isOver = begun !== undefined && daysBetween(earliest, now) >= longest;
  return isOver ? 'outside-dosing-period' : 'course-may-be-over';
}

/** One bound of a course's length. It is `open` when it is missing, or its comparator points past it. */
function daysIn(length: Amount | null | undefined, comparator: '<' | '>', open: number): number {
  if (!length || length.comparator?.startsWith(comparator)) return open;
  return Number(length.value) * (DAYS.get(length.code ?? length.unit ?? '') ?? NaN);
}

/** Counted on the Finnish clock, so that a change to summer time does not move the last day. */
function daysBetween(from: number, to: number): number {
  const clock = (instant: number): number =>
    Date.parse(`${finnishClock(instant).replace(' ', 'T')}Z`);
  return (clock(to) - clock(from)) / DAY;
}

function covers({ start, end }: Period, now: number): Maybe {
  const begun = start === null || hasBegun(start, now);
  const ended = end !== null && hasEnded(end, now);
  if (start && end && (timeSpan(start)?.start ?? 0) >= (timeSpan(end)?.end ?? Infinity)) {
    return undefined;
  }
  if (begun === false || ended === true) return false;
  return begun && ended === false ? true : undefined;
}

function hasBegun(date: string, now: number): Maybe {
  const span = timeSpan(date);
  return span && isPreciseEnough(date, span, now) ? now >= span.start : undefined;
}

function hasEnded(date: string, now: number): Maybe {
  const span = timeSpan(date);
  return span && isPreciseEnough(date, span, now) ? now >= span.end : undefined;
}

/** A date such as `2026-01` says nothing of the days inside it. */
function isPreciseEnough(date: string, { start, end }: TimeSpan, now: number): boolean {
  return date.length >= 'YYYY-MM-DD'.length || now < start || now >= end;
}
