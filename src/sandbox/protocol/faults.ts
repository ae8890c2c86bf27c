import type { ServerResponse } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { type Resource, parseJson, stringifyJson } from '../../fhir/json.js';
import { continuumEntries } from '../list/entries.js';
import { morning } from '../register/calendar.js';
import { type Document, documentOf } from '../register/document.js';
import { objectsOf } from '../register/loading.js';
import { newPrescription } from '../register/prescription.js';
import { withoutPatient } from '../resources/distortions.js';
import { MEDICINES } from '../resources/medicines.js';
import { bundleText, type Page } from './bundle.js';
import { FAILING_PAGE, PAGES_PATH } from './pages.js';
import { FHIR_JSON, outcomeOf, Refusal, send, sendRefusal } from './replies.js';

/** The patient whose prescription the `stranger` fault adds. */
export const STRANGER = '311299-999E';
const DRIP_INTERVAL_MS = 50;
const OVERSIZED_MEBIBYTES = 1024;

type WrongAnswer = (answer: Page, foreignPort: number) => Page;
type Entry = { fullUrl?: string; resource: Resource };
type BrokenReply = (response: ServerResponse, body: Buffer) => void;

/** Faults that arrive as a well-formed Bundle. */
const WRONG_ANSWERS = {
  short: ({ documents, total }) => ({ documents: documents.slice(0, -1), total: total || 1 }),
  stranger: ({ documents, total }) => ({
    documents: [...documents, documentOf(newPrescription(STRANGER, 0, MEDICINES.oxazepam, 5))],
    total: total + 1,
  }),
  'untold-patient': ({ documents, total }) => ({
    documents: documents.map((document, index) => (index === 0 ? untold(document) : document)),
    total,
  }),
  'outcome-entry': (answer) => ({
    ...answer,
    outcome: outcomeOf({
      severity: 'warning',
      code: 'informational',
      details: { text: 'The sandbox added this notice.' },
    }),
  }),
  'next-foreign': (answer, port) => endingIn(`https://127.0.0.1:${port}${PAGES_PATH}2`, answer),
  'next-failing': (answer) => endingIn(FAILING_PAGE, answer),
} satisfies Record<string, WrongAnswer>;

/** The faults that differ in a medication list, where a medicine is several entries. */
const WRONG_LISTS: Partial<Record<Fault, WrongAnswer>> = {
  stranger: ({ documents, total }) => {
    const added = continuumEntries({
      ...newPrescription(STRANGER, 0, MEDICINES.oxazepam, 5),
      dispensed: { packages: 1, at: morning(-4) },
    });
    return { documents: [...documents, ...added], total: total + added.length };
  },
  'untold-patient': ({ documents, total }) => {
    const entries = documents.map(entryOf);
    const list = entries.find(({ resource }) => resource.resourceType === 'List')?.resource;
    const members = objectsOf(list?.entry).flatMap(({ item }) => objectsOf(item));
    const namesPatient = ({ fullUrl, resource }: Entry): boolean =>
      resource.subject !== undefined && members.some(({ reference }) => reference === fullUrl);
    return {
      documents: documents.map((document) => {
        const entry = entryOf(document);
        if (!namesPatient(entry)) return document;
        return {
          ...document,
          entry: stringifyJson({ ...entry, resource: withoutPatient(entry.resource) }),
        };
      }),
      total,
    };
  },
};

/** Faults of the reply itself. Each is given the body that it should have sent. */
const BROKEN_REPLIES = {
  'error-500': refusing(500),
  'reject-400': refusing(400),
  'unauthorized-401': refusing(401),
  'throttle-429': (response, body) => refusing(429)(response.setHeader('Retry-After', 2), body),
  'html-403': (response) =>
    send(response, 403, '<html><body><h1>403 Forbidden</h1></body></html>', 'text/html'),
  'empty-body': (response) => send(response, 200, ''),
  'cut-json': (response, body) => send(response, 200, firstHalf(body)),
  reset: (response, body) => {
    response.writeHead(200, { 'Content-Type': FHIR_JSON, 'Content-Length': body.length });
    response.write(firstHalf(body), () => response.destroy());
  },
  drip: (response) => {
    response.writeHead(200, { 'Content-Type': FHIR_JSON }).write('{');
    const timer = setInterval(() => response.write(' '), DRIP_INTERVAL_MS);
    response.once('close', () => clearInterval(timer));
  },
  hang: () => undefined,
  oversized: (response) => {
    response.writeHead(200, { 'Content-Type': FHIR_JSON }).write('{');
    const padding = Array<Buffer>(OVERSIZED_MEBIBYTES * 16).fill(Buffer.alloc(65_536, ' '));
    // The client hanging up is the expected end.
    pipeline(Readable.from(padding), response, () => undefined);
  },
} satisfies Record<string, BrokenReply>;

export type Fault = keyof typeof WRONG_ANSWERS | keyof typeof BROKEN_REPLIES;

export const FAULTS = Object.keys({ ...BROKEN_REPLIES, ...WRONG_ANSWERS }) as Fault[];

export function spoilAnswer(answer: Page, fault: Fault | undefined, foreignPort: number): Page {
  const spoilers: Partial<Record<Fault, WrongAnswer>> = WRONG_ANSWERS;
  return (fault && spoilers[fault]?.(answer, foreignPort)) ?? answer;
}

export function spoilList(answer: Page, fault: Fault | undefined, foreignPort: number): Page {
  return (
    (fault && WRONG_LISTS[fault]?.(answer, foreignPort)) ?? spoilAnswer(answer, fault, foreignPort)
  );
}

export function sendPage(response: ServerResponse, page: Page, fault?: Fault): void {
  const replies: Partial<Record<Fault, BrokenReply>> = BROKEN_REPLIES;
  const body = Buffer.from(bundleText(page));
  const broken = fault && replies[fault];
  if (broken) broken(response, body);
  else send(response, 200, body);
}

function refusing(status: Refusal['status']): BrokenReply {
  return (response) => sendRefusal(response, new Refusal(status, 'The sandbox was told to fail.'));
}

function entryOf(document: Document): Entry {
  return parseJson(document.entry) as Entry;
}

function untold(document: Document): Document {
  const { resource } = entryOf(document);
  return { ...document, entry: stringifyJson({ resource: withoutPatient(resource) }) };
}

/** Holds the last prescription back behind a link. */
function endingIn(next: string, answer: Page): Page {
  return { ...WRONG_ANSWERS.short(answer), next };
}

function firstHalf(body: Buffer): Buffer {
  return body.subarray(0, Math.floor(body.length / 2));
}
