import { finnishClock } from '../../finland/time.js';
import type { Assumption } from '../../mapping/rules/assumptions.js';
import type { ListedRun } from '../../sync/runs/runs.repository.js';
import type { Tone } from './checks.js';
import { figure, type Html, markup } from './html.js';

export interface UnknownCount {
  kind: string;
  name: string;
  count: number;
}

const RUN_TONES: Record<ListedRun['state'], Tone> = {
  queued: 'neutral',
  running: 'neutral',
  succeeded: 'good',
  partial: 'warning',
  failed: 'bad',
};

const UNNAMED = 'Others, whose names are not kept';

export function runsTable(runs: readonly ListedRun[] | undefined): Html {
  if (!runs)
    return markup`<p class="card mark bad">The database does not answer, so the runs cannot be shown.</p>`;
  if (runs.length === 0) return markup`<p class="card quiet">No list has been run.</p>`;
  const headings = ['List', 'State', 'Patients fetched', 'Failed', 'Started', 'Took'];
  return table('Sync runs', headings, runs.map(runRow));
}

function runRow(run: ListedRun): Html {
  const { name, client, state, total, done, failed, error, created_at, finished_at } = run;
  return markup`<tr>
    <th scope="row">${name} <span class="quiet">${client}</span></th>
    <td class="wraps"><span class="mark ${RUN_TONES[state]}">${state}</span>
      ${error ? markup`<small class="quiet">${error}</small>` : undefined}</td>
    <td><progress aria-label="Patients fetched" max="${total || 1}" value="${done}"></progress>
      ${figure(done)} of ${figure(total)}</td>
    <td>${figure(failed)}</td>
    <td>${finnishClock(created_at)}</td>
    <td>${finished_at === null ? '–' : duration(finished_at - created_at)}</td>
  </tr>`;
}

function duration(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  return seconds < 120 ? `${figure(seconds)} s` : `${figure(seconds / 60)} min`;
}

export function unknownsTable(unknowns: readonly UnknownCount[]): Html {
  if (unknowns.length === 0) return markup`<p class="card quiet">None has been seen.</p>`;
  const rows = unknowns
    .toSorted((one, other) => other.count - one.count)
    .map(
      ({ kind, name, count }) => markup`<tr>
        <th scope="row" class="wraps">${name === 'other' ? UNNAMED : markup`<code>${name}</code>`}</th>
        <td>${kind}</td>
        <td>${figure(count)}</td>
      </tr>`,
    );
  return table('Unknown codes and extensions', ['Name', 'Kind', 'Times seen'], rows);
}

export function assumptionsTable(unconfirmed: readonly Assumption[]): Html {
  if (unconfirmed.length === 0) return markup`<p class="card quiet">All have been confirmed.</p>`;
  const rows = unconfirmed.map(
    ({ key, claim, field }) => markup`<tr>
      <th scope="row"><code>${key}</code></th>
      <td class="wraps">${claim}.</td>
      <td>${field ? markup`<code>${field}</code>` : '–'}</td>
    </tr>`,
  );
  return table('Unconfirmed assumptions', ['Key', 'We assume that', 'Summary field'], rows);
}

/** It scrolls on a narrow screen, so a keyboard must be able to reach it. */
function table(label: string, headings: readonly string[], rows: readonly Html[]): Html {
  return markup`<div class="card scrolls" role="region" aria-label="${label}" tabindex="0"><table>
    <thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
    <tbody>${rows}</tbody>
  </table></div>`;
}
