import { finnishClock } from '../../finland/time.js';

const DAY_MS = 86_400_000;
// Read once, so that no prescription changes by itself at midnight.
const TODAY = Date.parse(finnishClock(Date.now()).slice(0, 10));
const dates = new Map<number, string>();

/** The date that is `offset` days from the Finnish day on which the process started. */
export function day(offset: number): string {
  let date = dates.get(offset);
  if (date === undefined) {
    date = new Date(TODAY + offset * DAY_MS).toISOString().slice(0, 10);
    dates.set(offset, date);
  }
  return date;
}

/** A time in office hours on that day. */
export function morning(offset: number): string {
  return `${day(offset)}T09:30:00+02:00`;
}
