import { type Answer, answerView, type Bundle, showAge } from './answer.js';
import { type Post, poster } from './api.js';
import { el, failure } from './dom.js';
import type { Row } from './timeline.js';

const input = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const output = document.getElementById('answer') as HTMLElement;
const form = document.forms[0] as HTMLFormElement;
let current = new AbortController();

function forget(): void {
  current.abort();
  current = new AbortController();
  output.replaceChildren();
}

function headers(): Record<string, string> {
  const all: Record<string, string> = { Authorization: `Bearer ${input('key').value.trim()}` };
  for (const { dataset, value } of form.querySelectorAll('input'))
    if (dataset.header && value.trim()) all[dataset.header] = encodeURIComponent(value);
  return all;
}

function fhirOf(post: Post, patient: string, source: string, row: Row): Promise<Bundle> {
  if (source === 'search') {
    const _id = row.prescriptions.map(({ id }) => id).join(',');
    return post(
      'fhir/MedicationRequest/_search',
      new URLSearchParams({ 'patient.identifier': patient, _id }),
    );
  }
  const operation = source === 'current' ? 'medicationlist' : 'discontinued-medications';
  const valueIdentifier = { system: 'urn:oid:1.2.246.21', value: patient };
  return post(`fhir/MedicationRequest/$get-${operation}`, {
    resourceType: 'Parameters',
    parameter: [{ name: 'patientIdentifier', valueIdentifier }],
  });
}

async function show(): Promise<void> {
  forget();
  const { signal } = current;
  const [patient, source] = [input('patient').value.trim().toUpperCase(), input('source').value];
  output.append(el('p', 'card', 'Asking Kanta…'));
  try {
    const post = poster(headers(), signal);
    const answer = await (source === 'search'
      ? post<Answer>('v1/medications/search', { patients: [patient] })
      : post<Answer>('v1/medication-list/search', { patient, select: source }));
    if (!signal.aborted)
      output.replaceChildren(
        ...answerView(answer, patient, (row) => fhirOf(post, patient, source, row)),
      );
  } catch (error) {
    if (!signal.aborted)
      output.replaceChildren(failure('No answer: the medicines are not known.', error));
  }
}

form.addEventListener('input', ({ target }) => {
  forget();
  if (target instanceof HTMLSelectElement && input('patient').value) void show();
});
form.addEventListener('submit', (event) => {
  event.preventDefault();
  void show();
});
// The back button must not bring back a key or a patient.
addEventListener('pagehide', () => {
  forget();
  form.reset();
});
setInterval(() => output.querySelectorAll<HTMLElement>('.age').forEach(showAge), 1000);
if (input('patient').value) void show();
