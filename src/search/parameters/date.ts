import { badField } from '../../failures/failure.js';
import { type TimeSpan, timeSpan } from '../../finland/time.js';

type Comparison = (target: TimeSpan, asked: TimeSpan) => boolean;

const eq: Comparison = (target, asked) => target.start >= asked.start && target.end <= asked.end;
const gt: Comparison = (target, asked) => target.end > asked.end;
const lt: Comparison = (target, asked) => target.start < asked.start;

/** https://hl7.org/fhir/R4/search.html#prefix. Both sides are spans: a date is its whole day. */
const PREFIXES: Record<string, Comparison> = {
  eq,
  gt,
  lt,
  ne: (target, asked) => !eq(target, asked),
  ge: (target, asked) => gt(target, asked) || eq(target, asked),
  le: (target, asked) => lt(target, asked) || eq(target, asked),
  sa: (target, asked) => target.start >= asked.end,
  eb: (target, asked) => target.end <= asked.start,
  ap: (target, asked) => {
    const margin = Math.abs(Date.now() - asked.start) / 10;
    return target.end > asked.start - margin && target.start < asked.end + margin;
  },
};

export function parseDateTest(text: string, field: string): (target: TimeSpan) => boolean {
  const [, prefix = 'eq', date = ''] = /^([a-z]{2})?(.*)$/s.exec(text.trim()) ?? [];
  const compare = PREFIXES[prefix];
  if (!compare)
    throw badField(field, `has a prefix other than ${Object.keys(PREFIXES).join(', ')}`);
  // A zone's `+` that was left unencoded arrives as a space.
  const asked = timeSpan(date.replace(/ (?=\d\d:\d\d$)/, '+'));
  if (!asked) throw badField(field, 'must be a real date or time, such as ge2026-01-15');
  return (target) => compare(target, asked);
}
