import { CronExpressionParser } from 'cron-parser';
import { badField } from '../../failures/failure.js';

export function checkTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    throw badField('timeZone', 'must be a time zone, such as Europe/Helsinki');
  }
}

/** The first scheduled time after `after`. */
export function nextTick(schedule: string, timeZone: string, after: number): number {
  const fields = schedule.trim().split(/\s+/).length;
  try {
    // The parser fills missing fields in, so that a mistake such as "3" would run every minute.
    if (fields < 5 && !schedule.startsWith('@')) throw new RangeError();
    const options = { tz: timeZone, currentDate: after, hashSeed: schedule };
    const ticks = CronExpressionParser.parse(schedule, options);
    const isHourly = ticks.fields.hour.values.length === 24;
    let tick = ticks.next().getTime();
    while (!isHourly && isRepeatedHour(tick, timeZone)) tick = ticks.next().getTime();
    return tick;
  } catch {
    throw badField('schedule', 'must be a cron expression that comes due, such as "30 3 * * *"');
  }
}

/** When summer time ends the clock shows one hour twice, and the parser may offer both. */
function isRepeatedHour(instant: number, timeZone: string): boolean {
  const clock = (time: number): string => new Date(time).toLocaleString('en', { timeZone });
  return clock(instant) === clock(instant - 3_600_000);
}
