import type { ListRow } from '../mapping/medication-list/summary-types.js';
import type { MedicineRow } from '../mapping/medicines/medicines.js';
import type { Dose } from '../mapping/summary/summary-types.js';
import { el } from './dom.js';

export type Row = MedicineRow | ListRow;
type Time = string | null;
interface Mark {
  kind: 'valid' | 'void' | 'dosing' | 'pause' | 'dispensed' | 'unsettled' | 'stop';
  label: string;
  /** Beside a prescription's bar. Any other shape has its label and dates there. */
  caption?: string;
  start: Time;
  end?: Time;
}
/** Where a day lies on the shared axis, in per cent. */
type Scale = (day: number) => number;

const DAY = 86_400_000;
/** How far a bar reaches towards a date that is not known, in per cent. A long one would look like a claim. */
const FADE = 12;
const FINNISH = new Intl.DateTimeFormat('sv-SE', { timeZone: 'Europe/Helsinki' });

/** The Finnish day's start as if in UTC. NaN for a missing or partial date, which is not guessed. */
function dayOf(time: Time | undefined): number {
  if (!time || !/^\d{4}-\d\d-\d\d(T.+(Z|[+-]\d\d:\d\d))?$/.test(time)) return NaN;
  const instant = Date.parse(time);
  return time.includes('T') && !isNaN(instant) ? Date.parse(FINNISH.format(instant)) : instant;
}

function marksOf(row: Row): Mark[] {
  const marks = row.prescriptions.flatMap((each): Mark[] => [
    {
      kind: each.validity === 'valid' ? 'valid' : 'void',
      label: `${each.validFrom ? 'Validity' : 'From prescribing to the last valid day'} (${each.validity})`,
      start: each.validFrom ?? each.authoredOn,
      end: each.lastValidDay,
      caption: each.validity === 'valid' ? undefined : each.validity,
    },
    ...each.dosage.doses
      .filter((dose) => dose.start ?? dose.end ?? dose.duration ?? dose.durationRange)
      .map((dose): Mark => {
        // The end is not worked out from the length: only the text tells whether doses follow each other.
        const label = `Dosing${lengthOf(dose)}`;
        return { kind: 'dosing', label, start: dose.start, end: dose.end };
      }),
    ...each.dosage.pauses.map((pause): Mark => ({ kind: 'pause', label: 'Pause', ...pause })),
  ]);
  marks.push(...dispensationsOf(row));
  const stop = row.facts.discontinuation;
  if (stop) marks.push({ kind: 'stop', label: 'Stop', start: stop.date });
  return [...new Map(marks.map((mark) => [JSON.stringify(mark), mark])).values()];
}

function lengthOf({ duration, durationRange }: Dose): string {
  const amounts = duration ? [duration] : durationRange && [durationRange.low, durationRange.high];
  if (!amounts) return '';
  // As JSON, since a decimal such as 0.50 is kept as its digits.
  const values = amounts.map((each) =>
    each ? `${each.comparator ?? ''}${JSON.stringify(each.value)}` : '?',
  );
  const { unit, code } = amounts.find(Boolean) ?? {};
  return ` for ${values.join('–')} ${unit ?? code ?? ''}`;
}

function dispensationsOf(row: Row): Mark[] {
  if (!('dispensations' in row)) {
    const times = row.prescriptions.flatMap(({ dispensing }) => dispensing.lastDispensedAt ?? []);
    return times.map((start) => ({ kind: 'dispensed', label: 'Last dispensed', start }));
  }
  return row.dispensations.map(({ handedOverAt: start, status }) =>
    status === 'completed'
      ? { kind: 'dispensed', label: 'Dispensed', start }
      : { kind: 'unsettled', label: `Dispensation (${status ?? 'no status'})`, start },
  );
}

function words({ label, start, end }: Mark): string {
  const named = (time: Time): string =>
    isNaN(dayOf(time)) ? (time ?? 'not given') : new Date(dayOf(time)).toISOString().slice(0, 10);
  if (end === undefined) return `${label}: ${named(start)}`;
  if (start && end) return `${label}: ${named(start)} to ${named(end)}`;
  if (start) return `${label}: from ${named(start)}, no end given`;
  return `${label}: ${end ? `to ${named(end)}, no start given` : 'no dates given'}`;
}

export const datesOf = (row: Row): HTMLElement =>
  el('ul', '', ...marksOf(row).map((mark) => el('li', '', words(mark))));
const today = (): number => dayOf(new Date().toISOString());

export function scaleOf(rows: Row[]): { scale: Scale; axis: HTMLElement } {
  const days = rows
    .flatMap(marksOf)
    .flatMap(({ start, end }) => [dayOf(start), dayOf(end)])
    .filter(Number.isFinite);
  const [first, last] = [
    Math.min(today(), ...days) - 60 * DAY,
    Math.max(today(), ...days) + 60 * DAY,
  ];
  const scale: Scale = (day) => (100 * (day - first)) / (last - first);
  const axis = el('div', 'ticks', placed(el('b', '', 'Today'), scale(today())));
  const step = Math.ceil((last - first) / DAY / 365 / 7);
  for (let year = new Date(first).getUTCFullYear() + 1; scale(Date.UTC(year)) < 92; year += step)
    axis.append(placed(el('span', '', String(year)), scale(Date.UTC(year))));
  return { scale, axis };
}

function placed(element: HTMLElement, left: number): HTMLElement {
  element.style.left = `${left}%`;
  return element;
}

function drawn(mark: Mark, scale: Scale): HTMLElement {
  const [start, end] = [dayOf(mark.start), dayOf(mark.end)];
  if ((isNaN(start) && isNaN(end)) || end < start) return el('small', 'quiet', words(mark));
  const left = isNaN(start) ? Math.max(0, scale(end) - FADE) : scale(start);
  const shape = placed(el('i', mark.kind), left);
  Object.assign(shape, { title: words(mark), role: 'img', ariaLabel: words(mark) });
  const right =
    mark.end === undefined ? left : isNaN(end) ? Math.min(100, left + FADE) : scale(end + DAY);
  if (mark.end !== undefined) {
    shape.style.width = `${right - left}%`;
    shape.classList.toggle('no-start', isNaN(start));
    shape.classList.toggle('no-end', isNaN(end));
  }
  const text = mark.kind === 'valid' || mark.kind === 'void' ? mark.caption : words(mark);
  if (!text) return el('div', 'lane', shape);
  // On the roomier side. The shape tells it to a screen reader.
  const isBefore = left > 100 - right;
  const caption = Object.assign(
    el('span', `caption ${isBefore ? 'before' : 'after'}`, el('span', '', text)),
    {
      ariaHidden: 'true',
    },
  );
  caption.style.setProperty('--room', `${isBefore ? left : 100 - right}%`);
  // With little room on either side, it stands under the shape.
  caption.classList.toggle('under', Math.max(left, 100 - right) < 35);
  return el('div', 'lane', shape, caption);
}

export function timeline(row: Row, scale: Scale): HTMLElement {
  const line = el('span', 'today');
  line.style.setProperty('--at', `${scale(today())}%`);
  return el('div', 'timeline', ...marksOf(row).map((mark) => drawn(mark, scale)), line);
}

export function legend(): HTMLElement {
  const names = {
    valid: 'Valid',
    void: 'Cancelled, expired or unknown',
    dosing: 'Dosing',
    pause: 'Pause',
    dispensed: 'Dispensed',
    stop: 'Stop',
    'valid no-end': 'Date open or unknown',
  };
  return el(
    'p',
    'legend quiet',
    ...Object.entries(names).map(([kind, name]) => el('span', '', el('i', kind), name)),
  );
}
