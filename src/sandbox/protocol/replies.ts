import type { ServerResponse } from 'node:http';
import { type JsonObject, stringifyJson } from '../../fhir/json.js';
import { coding } from '../resources/vocabulary.js';

export const FHIR_JSON = 'application/fhir+json;charset=UTF-8';

const ISSUES = {
  400: { code: 'invalid', kantaCode: '4Y00007' },
  401: { code: 'security', kantaCode: '5Y00009' },
  404: { code: 'not-found', kantaCode: undefined },
  429: { code: 'throttled', kantaCode: undefined },
  500: { code: 'exception', kantaCode: undefined },
};

/** Ends a call with an OperationOutcome. The message never repeats a value from the request. */
export class Refusal extends Error {
  constructor(
    readonly status: keyof typeof ISSUES,
    message: string,
  ) {
    super(message);
  }
}

export function send(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  type = FHIR_JSON,
): void {
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  response.writeHead(status, { 'Content-Type': type, 'Content-Length': bytes.length }).end(bytes);
}

export function sendRefusal(response: ServerResponse, { status, message }: Refusal): void {
  const { code, kantaCode } = ISSUES[status];
  const details = { coding: kantaCode && [coding('error', kantaCode)], text: message };
  send(response, status, stringifyJson(outcomeOf({ severity: 'error', code, details })));
}

export function outcomeOf(issue: JsonObject): JsonObject {
  return { resourceType: 'OperationOutcome', issue: [issue] };
}
