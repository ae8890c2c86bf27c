export const FINNISH_TIME_ZONE = 'Europe/Helsinki';

/** The stretch of time that a date or time stands for, in epoch milliseconds. `end` is excluded. */
export interface TimeSpan {
  start: number;
  end: number;
}

/** 0 for a month that does not exist. */
export function daysInMonth(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

const DATE_TIME =
  /^(?!0000)(\d{4})(?:-(\d\d)(?:-(\d\d)(?:T([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(\.\d{1,9})?)?(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?)?)?)?$/;

/**
 * Reads a FHIR date or time of any precision: `2026` is that whole year, `2026-01-15` that day.
 * Without a zone it is Finnish time, whatever the host's zone. Undefined when it is no real date.
 */
export function timeSpan(text: string): TimeSpan | undefined {
  const match = DATE_TIME.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second, fraction, zone] = match;
  const [y, m, d] = [Number(year), Number(month ?? 1), Number(day ?? 1)];
  if (d < 1 || d > daysInMonth(y, m)) return undefined;
  if (hour === undefined) {
    const next = day
      ? midnight(y, m, d + 1)
      : month
        ? midnight(y, m + 1, 1)
        : midnight(y + 1, 1, 1);
    return { start: fromFinnishClock(midnight(y, m, d)), end: fromFinnishClock(next) };
  }
  const milliseconds = Number((fraction ?? '.').slice(1, 4).padEnd(3, '0'));
  const seconds = (Number(hour) * 60 + Number(minute)) * 60 + Number(second ?? 0);
  const clock = midnight(y, m, d) + seconds * 1000 + milliseconds;
  const start = zone ? clock - offsetOf(zone) : fromFinnishClock(clock);
  const length = fraction ? 10 ** Math.max(0, 4 - fraction.length) : second ? 1000 : 60_000;
  return { start, end: start + length };
}

const FINNISH_DATE = /^(\d\d?)\.(\d\d?)\.(\d{4})(?: (?:klo )?(\d\d?)[.:](\d\d)(?:[.:](\d\d))?)?$/;

/** `1.12.2026` and `1.12.2026 8.30` in FHIR's spelling. Any other text stays as it is. */
export function fromFinnishDate(text: string): string {
  const [, ...parts] = FINNISH_DATE.exec(text.trim()) ?? [];
  const [day, month, year, ...clock] = parts.filter(Boolean).map((part) => part.padStart(2, '0'));
  if (!day || !month || !year) return text;
  return `${year}-${month}-${day}${clock.length > 0 ? `T${clock.join(':')}` : ''}`;
}

/** What a Finnish clock shows at an instant, as `2026-01-15 23:30:00`. */
export function finnishClock(instant: number): string {
  return new Date(instant + finnishOffset(instant)).toISOString().slice(0, 19).replace('T', ' ');
}

function midnight(year: number, month: number, day: number): number {
  // Date.UTC would read the years 0 to 99 as 1900 to 1999.
  return new Date(0).setUTCFullYear(year, month - 1, day);
}

function fromFinnishClock(clock: number): number {
  return clock - finnishOffset(clock - finnishOffset(clock));
}

const OFFSET_NAMES = new Intl.DateTimeFormat('en', {
  timeZone: FINNISH_TIME_ZONE,
  timeZoneName: 'longOffset',
});

function finnishOffset(instant: number): number {
  return offsetOf(OFFSET_NAMES.format(instant).split('GMT')[1] ?? 'Z');
}

function offsetOf(zone: string): number {
  if (zone === 'Z') return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4, 6));
  return (zone.startsWith('-') ? -minutes : minutes) * 60_000;
}
