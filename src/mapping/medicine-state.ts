import { sole } from '../fhir/elements.js';
import { finnishClock, type TimeSpan, timeSpan } from '../finland/time.js';
import type { Dose, Period, PrescriptionSummary } from './summary-types.js';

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
  'unreadable-date': 'unknown',
  'prescribed-after-stop': 'unknown',
  'outside-dosing-period': 'unknown',
  'conflicting-facts': 'unknown',
} as const;

export type Reason = keyof typeof STATE_OF_REASON;
export type MedicineState = (typeof STATE_OF_REASON)[Reason];

export interface Verdict {
  reason: Reason;
  basedOn: readonly PrescriptionSummary[];
}

/** Something unread here may be a date that the summary therefore lacks. */
const DECIDING_DATES = /\.validityPeriod|\.bounds|\.(?:dispenseRequest|timing|repeat)$/;

/** Undefined when the facts don't decide. */
type Maybe = boolean | undefined;

/** `current` holds the latest version of each prescription of one continuum. */
export function verdictOn(current: readonly PrescriptionSummary[], now: number): Verdict {
  const modified = current.filter(({ unmapped }) => unmapped.some((each) => each.isModifier));
  if (modified.length > 0) return { reason: 'unknown-modifier', basedOn: modified };
  return stopVerdict(current, now) ?? useVerdict(current, now);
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
  const dosing = dosage.doses.map((dose) => isDosing(dose, now));
  if (dosing.length === 0 || dosing.includes(true)) return 'valid-prescription';
  return dosing.includes(undefined) ? 'unreadable-date' : 'outside-dosing-period';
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

function isDosing(dose: Dose, now: number): Maybe {
  const isWithin = covers(dose, now);
  const length = dose.duration ?? dose.durationRange?.high;
  if (!isWithin || dose.start === null || !length) return isWithin;
  const days = Number(length.value) * (DAYS.get(length.code ?? length.unit ?? '') ?? NaN);
  if (Number.isNaN(days)) return undefined;
  // Counted on the Finnish clock, so that a change to summer time does not move the last day.
  const clock = (instant: number): number =>
    Date.parse(`${finnishClock(instant).replace(' ', 'T')}Z`);
  return clock(now) < clock(timeSpan(dose.start)?.start ?? now) + days * DAY;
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
