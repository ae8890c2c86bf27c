import { timeSpan } from '../../finland/time.js';
import { authored, hasBegun, latestFirst } from '../medicines/dates.js';
import type { Reason } from '../medicines/medicine-state.js';
import { currentVersions } from '../medicines/medicines.js';
import type { Layout } from '../rules/layout.js';
import type { Discontinuation } from '../summary/summary-types.js';
import type { ListPrescription, Stop } from './summary-types.js';

export function currentStops(stops: readonly Stop[]): Stop[] {
  return stops.filter(currentVersions(stops, ({ setId }) => setId ?? undefined));
}

/** Of the latest stop that is known to hold. */
export function discontinuationOf(
  stops: readonly Stop[],
  { stopStatuses }: Layout,
): Discontinuation | null {
  const holding = currentStops(stops).filter(({ status }) => stopStatuses.has(status ?? ''));
  const [latest] = latestFirst(holding, ({ date }) => date);
  return latest ? { date: latest.date, reason: latest.reason, text: latest.text } : null;
}

/** Why a stop cannot decide its medicine's state. */
export function doubtOf(stop: Stop, layout: Layout, now: number): Reason | undefined {
  const { status, messageType, date, unmapped } = stop;
  if (unmapped.some(({ isModifier }) => isModifier)) return 'unknown-modifier';
  if (messageType?.code !== layout.stopMessageType) return 'unknown-message-type';
  const meaning = layout.stopStatuses.get(status ?? '');
  if (!meaning) return 'unknown-validity';
  return meaning === 'carried-out' && hasBegun(date ?? '', now) === false
    ? 'conflicting-facts'
    : undefined;
}

/** A stop that has only a day, and was made on that day, came after that day's earlier prescriptions. */
export function momentOf({ date, effectiveTime }: Stop, now: number): string | null {
  const [day, made] = [timeSpan(date ?? ''), timeSpan(effectiveTime ?? '')];
  const isWithin =
    day && made && made.start >= day.start && made.end <= day.end && made.start <= now;
  return isWithin ? effectiveTime : date;
}

/** A prescription carries its medicine's stop, as in the search, unless it was written after that. */
export function withStop(
  prescription: ListPrescription,
  stop: Discontinuation | null,
): ListPrescription {
  const isLater =
    (authored(prescription)?.start ?? -Infinity) >= (timeSpan(stop?.date ?? '')?.end ?? Infinity);
  return isLater
    ? prescription
    : { ...prescription, discontinuation: prescription.discontinuation ?? stop };
}
