import { readFileSync } from 'node:fs';
import { Html, markup } from '../../health/status/html.js';
import type { ContextField } from '../../settings/request-layout.js';

/** What the demo fills in. */
export interface Preset {
  apiKey: string;
  user: Record<string, string | undefined>;
  patients: readonly { identityCode: string; description: string }[];
}

let style: string | undefined;

function page(title: string, body: Html): string {
  style ??= ['../../health/status/status.css', './viewer.css']
    .map((path) => readFileSync(new URL(path, import.meta.url), 'utf8'))
    .join('');
  return markup`<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<title>${title}</title><style>${new Html(style)}</style><main>${body}</main></html>`.text;
}

export function homePage(hasViewer: boolean): string {
  const link = (name: string, path: string, text: string): Html =>
    markup`<a class="card" href="${path}"><strong>${name}</strong><small class="quiet">${text}</small></a>`;
  const viewer = hasViewer
    ? link('Viewer', 'viewer', "One patient's medicines, as the API gives them")
    : markup`<p class="card quiet">The viewer is off. <code>operations.viewer</code> turns it on.</p>`;
  return page(
    'Kanta adapter',
    markup`<h1>Kanta adapter</h1><nav class="cards">${viewer}
${link('API', 'docs', 'Every route, to read and to try')}
${link('Status', 'status', "This replica's last hour")}</nav>`,
  );
}

/** No input has a name, so not even a form sent without the script could put a value in a URL. */
export function viewerPage(
  fields: readonly ContextField[],
  script: string,
  preset?: Preset,
): string {
  const patient = preset
    ? markup`<select id="patient">${preset.patients.map(({ identityCode, description }) => markup`<option value="${identityCode}">${identityCode} · ${description.replaceAll('`', '')}</option>`)}</select>`
    : markup`<input id="patient" required autocomplete="off" spellcheck="false">`;
  const user = fields.map(
    ({ name, header, required }) => markup`<label>${header}${required ? '' : ' (optional)'}
<input data-header="${header}" value="${preset?.user[name]}" autocomplete="off" spellcheck="false"></label>`,
  );
  return page(
    'Kanta viewer',
    markup`<header><h1>Kanta viewer</h1>
<p class="quiet">For checking the adapter and its mappings. <b>Not a clinical tool.</b></p></header>
<form class="card" autocomplete="off"><div class="ask"><label>Patient ${patient}</label>
<label>Source <select id="source"><option value="search">Prescription search
<option value="current">Medication list: current<option value="discontinued">Medication list: discontinued</select></label>
<button>Show</button></div>
<details ${preset ? '' : 'open'}><summary>Key and user</summary><div class="ask">
<label>API key <input id="key" value="${preset?.apiKey}" autocomplete="off" spellcheck="false"></label>${user}</div></details></form>
<div id="answer" aria-live="polite"></div><script type="module" src="${script}"></script>`,
  );
}
