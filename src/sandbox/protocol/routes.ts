import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { TLSSocket } from 'node:tls';
import { InputError } from '../../failures/command.js';
import { isObject, type Json, JsonError, type JsonObject, parseJson } from '../../fhir/json.js';
import { CHANGES } from '../register/changes.js';
import { TEST_PATIENTS } from '../register/patients.js';
import type { Register } from '../register/register.js';
import { type Authorization, readAuthorization } from './authorization.js';
import type { Page } from './bundle.js';
import { type Fault, sendPage, spoilAnswer, spoilList } from './faults.js';
import { type Pages, PAGES_PATH } from './pages.js';
import { type ListQuery, parametersOf, readListQuery, readQuery } from './query.js';
import { Refusal, send, sendRefusal } from './replies.js';

/** An operation or a request for a next page. A refused one holds what was read before the refusal. */
export interface Call {
  /** With its `$`. A request for a next page has none. */
  operation?: string;
  requestId?: string;
  /** The client certificate's serial number, as X509Certificate spells it. */
  certificateSerial?: string;
  authorization?: Authorization;
  parameters: JsonObject[];
  patients: string[];
}

/** What the routes share with the sandbox's controls. */
export interface State {
  register: Register;
  pages: Pages;
  furtherParameters: string[];
  foreignPort: number;
  latencyMs: number;
  failure?: { fault: Fault; times: number };
  callCount: number;
  /** Undefined unless calls are recorded. */
  calls?: Call[];
}

const OPERATIONS_PATH = '/baseR4/MedicationRequest/';
const SEARCH = '$get-prescriptions-metadata';
const SEARCH_PATH = OPERATIONS_PATH + SEARCH;
const LIST_OPERATIONS = new Map<string, ListQuery['selection']>([
  ['$get-medicationlist', 'current'],
  ['$get-discontinued-medications', 'discontinued'],
  ['$get-history-medications', 'history'],
]);
const MAX_BODY_BYTES = 1024 * 1024;
const SLOW_PATIENT_MS = 3000;

export async function route(
  request: IncomingMessage,
  response: ServerResponse,
  state: State,
): Promise<void> {
  const { method, url = '' } = request;
  const requestId = request.headers['x-request-id'];
  response.setHeader('X-Request-Id', randomUUID());
  if (requestId) response.setHeader('X-Correlation-Id', requestId);
  const operation = [SEARCH, ...LIST_OPERATIONS.keys()].find(
    (name) => url.replace('%24', '$') === OPERATIONS_PATH + name,
  );
  try {
    if (method === 'POST' && operation) {
      await operate(operation, request, response, state);
    } else if (method === 'GET' && url.startsWith(PAGES_PATH)) {
      const { asker } = admit(request, state);
      await pause(response, state.latencyMs);
      sendPage(response, state.pages.follow(url, JSON.stringify(asker)));
    } else if (method === 'POST' && url === '/sandbox/changes') {
      change(await readBody(request), response, state.register);
    } else {
      throw new Refusal(404, `There is no such route. The search is POST ${SEARCH_PATH}.`);
    }
  } catch (error) {
    sendRefusal(response, refusalFor(error));
  }
}

async function operate(
  operation: string,
  request: IncomingMessage,
  response: ServerResponse,
  state: State,
): Promise<void> {
  const { call, asker } = admit(request, state, operation);
  if (!/^application\/(fhir\+)?json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new Refusal(400, 'The Content-Type must be application/fhir+json.');
  }
  call.parameters = parametersOf(await readBody(request));
  const selection = LIST_OPERATIONS.get(operation);
  // Read before the wait: like a real slow answer, it misses a change made meanwhile.
  const found = selection ? list(selection, call, asker, state) : search(call, asker, state);
  const fault = state.failure && state.failure.times-- > 0 ? state.failure.fault : undefined;
  const { slow, failing, rejected } = TEST_PATIENTS;
  const holds = (patient: { identityCode: string }): boolean =>
    call.patients.includes(patient.identityCode);
  await pause(response, state.latencyMs + (holds(slow) ? SLOW_PATIENT_MS : 0));
  if (holds(rejected)) throw new Refusal(400, 'The search holds the patient who is rejected.');
  if (holds(failing)) throw new Refusal(500, 'The search holds the patient who fails.');
  const answer = (selection ? spoilList : spoilAnswer)(found, fault, state.foreignPort);
  sendPage(response, state.pages.first(answer, JSON.stringify(asker)), fault);
}

function search(call: Call, asker: Authorization, state: State): Page {
  const query = readQuery(call.parameters, state.furtherParameters);
  call.patients = query.patients;
  const documents = state.register.search(query, asker);
  return { documents, total: documents.length };
}

function list(
  selection: ListQuery['selection'],
  call: Call,
  asker: Authorization,
  state: State,
): Page {
  const query = readListQuery(selection, call.parameters, state.furtherParameters);
  call.patients = [query.patient];
  return state.register.list(query, asker);
}

/** Counts the call and checks its headers. */
function admit(
  request: IncomingMessage,
  state: State,
  operation?: string,
): { call: Call; asker: Authorization } {
  const requestId = request.headers['x-request-id']?.toString();
  const call: Call = { operation, requestId, parameters: [], patients: [] };
  state.callCount += 1;
  if (state.calls && request.socket instanceof TLSSocket) {
    call.certificateSerial = request.socket.getPeerCertificate().serialNumber;
    state.calls.push(call);
  }
  call.authorization = readAuthorization(request.headers.authorization);
  if (!requestId) throw new Refusal(400, 'The X-Request-Id header is missing.');
  return { call, asker: call.authorization };
}

function change(body: Json, response: ServerResponse, register: Register): void {
  const { patient, change: name, setId, ...others } = isObject(body) ? body : ({} as JsonObject);
  const known = CHANGES.find((candidate) => candidate === name);
  if (!known) throw new InputError(`"change" must be one of ${CHANGES.join(', ')}.`);
  if (typeof patient !== 'string') throw new InputError('"patient" must be an identity code.');
  if (setId !== undefined && typeof setId !== 'string') {
    throw new InputError('"setId" must be a bare OID.');
  }
  // A misspelt setId would otherwise change the first prescription.
  if (Object.keys(others).length > 0) {
    throw new InputError('The only fields are "patient", "change" and "setId".');
  }
  send(response, 200, JSON.stringify(register.change(patient, known, setId)), 'application/json');
}

async function readBody(request: IncomingMessage): Promise<Json> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new Refusal(400, 'The body is larger than 1 MiB.');
  const body = Buffer.concat(chunks);
  if (!isUtf8(body)) throw new Refusal(400, 'The body is not UTF-8.');
  return parseJson(body.toString());
}

/** Never ends if the client hangs up, so that nothing is sent and no timer outlives the server. */
async function pause(response: ServerResponse, milliseconds: number): Promise<void> {
  if (milliseconds <= 0) return;
  await new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    response.once('close', () => clearTimeout(timer));
  });
}

function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, error.message);
  if (error instanceof JsonError) return new Refusal(400, `The body is ${error.message}.`);
  return new Refusal(500, `The sandbox itself failed: ${String(error)}`);
}
