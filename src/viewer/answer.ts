import type { MedicationListBody, MedicationsBody } from '../dto/summary.dto.js';
import { KEEPS_DIGITS } from './api.js';
import { el, failure, notice } from './dom.js';
import { datesOf, legend, type Row, scaleOf, timeline } from './timeline.js';

export type Answer = MedicationsBody | MedicationListBody;
export interface Bundle {
  entry?: { resource?: { id?: string } }[];
}
type FhirOf = (row: Row) => Promise<Bundle>;

const TONES = {
  'in-use': 'good',
  paused: 'warning',
  discontinued: 'bad',
  'no-valid-prescription': 'neutral',
  unknown: 'warning',
};
const spaced = (code: string): string => code.replaceAll('-', ' ');

export function showAge(element: HTMLElement): void {
  const seconds = Math.round((Date.now() - Date.parse(element.title)) / 1000);
  element.classList.toggle('old', seconds >= 120 || seconds < -5);
  element.textContent =
    seconds < -5
      ? "Age unknown: this device's clock is behind"
      : `Fetched from Kanta ${seconds < 120 ? `${Math.max(seconds, 0)} s` : `${Math.floor(seconds / 60)} min`} ago`;
}

export function answerView(answer: Answer, patient: string, fhirOf: FhirOf): HTMLElement[] {
  const rows: Row[] = 'medicines' in answer ? answer.medicines : answer.medications;
  const age = Object.assign(el('b', 'age'), { title: answer.fetchedAt, ariaLive: 'off' });
  showAge(age);
  const name = rows[0]?.prescriptions[0]?.patient.name ?? '';
  const parts = [el('header', '', el('h2', '', `${name} `, el('span', 'code', patient)), age)];
  if (!answer.complete)
    parts.push(notice('bad', 'This answer is incomplete.', 'Medicines may be missing.'));
  for (const { severity, message, path, prescription } of answer.issues)
    parts.push(
      notice(
        'warning',
        `${severity}:`,
        message,
        el('small', 'quiet', [path, prescription].join(' ')),
      ),
    );
  if (answer.assumed.length > 0)
    parts.push(notice('warning', 'Meaning assumed, not confirmed:', answer.assumed.join(', ')));
  if (rows.length === 0)
    return answer.complete
      ? [...parts, el('p', 'card', 'Kanta answered, and shows this user no medicines.')]
      : parts;

  const { scale, axis } = scaleOf(rows);
  const head = el('tr', '', el('th', '', 'Medicine'), el('th', '', 'State'), el('th', '', axis));
  const bodies = rows.map((row) => rowView(row, timeline(row, scale), fhirOf));
  parts.push(el('div', 'card sheet', el('table', '', el('thead', '', head), ...bodies)), legend());
  if ('medications' in answer)
    parts.push(
      el(
        'p',
        'quiet',
        "The search gives at most a prescription's latest dispensation. No mark does not mean that there was none.",
      ),
    );
  return parts;
}

function rowView(row: Row, line: HTMLElement, fhirOf: FhirOf): HTMLElement {
  const decisive = row.prescriptions.filter(({ id }) => row.facts.basedOn.includes(id));
  const texts = new Set(
    decisive.flatMap(({ dosage }) => [dosage.text ?? 'No dosage text', ...dosage.otherTexts]),
  );
  const tags = [
    row.prescriptions.some(({ hiddenFromGuardians }) => hiddenFromGuardians) &&
      'Hidden from guardians',
    row.prescriptions.some(({ unmapped }) => unmapped.length > 0) && 'Has unmapped data',
  ].flatMap((tag) => (tag ? el('span', 'tag', tag) : []));
  const { name, strength, atc } = row.medicine ?? {};
  const title = name ?? (atc ? `ATC ${atc.code ?? ''} ${atc.display ?? ''}` : 'Name not given');
  const button = el('button', 'name', `${title} ${strength ?? ''}`);
  const body = el(
    'tbody',
    '',
    el(
      'tr',
      '',
      el('td', '', button, ...[...texts].map((text) => el('small', 'quiet', text)), ...tags),
      el(
        'td',
        '',
        el('b', `mark ${TONES[row.state]}`, spaced(row.state)),
        el('small', 'quiet', spaced(row.reason)),
      ),
      el('td', '', line),
    ),
  );
  button.ariaExpanded = 'false';
  button.addEventListener('click', () => {
    const opened = body.children[1];
    button.ariaExpanded = String(!opened);
    if (opened) opened.remove();
    else body.append(el('tr', '', Object.assign(details(row, fhirOf), { colSpan: 3 })));
  });
  return body;
}

function json(value: unknown): HTMLElement {
  return Object.assign(el('pre', '', JSON.stringify(value, null, 2)), { tabIndex: 0 });
}

function details(row: Row, fhirOf: FhirOf): HTMLElement {
  const fhir = el('div', '', 'Asking…');
  fhirOf(row)
    .then((bundle) => {
      const ids = new Set(bundle.entry?.map(({ resource }) => resource?.id));
      const missing = row.prescriptions.filter(({ id }) => !ids.has(id)).map(({ id }) => id);
      fhir.replaceChildren(json(bundle));
      if (missing.length > 0)
        fhir.prepend(
          notice(
            'warning',
            'This may be another version. It has no resource with the id',
            missing.join(', '),
          ),
        );
    })
    .catch((error: unknown) =>
      fhir.replaceChildren(failure('The FHIR could not be fetched.', error)),
    );
  return el(
    'td',
    '',
    datesOf(row),
    KEEPS_DIGITS ? '' : notice('warning', "This browser drops a decimal's trailing zeros."),
    el(
      'div',
      'cards',
      el('div', '', el('h3', '', 'Summary'), json(row)),
      el('div', '', el('h3', '', 'FHIR, fetched separately, so it may be newer'), fhir),
    ),
  );
}
