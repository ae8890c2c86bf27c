import { finnishClock, type TimeSpan, timeSpan } from '../../finland/time.js';
import type { Amount, Dose, PrescriptionSummary } from '../summary/summary-types.js';
import { authored, covers } from './dates.js';

/** A number of doses, or their dates, also ends a course. The summary holds neither. */
const COUNTED_DOSES = /\.dosageInstruction\[(\d+)\]\.timing\.(?:event|repeat\.count)/;
/** A dose's possible states today. The dosage has the first of these that any of its doses has. */
const DOSING_REASONS = [
  'valid-prescription',
  'unreadable-date',
  'course-may-be-over',
  'outside-dosing-period',
] as const;

type DosingReason = (typeof DOSING_REASONS)[number];

const DAY = 86_400_000;
/** UCUM's units of time, in days. */
const DAYS = new Map(Object.entries({ h: 1 / 24, d: 1, wk: 7, mo: 30.4375, a: 365.25 }));

/** Whether a valid prescription's doses are still being taken, or its course is or may be over. */
export function dosingReason(prescription: PrescriptionSummary, now: number): DosingReason {
  const { dosage, unmapped } = prescription;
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
  const { quantity, permanent, dispensing, unmapped } = prescription;
  if (quantity.mode !== 'duration' || permanent === true) return false;
  // The length may be in a part that could not be read.
  if (!quantity.duration)
    return unmapped.some(({ path }) => path.includes('.dispenseRequest.extension'));
  const days = daysIn(quantity.duration, '<', 0) * (1 + Number(dispensing.repeatsAllowed ?? 0));
  const written = authored(prescription);
  return !(written && daysBetween(written.start, now) < days);
}

function dosingOf(
  dose: Dose,
  isCounted: boolean,
  written: TimeSpan | undefined,
  now: number,
): DosingReason {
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
