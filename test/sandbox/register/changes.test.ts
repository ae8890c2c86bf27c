import { describe, expect, test } from '@jest/globals';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { TEST_PATIENTS } from '../../../src/sandbox/register/patients.js';
import { call, documentId, extension, find, patient, setId, start } from '../client.js';

const sorted = (value) =>
  JSON.stringify(value, (key, child) =>
    key === 'extension' ? child.toSorted((a, b) => a.url.localeCompare(b.url)) : child,
  );

describe.each([
  ['a named patient', TEST_PATIENTS.everyday.identityCode],
  ['a generated patient', generatedIdentityCode(7)],
])('%s', (_, code) => {
  async function changed(...changes) {
    const sandbox = await start({ prescriptionsPerPatient: 3 });
    const before = await find(sandbox, [patient(code)]);
    const result = changes.map((change) => sandbox.change(code, change)).at(-1);
    return { sandbox, before, result, after: await find(sandbox, [patient(code)]) };
  }

  test('each prescribing adds a prescription', async () => {
    const { before, after, result } = await changed('prescribe', 'prescribe');
    expect(after.slice(0, -2)).toEqual(before);
    expect(after.at(-1)).toMatchObject({ id: result.id, status: 'active' });
  });

  test.each([
    ['correct', '3', 'active'],
    ['cancel', '2', 'cancelled'],
  ])('%s makes a new document under the same set id', async (change, type, status) => {
    const { sandbox, before, after, result } = await changed(change);
    expect(result.setId).toBe(before[0].id);
    expect(after[0]).toMatchObject({
      id: result.id,
      status,
      statusReason: { coding: [{ code: type }] },
    });
    expect(extension(after[0], 'versionNumber').valuePositiveInt).toBe(2);
    expect(after.slice(1)).toEqual(before.slice(1));
    expect(await find(sandbox, [setId(result.setId)])).toEqual([after[0]]);
    expect(await find(sandbox, [documentId(result.id)])).toEqual([after[0]]);
    expect(await find(sandbox, [documentId(before[0].id)])).toEqual([]);
  });

  test.each([
    ['expire', (found) => found.status, 'stopped'],
    [
      'discontinue',
      (found) => extension(found, 'medicineDiscontinuation')?.extension[0].url,
      'stopDate',
    ],
    ['dispense', (found) => extension(found, 'dispenseStatus').extension[0].valueCoding.code, '2'],
    [
      'reserve',
      (found) => extension(found, 'reservedStatus')?.extension[1].url,
      'reservedLockOwner',
    ],
  ])('%s shows in the same document', async (change, read, expected) => {
    const { before, after } = await changed(change);
    expect(read(before[0])).not.toBe(expected);
    expect(read(after[0])).toBe(expected);
    expect(after[0].id).toBe(before[0].id);
  });

  test('a denial hides the prescription until it is allowed', async () => {
    const { sandbox, before, after } = await changed('deny');
    expect(after).toEqual(before.slice(1));
    sandbox.change(code, 'allow');
    expect(await find(sandbox, [patient(code)])).toEqual(before);
  });

  test('reordering changes the order of extensions and nothing else', async () => {
    const { before, after } = await changed('reorder');
    expect(after).not.toEqual(before);
    expect(sorted(after)).toBe(sorted(before));
  });
});

test('a discontinuation shows on the whole continuum, in that sandbox alone', async () => {
  const code = TEST_PATIENTS.discontinued.identityCode;
  const [sandbox, other] = [await start(), await start()];
  const stops = async (where) =>
    (await find(where, [patient(code)])).map(
      (found) => !!extension(found, 'medicineDiscontinuation'),
    );
  sandbox.change(code, 'discontinue', (await find(sandbox, [patient(code)]))[4].id);
  expect(await stops(sandbox)).toEqual([true, true, true, true, true, false]);
  expect(await stops(other)).toEqual([true, true, false, false, false, false]);
});

const post = (sandbox, body, options = {}) =>
  call(sandbox, { path: '/sandbox/changes', body, ...options });

test('a change can be made over HTTPS, with a client certificate', async () => {
  const sandbox = await start();
  const body = { patient: '010190-900P', change: 'cancel' };
  await expect(post(sandbox, body, { cert: undefined, key: undefined })).rejects.toHaveProperty(
    'code',
  );
  const { json } = await post(sandbox, body, { headers: { authorization: undefined } });
  expect(sandbox.callCount).toBe(0);
  expect(json.id).toBe(`${json.setId}.2`);
  expect(await find(sandbox, [documentId(json.id)])).toMatchObject([{ status: 'cancelled' }]);
});

test.each([
  [{ change: 'toString' }, 'must be one of prescribe'],
  [{ patient: '010190-900A' }, 'check character'],
  [{ patient: undefined }, '"patient"'],
  [{ setId: '1.2.3' }, 'no such prescription'],
  [{ setid: '1.2.3' }, 'only fields'],
])('a wrong change gets 400 with its cause: %j', async (wrong, cause) => {
  const answer = await post(await start(), { patient: '010190-900P', change: 'cancel', ...wrong });
  expect(answer.status).toBe(400);
  expect(answer.json.issue[0].details.text).toContain(cause);
});
