import { readFileSync } from 'node:fs';
import { VERSION } from '../../files/version.js';
import { finnishClock } from '../../finland/time.js';
import type { KantaHealth } from '../../kanta/kanta.service.js';
import type { Assumption } from '../../mapping/rules/assumptions.js';
import type { ListedRun } from '../../sync/runs/runs.repository.js';
import type { Minute } from '../../telemetry/activity.js';
import { auditLogCheck, certificateCheck, type Check, kantaCheck } from './checks.js';
import { Html, markup } from './html.js';
import { activityPlots } from './plots.js';
import { assumptionsTable, runsTable, type UnknownCount, unknownsTable } from './tables.js';

export interface Status {
  now: number;
  kanta: KantaHealth;
  isAuditLogWritable: boolean;
  minutes: readonly Minute[];
  /** Undefined when the database did not answer. */
  runs: readonly ListedRun[] | undefined;
  unknowns: readonly UnknownCount[];
  unconfirmed: readonly Assumption[];
}

const REFRESH_SECONDS = 15;

let style: string | undefined;

export function statusPage(status: Status, refreshes: boolean): string {
  style ??= readFileSync(new URL('./status.css', import.meta.url), 'utf8');
  const { now, kanta, isAuditLogWritable, minutes, runs, unknowns, unconfirmed } = status;
  const checks = [
    kantaCheck(kanta),
    auditLogCheck(isAuditLogWritable),
    certificateCheck(kanta, now),
  ];
  const needsAttention = !runs || checks.some(({ tone }) => tone === 'bad' || tone === 'warning');
  const refresh = refreshes
    ? markup`Refreshes every ${REFRESH_SECONDS} s · <a href="?refresh=false">Pause</a>`
    : markup`Paused · <a href="?refresh=true">Resume</a>`;
  return markup`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  ${refreshes ? markup`<meta http-equiv="refresh" content="${REFRESH_SECONDS}">` : undefined}
  <title>${needsAttention ? 'Needs attention' : 'Status'} · Kanta adapter</title>
  <link rel="icon" href="data:,">
  <style>${new Html(style)}</style>
</head>
<body>
  <header>
    <h1>Kanta adapter <span class="quiet">${VERSION}</span></h1>
    <p class="quiet">${finnishClock(now)} Finnish time · ${refresh}</p>
  </header>
  <main>
    <h2>Now</h2>
    <div class="cards">${checks.map(checkCard)}</div>
    <h2>Last hour <span class="quiet">on this replica</span></h2>
    <div class="cards">${activityPlots(minutes)}</div>
    <h2>Sync runs <span class="quiet">newest first</span></h2>
    ${runsTable(runs)}
    <h2>Unknown codes and extensions <span class="quiet">since this replica started</span></h2>
    ${unknownsTable(unknowns)}
    <h2>Unconfirmed assumptions <span class="quiet">state a key in your response.yaml to confirm it</span></h2>
    ${assumptionsTable(unconfirmed)}
  </main>
</body>
</html>
`.text;
}

function checkCard({ title, tone, verdict, detail }: Check): Html {
  return markup`<section class="card check ${tone}">
    <h3>${title}</h3>
    <p><strong class="mark">${verdict}</strong></p>
    <p class="quiet">${detail}</p>
  </section>`;
}
