import { afterEach } from '@jest/globals';
import { randomUUID } from 'node:crypto';
import { request } from 'node:https';
import { createCertificates } from '../../src/sandbox/certificates.js';
import { startSandbox } from '../../src/sandbox/server.js';

export const certificates = await createCertificates();
export const SEARCH = '/baseR4/MedicationRequest/$get-prescriptions-metadata';

export const ASKER = {
  system: { id: '1.2.246.10.99999999.1', name: 'Testijärjestelmä' },
  user: { id: '999900', name: 'Åsa Testikäyttäjä', authenticationMethod: '1' },
  serviceSubscriber: { id: '1.2.246.10.99999999.10.0', name: 'Testiterveys' },
  serviceRequester: { id: '1.2.246.10.99999999.10.0' },
  reason: '1',
};

export const base64 = (value) => Buffer.from(JSON.stringify(value)).toString('base64');

const identifier = (name, system, prefix) => (value) => ({
  name,
  valueIdentifier: { system, value: prefix + value },
});
export const patient = identifier('patientIdentifier', 'urn:oid:1.2.246.21', '');
export const prescriber = identifier('assignedAuthorId', 'urn:oid:1.2.246.537.25', '');
export const unit = identifier('representedOrganizationId', 'urn:ietf:rfc:3986', 'urn:oid:');
export const documentId = identifier(
  'identifier',
  'http://resepti.kanta.fi/fhir/id/id',
  'urn:oid:',
);
export const setId = identifier('identifier', 'http://resepti.kanta.fi/fhir/id/setId', 'urn:oid:');
export const messageType = (code) => ({
  name: 'statusReason',
  valueCoding: { system: 'urn:oid:1.2.246.537.5.40105.2006', code },
});

const running = [];
afterEach(() => Promise.all(running.splice(0).map((sandbox) => sandbox.close())));

/** A sandbox that is closed after the test. */
export async function start(options = {}) {
  const sandbox = await startSandbox({ certificates, ...options });
  running.push(sandbox);
  return sandbox;
}

/** Resolves when the response's headers have come. A header set to undefined is left out. */
export function open({ port }, { path = SEARCH, body, asker = ASKER, headers, ...options }) {
  const all = {
    'content-type': 'application/fhir+json',
    authorization: base64(asker),
    'x-request-id': randomUUID(),
    ...headers,
  };
  return new Promise((resolve, reject) => {
    request({
      host: '127.0.0.1',
      port,
      path,
      method: body === undefined ? 'GET' : 'POST',
      headers: Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)),
      agent: false,
      ca: certificates.ca.cert,
      ...certificates.client,
      ...options,
    })
      .on('response', resolve)
      .on('error', reject)
      .end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
}

export async function call(sandbox, options) {
  const response = await open(sandbox, options);
  const text = Buffer.concat(await response.toArray()).toString();
  return {
    status: response.statusCode,
    headers: response.headers,
    text,
    get json() {
      return JSON.parse(text);
    },
  };
}

export const parameters = (parameter) => ({ resourceType: 'Parameters', parameter });

export const search = (sandbox, list, options = {}) =>
  call(sandbox, { body: parameters(list), ...options });

export const prescriptionsIn = (bundle) =>
  (bundle.entry ?? [])
    .map(({ resource }) => resource)
    .filter(({ resourceType }) => resourceType === 'MedicationRequest');

export const find = async (sandbox, list, options = {}) =>
  prescriptionsIn((await search(sandbox, list, options)).json);

export const extension = (owner, name) =>
  owner.extension.find(({ url }) => url.split('/').at(-1) === name);
