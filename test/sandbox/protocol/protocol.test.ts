import { expect, test } from '@jest/globals';
import { X509Certificate } from 'node:crypto';
import { Agent } from 'node:https';
import { createCertificates, issueCertificate } from '../../../src/sandbox/certificates.js';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { TEST_PATIENTS } from '../../../src/sandbox/register/patients.js';
import {
  ASKER,
  base64,
  call,
  certificates,
  documentId,
  messageType,
  patient,
  prescriber,
  search,
  start,
  unit,
} from '../client.js';

const EVERYDAY = [patient(TEST_PATIENTS.everyday.identityCode)];
const patients = (count) =>
  Array.from({ length: count }, (_, index) => patient(generatedIdentityCode(index)));

test('a search gets a searchset with its own request id and ours as the correlation id', async () => {
  const answer = await search(await start(), EVERYDAY, { headers: { 'x-request-id': 'ours' } });
  expect(answer.json).toMatchObject({ resourceType: 'Bundle', type: 'searchset', total: 4 });
  expect(answer.headers).toMatchObject({
    'content-type': 'application/fhir+json;charset=UTF-8',
    'x-correlation-id': 'ours',
    'x-request-id': expect.stringMatching(/^[0-9a-f-]{36}$/),
  });
});

test('a missing, foreign, expired or server certificate gets no answer', async () => {
  const sandbox = await start();
  const wrong = [
    { cert: undefined, key: undefined },
    (await createCertificates()).client,
    await issueCertificate(certificates.ca, { purpose: 'client', notAfter: new Date(2020, 0) }),
    certificates.server,
  ];
  for (const pair of wrong) {
    await expect(search(sandbox, EVERYDAY, pair)).rejects.toHaveProperty('code');
  }
  expect(sandbox.callCount).toBe(0);
});

test('calls are recorded with the certificate that made them, over a kept connection', async () => {
  const sandbox = await start({ recordCalls: true });
  const renewed = await issueCertificate(certificates.ca, { purpose: 'client' });
  const agent = new Agent({ keepAlive: true });
  for (const id of ['a', 'b']) {
    await search(sandbox, EVERYDAY, { ...renewed, agent, headers: { 'x-request-id': id } });
  }
  expect(sandbox).toMatchObject({ callCount: 2, connectionCount: 1 });
  expect(sandbox.calls[1]).toEqual({
    operation: '$get-prescriptions-metadata',
    requestId: 'b',
    certificateSerial: new X509Certificate(renewed.cert).serialNumber,
    authorization: ASKER,
    parameters: EVERYDAY,
    patients: ['010190-900P'],
  });
});

test.each([
  [undefined, 'is missing'],
  [`Bearer ${base64(ASKER)}`, 'no scheme word'],
  [Buffer.from(JSON.stringify(ASKER), 'latin1').toString('base64'), 'UTF-8'],
  [Buffer.from(`${JSON.stringify(ASKER)}\r\n`).toString('base64'), 'LF line ends'],
  [Buffer.from('user=1').toString('base64'), 'JSON'],
  [base64(null), 'system.id'],
  [base64({ ...ASKER, user: { ...ASKER.user, name: ' ' } }), 'user.name'],
  [base64({ ...ASKER, serviceRequester: undefined }), 'serviceRequester.id'],
  [base64({ ...ASKER, reason: { code: '1' } }), 'reason'],
])('a wrong Authorization header gets 401 and 5Y00009 (%#)', async (authorization, cause) => {
  const answer = await search(await start(), EVERYDAY, { headers: { authorization } });
  expect(answer.status).toBe(401);
  expect(answer.json.issue[0].details).toEqual({
    coding: [{ system: 'urn:oid:1.2.246.537.5.40112.2006', code: '5Y00009' }],
    text: expect.stringContaining(cause),
  });
});

test.each(
  [
    ['X-Request-Id', EVERYDAY, { headers: { 'x-request-id': undefined } }],
    ['Content-Type', EVERYDAY, { headers: { 'content-type': 'text/plain' } }],
    ['not valid JSON', [], { body: '{"resourceType":' }],
    ['larger than 1 MiB', [], { body: ' '.repeat(1024 * 1024 + 1) }],
    ['Parameters resource', [], { body: { resourceType: 'Bundle' } }],
    ['needs a patientIdentifier', [messageType('1')]],
    ['at most 20', patients(21)],
    ['at most 1', [...EVERYDAY, prescriber('1'), prescriber('2')]],
    ['at most 1', [...EVERYDAY, unit('1.2'), unit('1.3')]],
    ['check character', [patient('010190-900A')]],
    ['system must be', [{ ...prescriber('010190-900P'), name: 'patientIdentifier' }]],
    ['needs a valueIdentifier', [{ name: 'patientIdentifier', valueString: '010190-900P' }]],
    ['an OID', [documentId('urn:oid:1.2.3')]],
    ['1, 2 or 3', [...EVERYDAY, messageType('4')]],
    ['code as text', [...EVERYDAY, messageType(1)]],
    ['name is not known', [...EVERYDAY, { name: 'constructor' }]],
  ].map(([cause, list, options = {}]) => [cause, list, options]),
)('a bad message gets 400 and 4Y00007: %s', async (cause, list, options) => {
  const answer = await search(await start(), list, options);
  expect(answer.status).toBe(400);
  expect(answer.json.issue[0].details).toMatchObject({
    coding: [{ code: '4Y00007' }],
    text: expect.stringContaining(cause),
  });
  expect(answer.text).not.toContain('010190');
});

test('twenty patients, further header fields and declared parameters are accepted', async () => {
  const sandbox = await start({ prescriptionsPerPatient: 2, furtherParameters: ['ward'] });
  const list = [...patients(20), { name: 'ward', valueString: '7' }];
  const answer = await search(sandbox, list, { asker: { ...ASKER, workstation: 'A' } });
  expect(answer.json.total).toBe(40);
});

test('another route gets 404', async () => {
  expect((await call(await start(), { path: '/baseR4/metadata' })).status).toBe(404);
});

test('a port in use is named', async () => {
  const { port } = await start();
  await expect(start({ port })).rejects.toThrow(`${port}: the port is in use`);
});
