import type { ListRow } from '../mapping/medication-list/summary-types.js';
import type { MedicineRow } from '../mapping/medicines/medicines.js';
import { el } from './dom.js';

export type Row = MedicineRow | ListRow;
type Time = string | null;
interface Mark {
  kind: 'valid' | 'void' | 'dosing' | 'pause' | 'dispensed' | 'stop';
  label: string;
  start: Time;
  end?: Time;
}
/** Where a day lies on the shared axis, in per cent. */
type Scale = (day: number) => number;

const DAY = 86_400_000;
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
    },
    ...each.dosage.doses
      .filter(({ start, end }) => start ?? end)
      .map(({ start, end }): Mark => ({ kind: 'dosing', label: 'Dosing', start, end })),
    ...each.dosage.pauses.map((pause): Mark => ({ kind: 'pause', label: 'Pause', ...pause })),
  ]);
  const handovers =
    'dispensations' in row
      ? row.dispensations.map(({ handedOverAt }) => handedOverAt)
      : row.prescriptions.flatMap(({ dispensing }) => dispensing.lastDispensedAt ?? []);
  marks.push(...handovers.map((start): Mark => ({ kind: 'dispensed', label: 'Dispensed', start })));
  const stop = row.facts.discontinuation;
  if (stop) marks.push({ kind: 'stop', label: 'Stop', start: stop.date });
  return [...new Map(marks.map((mark) => [JSON.stringify(mark), mark])).values()];
}

function words({ label, start, end }: Mark): string {
  const named = (time: Time): string =>
    isNaN(dayOf(time)) ? (time ?? 'not given') : new Date(dayOf(time)).toISOString().slice(0, 10);
  return `${label}: ${named(start)}${end === undefined ? '' : ` to ${named(end)}`}`;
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
  const step = Math.ceil((last - first) / DAY / 365 / 6);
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
  const left = isNaN(start) ? 0 : scale(start);
  const shape = placed(el('i', mark.kind), left);
  Object.assign(shape, { title: words(mark), role: 'img', ariaLabel: words(mark) });
  if (mark.end !== undefined) {
    shape.style.width = `${(isNaN(end) ? 100 : scale(end + DAY)) - left}%`;
    shape.classList.toggle('no-start', isNaN(start));
    shape.classList.toggle('no-end', isNaN(end));
  }
  return el('div', 'lane', shape);
}

export function timeline(row: Row, scale: Scale): HTMLElement {
  return el(
    'div',
    'timeline',
    ...marksOf(row).map((mark) => drawn(mark, scale)),
    placed(el('span', 'today'), scale(today())),
  );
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
