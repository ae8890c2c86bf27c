import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { accessContext, contextKey, decodeHeader } from '../../src/access/context.js';
import { checkedDto } from '../../src/api/http/dto.pipe.js';
import { SummaryRequestDto } from '../../src/dto/summary.dto.js';
import { ListRequestDto } from '../../src/dto/sync.dto.js';
import { InputError } from '../../src/failures/command.js';
import { Failure } from '../../src/failures/failure.js';
import { holdsIdentityCode } from '../../src/finland/identity-code.js';
import { freshnessOf } from '../../src/prescriptions/freshness.js';
import { parseOperation } from '../../src/search/requests/operation-request.js';
import { parseQueryString } from '../../src/search/parameters/query-string.js';
import { parseSearch } from '../../src/search/requests/search-request.js';
import { parseSummaryRequest } from '../../src/search/requests/summary-request.js';
import { loadRequestLayout } from '../../src/settings/request-layout.js';
import { cursorText, parseCursor } from '../../src/sync/feed/cursor.js';
import { parseListRequest } from '../../src/sync/lists/list-request.js';
import { readPatientFile } from '../../src/sync/lists/patient-file.js';

const ON_THIS_THREAD = { runInThread: async ({ run }, input) => run(input) };

const layout = loadRequestLayout();
const numRuns = Number(process.env.FUZZ_RUNS ?? 1500);
const CODE = '010190-900P';
const madeOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 });

/** A parser either accepts, or refuses in its own words and without an identity code. */
async function holdsAgainst(inputs, parse) {
  let refusals = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await parse(input);
    } catch (error) {
      if (!(error instanceof InputError || (error instanceof Failure && error.status < 500)))
        throw error;
      refusals += 1;
      expect(holdsIdentityCode(error.message + JSON.stringify(error.details))).toBe(false);
    }
  });
  await fc.assert(property, { seed: 7, numRuns });
  expect(refusals).toBeGreaterThan(0);
  expect(refusals).toBeLessThan(numRuns);
}

test('search parameters', async () => {
  const names = fc.constantFrom(
    ...'patient.identifier subject:identifier identifier _id status status:not code:text authoredon code _count _sort _summary _elements _format constructor __proto__'.split(
      ' ',
    ),
    CODE,
    `status:${CODE}`,
    '',
  );
  const values = madeOf(
    CODE,
    'urn:oid:1.2.246.21',
    '1.2.3',
    '|',
    ',',
    '\\',
    '%',
    '%2B',
    '%ff',
    '+',
    'ge',
    '2026',
    '-01',
    'T10:00',
    'active',
    '-',
    '1',
    'true',
    'constructor',
  );
  const prescription = {
    id: '1.2.3',
    json: Buffer.alloc(0),
    facts: { status: 'active', authoredOn: null, identifiers: [], medicineCodes: [] },
  };
  await holdsAgainst(fc.array(fc.tuple(names, values), { maxLength: 3 }), (pairs) => {
    const text = `patient.identifier=${CODE}&${pairs.map((pair) => pair.join('=')).join('&')}`;
    const { filters, sort } = parseSearch(parseQueryString(text), layout, false);
    for (const { holds } of filters) holds(prescription);
    sort([prescription, prescription]);
  });
});

const anything = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(
    CODE,
    [CODE],
    ['1'],
    { [CODE]: ['1'] },
    { value: CODE },
    { valueOf: 1 },
    '* * * * *',
    '2099',
  ),
);
const bodyWith = (base, ...keys) =>
  fc
    .dictionary(fc.constantFrom(...keys, CODE, 'constructor'), anything, { maxKeys: 2 })
    .map((more) => ({ ...base, ...more }));

test("the operation's body", async () => {
  const parameter = bodyWith(
    { name: 'patientIdentifier', valueIdentifier: { value: CODE } },
    'name',
    'valueIdentifier',
    'valueCoding',
  );
  await holdsAgainst(fc.array(fc.oneof(parameter, anything), { maxLength: 2 }), (list) =>
    parseOperation({ resourceType: 'Parameters', parameter: list }, layout),
  );
});

test("the summary's request", async () => {
  await holdsAgainst(
    bodyWith(
      { patients: [CODE] },
      'patients',
      'validity',
      'setIds',
      'messageTypes',
      'prescriberId',
      'parameters',
    ),
    (body) => parseSummaryRequest(checkedDto(SummaryRequestDto, body), layout),
  );
});

test("a list's body", async () => {
  await holdsAgainst(
    bodyWith({ patients: [CODE] }, 'patients', 'schedule', 'timeZone', 'expiresAt', 'webhook'),
    (body) =>
      parseListRequest(checkedDto(ListRequestDto, body), 'ehr', {
        limits: { listPatients: 5 },
        webhooks: [],
      }),
  );
});

test('patient files', async () => {
  await holdsAgainst(
    madeOf(
      CODE,
      `${CODE}\n`,
      'hetu\n',
      ';',
      ',',
      '"',
      '\t',
      '\r',
      '\xe4',
      '\0',
      '\xff\xfe',
      'sep=;\n',
    ),
    async (text) =>
      expect(
        (
          await readPatientFile(
            {
              bytes: Buffer.from(text, 'latin1'),
              name: 'The file',
              limits: {},
            },
            ON_THIS_THREAD,
          )
        ).patients,
      ).toEqual([CODE]),
  );
});

test('Cache-Control', async () => {
  await holdsAgainst(
    madeOf('max-age', 'stale-if-error=', 'no-cache', '=', '5', '-', '"', ',', ' '),
    (text) =>
      Object.values(freshnessOf(text)).forEach((seconds) =>
        expect(seconds).toBeGreaterThanOrEqual(0),
      ),
  );
});

test('a damaged cursor is refused, or is exactly some position of this list', async () => {
  const cursor = cursorText({
    listId: '7e570000-1234-4000-8000-000000000003',
    seq: 123,
    token: 'abcdefghijk-',
  });
  const damaged = fc.tuple(fc.nat(cursor.length), fc.nat(1), fc.string({ maxLength: 1 }));
  await holdsAgainst(damaged, ([at, cut, text]) => {
    const given = cursor.slice(0, at) + text + cursor.slice(at + cut);
    expect(cursorText(parseCursor(given))).toBe(given);
  });
});

const client = { id: 'ehr', organizations: [{ id: '1.2.3', name: 'Testi' }] };
const contextOf = (userId, userName) =>
  accessContext(
    client,
    [],
    ({ name, required }) => ({ userId, userName })[name] ?? (required ? '1' : undefined),
  );

test('context headers', async () => {
  await holdsAgainst(madeOf('%', '%C3', '%A4', '%0A', '\xe4', '\xc3\xa4', 'a', ' ', CODE), (raw) =>
    expect(contextOf('1', decodeHeader(raw)).values.userName).toMatch(/^[^\p{Cc}\ufffd]+$/u),
  );
});

test('any name survives percent-encoding and, without a percent sign, raw UTF-8', async () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (name) => {
      expect(decodeHeader(encodeURIComponent(name))).toBe(name);
      if (!name.includes('%'))
        expect(decodeHeader(Buffer.from(name).toString('latin1'))).toBe(name);
    }),
    { seed: 7, numRuns },
  );
});

test('no two users have one cache key, however their values run together', async () => {
  const value = madeOf('a', '"', ',', ':', '\\', '|', 'userName').filter((text) => text !== '');
  fc.assert(
    fc.property(
      value,
      value,
      value,
      (a, b, c) => contextKey(contextOf(a + b, c)) !== contextKey(contextOf(a, b + c)),
    ),
    { seed: 7, numRuns },
  );
});
