import { type TimeSpan, timeSpan } from '../../finland/time.js';
import type { Period, PrescriptionSummary } from '../summary/summary-types.js';

/** Undefined when the facts don't decide. */
type Maybe = boolean | undefined;

export function authored({ authoredOn }: PrescriptionSummary): TimeSpan | undefined {
  return timeSpan(authoredOn ?? '');
}

export function covers({ start, end }: Period, now: number): Maybe {
  const begun = start === null || hasBegun(start, now);
  const ended = end !== null && hasEnded(end, now);
  if (start && end && (timeSpan(start)?.start ?? 0) >= (timeSpan(end)?.end ?? Infinity)) {
    return undefined;
  }
  if (begun === false || ended === true) return false;
  return begun && ended === false ? true : undefined;
}

export function hasBegun(date: string, now: number): Maybe {
  const span = timeSpan(date);
  return span && isPreciseEnough(date, span, now) ? now >= span.start : undefined;
}

export function hasEnded(date: string, now: number): Maybe {
  const span = timeSpan(date);
  return span && isPreciseEnough(date, span, now) ? now >= span.end : undefined;
}

/** A date such as `2026-01` says nothing of the days inside it. */
function isPreciseEnough(date: string, { start, end }: TimeSpan, now: number): boolean {
  return date.length >= 'YYYY-MM-DD'.length || now < start || now >= end;
}

export function latestFirst<Item>(
  items: readonly Item[],
  timeOf: (item: Item) => string | null,
): Item[] {
  return items
    .map((item) => ({ item, time: timeSpan(timeOf(item) ?? '')?.start ?? Number.MIN_SAFE_INTEGER }))
    .sort((one, other) => other.time - one.time)
    .map(({ item }) => item);
}
