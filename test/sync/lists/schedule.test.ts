import { expect, test } from '@jest/globals';
import { finnishClock } from '../../../src/finland/time.js';
import { nextTick } from '../../../src/sync/lists/schedule.js';

const HELSINKI = 'Europe/Helsinki';

function ticks(schedule, from, count, lateMinutes = 0) {
  let time = Date.parse(from);
  return Array.from(
    { length: count },
    () => (time = nextTick(schedule, HELSINKI, time + lateMinutes * 60_000)),
  );
}

test.each([0, 10, 31, 45, 59])(
  'a daily 03:30 runs once on the days that clocks change, if noticed %i minutes late',
  (late) => {
    const days = (from) =>
      ticks('30 3 * * *', from, 3, late).map((tick) => finnishClock(tick).slice(5, 10));
    expect(days('2026-03-27T12:00Z')).toEqual(['03-28', '03-29', '03-30']);
    expect(days('2026-10-23T12:00Z')).toEqual(['10-24', '10-25', '10-26']);
  },
);

test('an hourly schedule runs in both passes of the repeated hour', () => {
  const [first, ...rest] = ticks('0 * * * *', '2026-10-24T22:30Z', 4);
  expect(rest.map((tick) => (tick - first) / 3_600_000)).toEqual([1, 2, 3]);
});

test.each(['', '3', '* * *', '61 * * * *', '0 0 30 2 *', 'daily'])(
  '"%s" is refused',
  (schedule) => {
    expect(() => nextTick(schedule, HELSINKI, Date.now())).toThrow('must be a cron expression');
  },
);
